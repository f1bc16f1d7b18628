package msrp

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/netip"
	"sync"
	"time"

	"golang.org/x/time/rate"
)

// ErrListen begins every error of Listen.
var ErrListen = errors.New("cannot listen for MSRP")

// Config says where an Endpoint listens and whom it hears.
type Config struct {
	Listen, TLSListen string      // either may be empty
	TLS               *tls.Config // for connections in both directions
	Advertise         netip.Addr  // our address in paths, if a listener names none
	// Trusted reports whether an address may connect.
	Trusted        func(netip.Addr) bool
	MaxConnections int
	// Patience is the wait for a response, for the rest of a frame or a message, and for a connection to name a session.
	// It is 30 s if zero.
	Patience time.Duration
}

// Endpoint is one MSRP address, for TCP and for TLS.
type Endpoint struct {
	config    Config
	listeners map[bool]net.Listener // by whether it is for TLS
	closing   context.Context
	stop      context.CancelFunc
	running   sync.WaitGroup
	budget    budget
	grumbles  *rate.Limiter

	// mu guards these, and all that changes in a session or a connection.
	mu       sync.Mutex
	security *tls.Config
	sessions map[string]*Session
	conns    map[*conn]struct{}
}

// Listen binds the sockets. Nothing is read from them before Serve.
func Listen(config Config) (*Endpoint, error) {
	config.Patience = cmp.Or(config.Patience, 30*time.Second)
	e := &Endpoint{
		config: config, listeners: map[bool]net.Listener{}, grumbles: rate.NewLimiter(1, 10),
		sessions: map[string]*Session{}, conns: map[*conn]struct{}{},
	}
	e.closing, e.stop = context.WithCancel(context.Background())
	e.SetTLS(config.TLS)
	for secure, address := range map[bool]string{false: config.Listen, true: config.TLSListen} {
		if address == "" {
			continue
		}
		listener, err := net.Listen("tcp", address)
		if err != nil {
			e.Close()
			return nil, fmt.Errorf("%w on %s: %w", ErrListen, address, err)
		}
		e.listeners[secure] = listener
	}
	return e, nil
}

// SetTLS sets the certificate and the roots for connections from now on.
func (e *Endpoint) SetTLS(security *tls.Config) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.security = cmp.Or(security, &tls.Config{})
}

// Serve starts taking connections.
func (e *Endpoint) Serve() {
	for secure, listener := range e.listeners {
		e.running.Go(func() { e.accept(listener, secure) })
	}
	e.running.Go(e.patrol)
}

// Close drops every connection, and tells no session's handler. It waits for the handlers that are under way.
func (e *Endpoint) Close() {
	e.mu.Lock()
	e.stop()
	for _, s := range e.sessions {
		s.closed = true
	}
	for c := range e.conns {
		_ = c.socket.Close()
	}
	e.mu.Unlock()
	for _, listener := range e.listeners {
		_ = listener.Close()
	}
	e.running.Wait()
}

// Addr is where peers reach us, or is not valid if we do not listen that way. A nil Endpoint listens nowhere.
func (e *Endpoint) Addr(secure bool) netip.AddrPort {
	if e == nil || e.listeners[secure] == nil {
		return netip.AddrPort{}
	}
	bound := addrPort(e.listeners[secure].Addr())
	if bound.Addr().IsUnspecified() {
		return netip.AddrPortFrom(e.config.Advertise, bound.Port())
	}
	return bound
}

func addrPort(addr net.Addr) netip.AddrPort {
	a := addr.(*net.TCPAddr).AddrPort()
	return netip.AddrPortFrom(a.Addr().Unmap(), a.Port())
}

// grumble logs what a peer did wrong, though not so often as to fill the disk.
func (e *Endpoint) grumble(what string, peer netip.Addr, why any) {
	if e.grumbles.Allow() {
		slog.Warn(what, "peer", peer, "why", why)
	}
}

func (e *Endpoint) accept(listener net.Listener, secure bool) {
	for {
		socket, err := listener.Accept()
		switch {
		case errors.Is(err, net.ErrClosed):
			return
		case err != nil: // out of descriptors, perhaps only for now
			time.Sleep(50 * time.Millisecond)
		case !e.config.Trusted(addrPort(socket.RemoteAddr()).Addr()):
			e.grumble("an MSRP connection was refused", addrPort(socket.RemoteAddr()).Addr(), "it is no trunk group's peer")
			_ = socket.Close()
		default:
			e.mu.Lock()
			stream := socket
			if secure {
				stream = tls.Server(socket, e.security)
			}
			e.adopt(socket, stream)
			e.mu.Unlock()
		}
	}
}

// patrol keeps every timer, so that there is none to cancel.
func (e *Endpoint) patrol() {
	ticker := time.NewTicker(e.config.Patience / 60)
	defer ticker.Stop()
	for {
		select {
		case <-e.closing.Done():
			return
		case now := <-ticker.C:
			e.inspect(now)
		}
	}
}

func (e *Endpoint) inspect(now time.Time) {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.closing.Err() != nil {
		return
	}
	for c := range e.conns {
		if len(c.sessions) == 0 && now.Sub(c.idleSince) > e.config.Patience {
			_ = c.socket.Close()
		}
	}
	for _, s := range e.sessions {
		s.expireReceiving(now)
		s.expireSending(now)
		s.dialIfDue(now)
	}
}
