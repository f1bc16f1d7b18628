package fetch

import (
	"crypto/tls"
	"log/slog"
	"net"
	"net/netip"
	"strings"
	"sync"

	"github.com/emiago/sipgo/sip"

	"github.com/answerpoint/answerpoint/internal/trunk/body"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
)

// subscriber is the SIP address from which we subscribe to presence (RFC 3856). It is not
// the trunks' address, so a location server gains no way to place calls.
type subscriber struct {
	guard     *guard
	listen    string
	advertise netip.Addr
	security  *tls.Config
	domain    string

	mu       sync.Mutex
	endpoint *wire.Endpoint     // nil until it is needed
	dialogs  map[string]*dialog // by Call-ID
}

func (s *subscriber) open() (*wire.Endpoint, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.endpoint != nil {
		return s.endpoint, nil
	}
	config := wire.Config{
		Listen: s.listen, Advertise: s.advertise, TLS: s.security, Known: s.knows, Handle: s.handle, Stray: func(*sip.Response) {},
	}
	if host, _, _ := net.SplitHostPort(s.listen); s.security != nil && len(s.security.Certificates) > 0 {
		config.TLSListen = net.JoinHostPort(host, "0")
	}
	endpoint, err := wire.Listen(config)
	if err != nil {
		slog.Error("no location can be subscribed to: check ng911.presence_listen", "error", err)
		return nil, fault("this center's port for location servers is not free")
	}
	endpoint.Serve()
	s.endpoint = endpoint
	return endpoint, nil
}

func (s *subscriber) close() {
	s.mu.Lock()
	endpoint := s.endpoint
	s.endpoint = nil
	s.mu.Unlock()
	if endpoint != nil {
		_ = endpoint.Close() // nothing is lost with it
	}
}

func (s *subscriber) knows(source netip.Addr) bool {
	if s.guard.lists(source) {
		return true
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, d := range s.dialogs {
		if d.servers[source] {
			return true
		}
	}
	return false
}

func (s *subscriber) add(d *dialog) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.dialogs[d.callID] = d
}

func (s *subscriber) forget(d *dialog) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.dialogs, d.callID)
}

// handle takes a NOTIFY only with both of the random names that we gave its dialog.
func (s *subscriber) handle(r *wire.Request) {
	if r.Method != sip.NOTIFY {
		r.Reply(sip.StatusMethodNotAllowed, sip.NewHeader("Allow", "NOTIFY"))
		return
	}
	s.mu.Lock()
	d := s.dialogs[r.CallID().Value()]
	s.mu.Unlock()
	if d == nil || r.To().Params.GetOr("tag", "") != d.tag {
		r.Reply(sip.StatusCallTransactionDoesNotExists)
		return
	}
	r.Reply(d.notified(r.From().Params.GetOr("tag", ""), r.CSeq().SeqNo, readNotice(r)))
}

// notice is what a NOTIFY says.
type notice struct {
	state   string // active, pending or terminated
	expires int    // seconds, or 0 if it does not say
	body    []byte
}

func readNotice(m sip.Message) notice {
	state, parameters := wire.CutWordParameters(wire.Header(m, "Subscription-State"))
	n := notice{state: strings.ToLower(strings.TrimSpace(state)), expires: seconds(parameters["expires"])}
	for _, part := range body.Split(wire.Header(m, "Content-Type"), "", m.Body()).Parts {
		if n.body == nil || strings.EqualFold(part.ContentType, "application/pidf+xml") {
			n.body = part.Body
		}
	}
	return n
}
