package wire

import (
	"bytes"
	"errors"
	"log/slog"
	"net/netip"
	"runtime/debug"
	"strings"

	"github.com/emiago/sipgo/sip"
)

// maxTransactions bounds what a peer that floods us can make us remember.
const maxTransactions = 50_000

// maxRefusals is how many strangers' requests get their 403 in a second. The rest are dropped
// unread, so that a flood neither stands before a trunk's call nor is reflected at someone else.
const maxRefusals = 100

// Request is a request from a known address. It has Via, From, To, Call-ID and CSeq.
type Request struct {
	*sip.Request
	Origin Hop // where responses go; Flow is the source
	tx     *sip.ServerTx
	link   link
}

// newParser parses only the headers that no call can do without, so that a fault
// in any other does not stop a call from ringing.
func newParser() *sip.Parser {
	essential := map[string]sip.HeaderParser{}
	for _, name := range []string{"via", "v", "from", "f", "to", "t", "call-id", "i", "cseq", "content-length", "l"} {
		essential[name] = sip.DefaultHeadersParser()[name]
	}
	parser := sip.NewParser(sip.WithHeadersParsers(essential))
	parser.MaxMessageLength = maxHead + maxBody
	return parser
}

// Contain is deferred to keep a panic in one call's code from harming other calls.
// The panic's value may quote a caller, so only the stack is logged.
func Contain() {
	if recover() != nil {
		slog.Error("SIP handling failed", "stack", string(debug.Stack()))
	}
}

func (e *Endpoint) receive(data []byte, transport string, source netip.AddrPort) {
	defer Contain()
	data = bytes.TrimLeft(data, "\r\n")
	isResponse := bytes.HasPrefix(data, []byte("SIP/2.0 ")) // it may come from any address that a name led to
	if !isResponse && !e.config.Known(source.Addr()) && !e.refusals.Allow() {
		return
	}
	message, err := e.parser.ParseSIP(data)
	if message == nil || message.Via() == nil {
		return
	}
	message.SetTransport(transport)
	message.SetSource(source.String())
	switch m := message.(type) {
	case *sip.Response:
		if err == nil && whole(m) {
			e.receiveResponse(m)
		}
	case *sip.Request:
		origin := originOf(m, transport, source)
		request := &Request{Request: m, Origin: origin, link: link{e, origin, true}}
		if status := e.screen(request, err); status != 0 {
			request.Reply(status)
			return
		}
		e.receiveRequest(request)
	}
}

func whole(m sip.Message) bool {
	return m.From() != nil && m.To() != nil && m.CallID() != nil && m.CSeq() != nil
}

// screen gives the status that refuses a request, or 0.
func (e *Endpoint) screen(r *Request, parsing error) int {
	switch {
	case !e.config.Known(r.Origin.Flow.Addr()):
		return sip.StatusForbidden
	case errors.Is(parsing, sip.ErrMessageTooLarge), r.ContentLength() != nil && *r.ContentLength() > maxBody:
		return sip.StatusRequestEntityTooLarge
	case parsing != nil, !whole(r.Request), r.CSeq().MethodName != r.Method:
		return sip.StatusBadRequest
	}
	return 0
}

// originOf follows RFC 3261 18.2.2 and RFC 3581. A response never goes to another host.
func originOf(r *sip.Request, transport string, source netip.AddrPort) Hop {
	hop := Hop{Transport: transport, Host: source.Addr().String(), Port: portOr(r.Via().Port, transport), Flow: source}
	if transport == UDP && r.Via().Params.Has("rport") {
		hop.Port = source.Port()
	}
	return hop
}

func (e *Endpoint) receiveRequest(r *Request) {
	key, err := r.key()
	if err != nil {
		r.Reply(sip.StatusBadRequest)
		return
	}
	e.mu.Lock()
	tx, full := e.servers[key], len(e.servers) >= maxTransactions
	e.mu.Unlock()
	switch {
	case r.IsAck():
		if tx != nil {
			_ = tx.Receive(r.Request)
		}
		e.config.Handle(r)
	case tx != nil:
		_ = tx.Receive(r.Request) // a repeat
	case full:
		r.Reply(sip.StatusServiceUnavailable)
	default:
		e.begin(key, r)
		e.config.Handle(r)
	}
}

func (e *Endpoint) begin(key string, r *Request) {
	r.tx = sip.NewServerTx(key, r.Request, r.link, slog.New(slog.DiscardHandler))
	r.tx.OnTerminate(func(string, error) {
		e.mu.Lock()
		defer e.mu.Unlock()
		delete(e.servers, key)
	})
	_ = r.tx.Init() // it only starts timers
	e.mu.Lock()
	e.servers[key] = r.tx
	e.mu.Unlock()
}

// key names a request's transaction. With the Call-ID, a gateway that reuses a branch does not lose its next call.
func (r *Request) key() (string, error) {
	key, err := sip.ServerTxKeyMake(r.Request)
	return key + r.CallID().Value() + r.Origin.Transport + r.Origin.Host, err
}

// Outline is as much of the request as its responses depend on.
func (r *Request) Outline() string {
	var text strings.Builder
	text.WriteString(r.StartLine() + "\r\n")
	for _, name := range []string{"Via", "Record-Route", "From", "To", "Call-ID", "CSeq", "Require", "Supported", "Session-Expires", "Allow"} {
		for _, header := range headers(r, name) {
			text.WriteString(name + ": " + header.Value() + "\r\n")
		}
	}
	return text.String() + "Content-Length: 0\r\n\r\n"
}

// Resume takes up the transaction of a request that an earlier process left unanswered.
func (e *Endpoint) Resume(outline string, origin Hop) (*Request, error) {
	message, err := e.parser.ParseSIP([]byte(outline))
	request, isRequest := message.(*sip.Request)
	if err != nil || !isRequest || request.Via() == nil || !whole(request) {
		return nil, errors.New("the saved request is unreadable") // the parser's error would quote the caller
	}
	request.SetTransport(origin.Transport)
	request.SetSource(origin.Flow.String())
	r := &Request{Request: request, Origin: origin, link: link{e, origin, true}}
	key, err := r.key()
	if err != nil {
		return nil, errors.New("the saved request names no transaction")
	}
	e.begin(key, r)
	return r, nil
}

// Response starts a response to the request.
func (r *Request) Response(status int, headers ...sip.Header) *sip.Response {
	response := sip.NewResponseFromRequest(r.Request, status, Phrase(status), nil)
	for _, header := range headers {
		response.AppendHeader(header)
	}
	return response
}

// Reply sends a response that has no body. An ACK never gets one.
func (r *Request) Reply(status int, headers ...sip.Header) {
	if !r.IsAck() {
		r.Respond(r.Response(status, headers...))
	}
}

// Respond sends a response, and again whenever the request is repeated.
func (r *Request) Respond(response *sip.Response) {
	if r.tx == nil {
		r.refuse(response)
		return
	}
	_ = r.tx.Respond(response) // a lost response is the peer's to ask for again
	if r.IsCancel() {
		r.tx.Terminate() // sipgo sets no timer on these
	}
}

// refuse answers without a transaction, and never opens a connection to do it.
func (r *Request) refuse(response *sip.Response) {
	if r.Origin.Transport == UDP {
		_ = r.link.WriteMsg(response)
		return
	}
	r.link.endpoint.writeOpen(r.Origin.Transport, r.Origin.Flow, []byte(response.String()))
}
