package cluster

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"time"
)

// One port carries both, told apart in the TLS handshake.
const raftProtocol, httpProtocol = "answerpoint-raft", "http/1.1"

const (
	dialPatience = time.Second
	// stallPatience is how long a reply may go without a byte.
	stallPatience = 10 * time.Second
	maxHandshakes = 64
)

// client calls other members.
type client struct {
	security  *tls.Config
	transport *http.Transport
}

func newClient(t token) (*client, error) {
	security, err := t.security()
	c := &client{security: security}
	c.transport = &http.Transport{MaxIdleConnsPerHost: 8, IdleConnTimeout: time.Minute, DisableCompression: true,
		DialTLSContext: func(ctx context.Context, _, address string) (net.Conn, error) {
			return c.dial(ctx, address, httpProtocol)
		},
	}
	return c, err
}

func (c *client) dial(ctx context.Context, address, protocol string) (net.Conn, error) {
	dialer := tls.Dialer{NetDialer: &net.Dialer{Timeout: dialPatience}, Config: c.security.Clone()}
	dialer.Config.NextProtos = []string{protocol}
	return dialer.DialContext(ctx, "tcp", address)
}

// fetch posts a value as JSON and copies the reply to a writer, for as long as that keeps coming.
func (c *client) fetch(ctx context.Context, address, path string, value any, to io.Writer) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	stall := time.AfterFunc(stallPatience, cancel)
	defer stall.Stop()
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, "https://"+address+path, bytes.NewReader(body))
	if err != nil {
		return err
	}
	reply, err := c.transport.RoundTrip(request)
	if err != nil {
		return err
	}
	defer reply.Body.Close()
	if reply.StatusCode != http.StatusOK {
		text, _ := io.ReadAll(io.LimitReader(reply.Body, 1<<10))
		return errors.New(strings.TrimSpace(string(text)))
	}
	for err == nil {
		stall.Reset(stallPatience)
		_, err = io.CopyN(to, reply.Body, 64<<10)
	}
	if err == io.EOF { //nolint:errorlint // a reply cut short is another error, which may wrap this one
		return nil
	}
	return err
}

// ask is fetch for a reply in JSON.
func ask[T any](ctx context.Context, c *client, address, path string, value any) (answer T, err error) {
	var reply bytes.Buffer
	if err = c.fetch(ctx, address, path, value, &reply); err == nil {
		err = json.Unmarshal(reply.Bytes(), &answer)
	}
	return answer, err
}

// answer makes the handler that ask calls.
func answer[In, Out any](work func(context.Context, In) (Out, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		var in In
		var out Out
		err := json.NewDecoder(r.Body).Decode(&in)
		if err == nil {
			out, err = work(r.Context(), in)
		}
		if err != nil {
			http.Error(w, err.Error(), http.StatusConflict)
			return
		}
		_ = json.NewEncoder(w).Encode(out) // the asker has gone
	}
}

// link is a node's port.
type link struct {
	*client
	listener net.Listener
	http     *inlet
	raft     atomic.Pointer[inlet] // a closed one while this member takes no part
	server   *http.Server
}

func listen(address string, t token) (*link, error) {
	c, err := newClient(t)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("cluster.listen: %w", err)
	}
	l := &link{
		client: c, listener: listener, http: newInlet(listener.Addr()),
		server: &http.Server{ReadHeaderTimeout: stallPatience, IdleTimeout: 2 * time.Minute, ErrorLog: slog.NewLogLogger(slog.DiscardHandler, slog.LevelDebug)},
	}
	l.raft.Store(newInlet(listener.Addr()))
	return l, l.raft.Load().Close()
}

func (l *link) serve(handler http.Handler) {
	l.server.Handler = handler
	go l.server.Serve(l.http) //nolint:errcheck // it ends only when closed
	go l.accept()
}

func (l *link) accept() {
	security := l.security.Clone()
	security.NextProtos = []string{raftProtocol, httpProtocol}
	for shaking := make(chan struct{}, maxHandshakes); ; {
		plain, err := l.listener.Accept()
		if errors.Is(err, net.ErrClosed) {
			return
		}
		if err != nil {
			time.Sleep(stepPeriod)
			continue
		}
		shaking <- struct{}{}
		go func() {
			defer func() { <-shaking }()
			ctx, cancel := context.WithTimeout(context.Background(), dialPatience)
			defer cancel()
			switch conn := tls.Server(plain, security); {
			case conn.HandshakeContext(ctx) != nil:
				_ = plain.Close()
			case conn.ConnectionState().NegotiatedProtocol == raftProtocol:
				l.raft.Load().offer(conn)
			default:
				l.http.offer(conn)
			}
		}()
	}
}

func (l *link) close() {
	for _, closer := range []io.Closer{l.listener, l.server, l.http} {
		_ = closer.Close() // nothing is lost with them
	}
	l.transport.CloseIdleConnections()
}

// inlet is a listener for one protocol.
type inlet struct {
	address net.Addr
	conns   chan net.Conn
	closed  chan struct{}
	once    sync.Once
}

func newInlet(address net.Addr) *inlet {
	return &inlet{address: address, conns: make(chan net.Conn), closed: make(chan struct{})}
}

func (i *inlet) offer(conn net.Conn) {
	select {
	case i.conns <- conn:
	case <-i.closed:
		_ = conn.Close()
	}
}

func (i *inlet) Accept() (net.Conn, error) {
	select {
	case conn := <-i.conns:
		return conn, nil
	case <-i.closed:
		return nil, net.ErrClosed
	}
}

func (i *inlet) Close() error {
	i.once.Do(func() { close(i.closed) })
	return nil
}

func (i *inlet) Addr() net.Addr { return i.address }
