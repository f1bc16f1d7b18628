package wire

import (
	"context"
	"errors"
	"log/slog"
	"net"

	"github.com/emiago/sipgo/sip"
)

// link is the connection that a sipgo transaction writes to.
type link struct {
	endpoint *Endpoint
	hop      Hop
	// A server transaction ends at the first error, which would leave a ringing call unanswerable.
	forgiving bool
}

func (l link) WriteMsg(m sip.Message) error {
	if response, is := m.(*sip.Response); is && response.StatusCode == sip.StatusTrying && l.endpoint.config.NoTrying {
		return nil
	}
	if err := l.endpoint.write(l.hop, []byte(m.String())); err != nil && !l.forgiving {
		return err
	}
	return nil
}

func (l link) LocalAddr() net.Addr  { return l.endpoint.udp.LocalAddr() }
func (link) Ref(int) int            { return 1 }
func (link) TryClose() (int, error) { return 1, nil }
func (link) Close() error           { return nil }

// client holds the responses that a transaction has yet to take.
type client struct{ arrivals chan *sip.Response }

// NewRequest starts a request that will travel on a hop.
func (e *Endpoint) NewRequest(method sip.RequestMethod, target sip.Uri, hop Hop) *sip.Request {
	request := sip.NewRequest(method, target)
	local := e.Addr(hop.Transport)
	via := &sip.ViaHeader{
		ProtocolName: "SIP", ProtocolVersion: "2.0", Transport: hop.Transport,
		Host: local.Addr().String(), Port: int(local.Port()),
	}
	via.Params.Add("branch", sip.GenerateBranch())
	via.Params.Add("rport", "")
	request.AppendHeader(via)
	request.AppendHeader(sip.NewHeader("Max-Forwards", "70"))
	request.SetTransport(hop.Transport)
	request.SetBody(nil)
	return request
}

// Write sends a request outside any transaction: the ACK for a 2xx.
func (e *Endpoint) Write(request *sip.Request, hop Hop) {
	_ = e.write(hop, []byte(request.String())) // the 2xx comes again if this is lost
}

// Send runs a client transaction. Responses reach got in order, repeats of an INVITE's 2xx
// too. Silence is reported as 408 and a transport failure as 503, both without headers.
// Calling abandon ends the wait as silence does.
func (e *Endpoint) Send(request *sip.Request, hop Hop, got func(*sip.Response)) (abandon func()) {
	key, _ := sip.ClientTxKeyMake(request) // NewRequest gave it a branch
	tx := sip.NewClientTx(key, request, link{e, hop, false}, slog.New(slog.DiscardHandler))
	tx.OnRetransmission(got)
	c := &client{arrivals: make(chan *sip.Response, 16)}
	e.mu.Lock()
	e.clients[key] = c
	e.mu.Unlock()
	err := tx.Init()

	e.mu.Lock()
	defer e.mu.Unlock()
	if err != nil {
		delete(e.clients, key)
		e.spawn(func() { got(madeUp(err)) })
		return func() {}
	}
	if !e.spawn(func() { e.feed(key, c, tx) }) {
		tx.Terminate()
	}
	e.spawn(func() { collect(tx, got) })
	return tx.Terminate
}

// feed has a goroutine to itself because a transaction may block while it takes a response.
func (e *Endpoint) feed(key string, c *client, tx *sip.ClientTx) {
	defer context.AfterFunc(e.closing, tx.Terminate)()
	for {
		select {
		case response := <-c.arrivals:
			tx.Receive(response)
		case <-tx.Done():
			e.mu.Lock()
			defer e.mu.Unlock()
			delete(e.clients, key)
			return
		}
	}
}

func collect(tx *sip.ClientTx, got func(*sip.Response)) {
	for {
		select {
		case response := <-tx.Responses():
			got(response)
			if !response.IsProvisional() {
				return
			}
		case <-tx.Done():
			got(madeUp(tx.Err()))
			return
		}
	}
}

// madeUp stands for a response that never came, as in RFC 3261 8.1.3.1.
func madeUp(err error) *sip.Response {
	status := sip.StatusRequestTimeout
	if errors.Is(err, sip.ErrTransactionTransport) {
		status = sip.StatusServiceUnavailable
	}
	return sip.NewResponse(status, Phrase(status))
}

func (e *Endpoint) receiveResponse(response *sip.Response) {
	key, _ := sip.ClientTxKeyMake(response) // without a key it matches nothing
	e.mu.Lock()
	c := e.clients[key]
	e.mu.Unlock()
	switch {
	case c != nil:
		select {
		case c.arrivals <- response:
		default:
		}
	case response.IsSuccess() && response.CSeq().MethodName == sip.INVITE:
		e.config.Stray(response)
	}
}
