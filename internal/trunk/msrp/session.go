package msrp

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/tls"
	"fmt"
	"net"
	"net/netip"
	"time"
)

// Options set up a Session. Only Receive may block or use the Endpoint.
type Options struct {
	// ID is the secret that names the session. One is made if it is empty; if not, an earlier process had the session.
	ID     string
	Secure bool
	// Listed reports whether the session may be carried to or from an address.
	Listed func(netip.Addr) bool
	// Receive takes a whole message, and gives the status that answers it. Zero leaves it unanswered.
	Receive func(Message) (status int, why string)
	// Refused is told, in a call taker's words, of a message that never reached Receive.
	Refused func(why string)
	// Relinked is told whenever Linked may have changed.
	Relinked func()
}

// Message is a whole message.
type Message struct {
	ID          string
	ContentType string
	Body        []byte
	Nickname    string // of one that came, if its sender has chosen one
}

// Peer is the far end of a session.
type Peer struct {
	Path     string
	Dial     netip.AddrPort // where we are to connect; not valid if the peer is to
	Nickname string         // ours, if the peer is a chat room that takes one
}

// Session is one conversation. It outlasts its connections.
type Session struct {
	endpoint *Endpoint
	options  Options
	secure   bool
	uri      string

	peer     Peer
	conn     *conn
	relayed  *conn // a relay may answer on one connection and send on another
	closed   bool
	dialing  bool
	dialAt   time.Time
	failures int // to connect, since the peer last spoke

	receiving
	sent []*outgoing // the latest messages of ours, oldest first
}

// Open starts a session, on a transport for which the Endpoint has an address.
func (e *Endpoint) Open(options Options) *Session {
	s := &Session{endpoint: e, secure: options.Secure}
	s.partials, s.inherited = map[string]*partial{}, options.ID != ""
	options.ID = cmp.Or(options.ID, rand.Text())
	s.options = options
	s.uri = fmt.Sprintf("%s://%s/%s;tcp", map[bool]string{false: "msrp", true: "msrps"}[s.secure], e.Addr(s.secure), options.ID)
	e.mu.Lock()
	defer e.mu.Unlock()
	e.sessions[options.ID] = s
	return s
}

// URI is our end of the session.
func (s *Session) URI() string { return s.uri }

// Secure reports whether the session is over TLS.
func (s *Session) Secure() bool { return s.secure }

// Linked reports whether the session has a connection.
func (s *Session) Linked() bool {
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	return s.conn != nil
}

// Connect follows each offer and answer. A connection is kept unless the far end has moved.
func (s *Session) Connect(peer Peer) {
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	before := s.peer
	s.peer, s.dialAt = peer, time.Time{}
	switch {
	case s.conn == nil:
	case before.Path == "": // the peer connected before its answer had been read
		s.greet()
	case before.Path != peer.Path && s.heardFrom != peer.Path:
		s.unbind()
	}
	s.dialIfDue(time.Now())
}

// Close ends the session. What has not been acknowledged fails.
func (s *Session) Close() {
	e := s.endpoint
	e.mu.Lock()
	defer e.mu.Unlock()
	if s.closed {
		return
	}
	for id, p := range s.partials {
		e.budget.resize(p.held, 0)
		delete(s.partials, id)
	}
	for _, m := range s.sent {
		if m.pending {
			m.settle("the session ended first")
		}
	}
	s.closed = true
	s.unbind()
	if e.sessions[s.options.ID] == s {
		delete(e.sessions, s.options.ID)
	}
}

// The methods below are for one who holds the Endpoint's lock.

func (s *Session) bind(c *conn) {
	s.unbind()
	s.conn, c.sessions[s] = c, struct{}{}
	s.greet()
	s.options.Relinked()
}

// greet begins a connection. What an earlier one left unanswered goes again, and the peer drops any repeat by its id.
func (s *Session) greet() {
	if s.peer.Path == "" {
		return
	}
	if s.conn.dialed {
		s.conn.write(s.emptySend())
	}
	if s.peer.Nickname != "" {
		s.conn.write(s.request("NICKNAME", header{"Use-Nickname", `"` + s.peer.Nickname + `"`}))
	}
	for _, m := range s.sent {
		if m.pending {
			s.transmit(m)
		}
	}
}

func (s *Session) unbind() {
	c := s.conn
	if c == nil {
		return
	}
	s.conn, c.idleSince = nil, time.Now()
	if delete(c.sessions, s); c.dialed && len(c.sessions) == 0 {
		c.finish()
	}
	if !s.closed {
		s.options.Relinked()
	}
}

// answersProbe reports whether the session's connection is alive. A peer that has lost one, unknown to us,
// must not be kept out by it. The lock is given up while it waits.
func (s *Session) answersProbe() bool {
	e, old := s.endpoint, s.conn
	heard := old.heard
	old.write(s.emptySend())
	for range 50 {
		e.mu.Unlock()
		time.Sleep(e.config.Patience / 1500)
		e.mu.Lock()
		if s.conn != old || old.heard != heard {
			return s.conn == old
		}
	}
	return false
}

func (s *Session) dialIfDue(now time.Time) {
	e, peer := s.endpoint, s.peer
	if s.conn != nil || s.closed || s.dialing || !peer.Dial.IsValid() || now.Before(s.dialAt) || e.closing.Err() != nil {
		return
	}
	s.failures++
	s.dialAt = now.Add(e.config.Patience / 30 * time.Duration(min(s.failures, 10)))
	if !s.options.Listed(peer.Dial.Addr()) {
		e.grumble("an MSRP path was not followed", peer.Dial.Addr(), "it is not a peer of the call's trunk group")
		return
	}
	s.dialing = true
	security := e.security
	e.running.Go(func() {
		socket, stream, err := s.dial(peer, security)
		e.mu.Lock()
		defer e.mu.Unlock()
		s.dialing = false
		switch {
		case err != nil:
			e.grumble("an MSRP connection could not be made", peer.Dial.Addr(), err)
		case s.closed, s.conn != nil, s.peer != peer:
			_ = socket.Close()
		default:
			if c := e.adopt(socket, stream); c != nil {
				c.dialed = true
				s.bind(c)
			}
		}
	})
}

func (s *Session) dial(peer Peer, security *tls.Config) (socket, stream net.Conn, err error) {
	e := s.endpoint
	ctx, stop := context.WithTimeout(e.closing, e.config.Patience/3)
	defer stop()
	var dialer net.Dialer
	// The peer admits the address that it has been given, which need not be the one that the system would choose.
	if bound := addrPort(e.listeners[s.secure].Addr()).Addr(); !bound.IsUnspecified() {
		dialer.LocalAddr = &net.TCPAddr{IP: bound.AsSlice()}
	}
	if socket, err = dialer.DialContext(ctx, "tcp", peer.Dial.String()); err != nil || !s.secure {
		return socket, socket, err
	}
	hop, _ := ParseURI(FirstHop(peer.Path))
	security = security.Clone()
	security.ServerName = hop.Host
	client := tls.Client(socket, security)
	if err := client.HandshakeContext(ctx); err != nil {
		_ = socket.Close()
		return nil, nil, err
	}
	return socket, client, nil
}
