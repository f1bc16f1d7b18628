package fetch

import (
	"crypto/tls"
	"crypto/x509"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// Every host in these tests, listed or not, is a listener of their own on loopback.
const listed, unlisted = "127.0.0.1", "127.0.0.9"

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func at(lat float64) string { return sim.Whereabouts{Lat: lat, Lon: -72.57, UncertaintyM: 20}.PIDF() }

// bench is a follower with one call.
type bench struct {
	*Follower
	t    *testing.T
	call calls.Call

	heard   sync.Mutex
	reports []calls.DataArrived
}

func newBench(t *testing.T, o Options) *bench {
	b := &bench{t: t, call: calls.Call{ID: "c", State: calls.Talking, Parties: []calls.Party{{State: calls.PartyConnected}}}}
	if o.Hosts == nil {
		o.Hosts = []string{listed}
	}
	o.Domain, o.Listen = "psap.example", listed+":0"
	o.Report = func(arrived calls.DataArrived) {
		b.heard.Lock()
		defer b.heard.Unlock()
		b.reports = append(b.reports, arrived)
	}
	b.Follower = New(o)
	t.Cleanup(b.Close)
	return b
}

// ask is the rules asking about a reference, for the first time or again.
func (b *bench) ask(uri, purpose string) {
	asks := 1
	if len(b.call.Sources) > 0 && b.call.Sources[0].URI == uri {
		asks += b.call.Sources[0].Asks
	}
	b.call.Sources = []calls.Source{{Reference: calls.Reference{URI: uri, Purpose: purpose}, Asks: asks, Pending: true}}
	b.Follow(b.call.ID, &b.call)
}

func (b *bench) next() (arrived calls.DataArrived) {
	b.t.Helper()
	testkit.Eventually(b.t, "a report", func() bool {
		b.heard.Lock()
		defer b.heard.Unlock()
		if len(b.reports) == 0 {
			return false
		}
		arrived, b.reports = b.reports[0], b.reports[1:]
		return true
	})
	return arrived
}

func (b *bench) locate(uri string) calls.DataArrived {
	b.t.Helper()
	b.ask(uri, calls.PurposeLocation)
	return b.next()
}

func wantAt(t *testing.T, got calls.DataArrived, lat float64) {
	t.Helper()
	if got.Data.Location == nil || got.Data.Location.Lat != lat || got.Fault != "" {
		t.Fatalf("got %+v, want latitude %v", got, lat)
	}
}

func wantFault(t *testing.T, got calls.DataArrived, words string) {
	t.Helper()
	if !strings.Contains(got.Fault, words) || !got.Data.IsZero() {
		t.Errorf("%s: got %+v, want a fault with %q", got.Key, got, words)
	}
}

// site is a web server that counts its connections.
type site struct {
	*httptest.Server
	connections atomic.Int32
}

func serve(t *testing.T, host string, security *tls.Config, handle http.HandlerFunc) *site {
	listener, err := net.Listen("tcp", host+":0")
	must(t, err)
	s := &site{}
	s.Server = &httptest.Server{Listener: listener, TLS: security, Config: &http.Server{Handler: handle, ConnState: func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			s.connections.Add(1)
		}
	}}}
	if security == nil {
		s.Start()
	} else {
		s.StartTLS()
	}
	t.Cleanup(s.Close)
	return s
}

func (s *site) port() string { return s.URL[strings.LastIndex(s.URL, ":"):] }

func answering(body string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write([]byte(body)) }
}

// identity is a certificate for the listed host, and a pool that trusts it alone.
func identity(t *testing.T) ([]tls.Certificate, *x509.CertPool) {
	path := testkit.WriteCertificate(t, t.TempDir(), time.Now().Add(time.Hour))
	pair, err := tls.LoadX509KeyPair(path, path)
	must(t, err)
	pool := x509.NewCertPool()
	pool.AddCert(pair.Leaf)
	return []tls.Certificate{pair}, pool
}
