package fetch

import (
	"crypto/tls"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/emiago/sipgo/sip"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
)

// peer is a SIP address that plays a presence server, or a phone that publishes to one.
type peer struct {
	*wire.Endpoint
	t *testing.T

	mu       sync.Mutex
	requests []*wire.Request
}

func newPeer(t *testing.T) *peer { return newPeerWith(t, wire.Config{}) }

func newPeerWith(t *testing.T, config wire.Config) *peer {
	p := &peer{t: t}
	config.Listen, config.Known, config.Stray = listed+":0", netip.Addr.IsLoopback, func(*sip.Response) {}
	config.Handle = func(r *wire.Request) {
		p.mu.Lock()
		defer p.mu.Unlock()
		p.requests = append(p.requests, r)
	}
	var err error
	p.Endpoint, err = wire.Listen(config)
	must(t, err)
	p.Serve()
	t.Cleanup(func() { _ = p.Close() })
	return p
}

func (p *peer) uri() string { return "sip:caller@" + p.Addr(wire.UDP).String() }

func (p *peer) take() (r *wire.Request) {
	p.t.Helper()
	testkit.Eventually(p.t, "a SUBSCRIBE", func() bool {
		p.mu.Lock()
		defer p.mu.Unlock()
		if len(p.requests) > 0 {
			r, p.requests = p.requests[0], p.requests[1:]
		}
		return r != nil
	})
	return r
}

// send takes headers as "Name: value".
func (p *peer) send(method sip.RequestMethod, to sip.Uri, sequence uint32, body string, headers ...string) *sip.Response {
	return p.Ask(p.t.Context(), &[]wire.Hop{wire.HopTo(to)}, func(hop wire.Hop) *sip.Request {
		r := p.NewRequest(method, to, hop)
		for _, header := range headers {
			name, value, _ := strings.Cut(header, ": ")
			r.AppendHeader(sip.NewHeader(name, value))
		}
		r.AppendHeader(&sip.CSeqHeader{SeqNo: sequence, MethodName: method})
		if body != "" {
			wire.SetBody(r, "application/pidf+xml", []byte(body))
		}
		return r
	})
}

func (p *peer) notify(subscribe *wire.Request, sequence uint32, state, body string) int {
	_, contact, _ := wire.ReadAddress(wire.Header(subscribe, "Contact"))
	return p.send(sip.NOTIFY, contact, sequence, body, "From: <"+p.uri()+">;tag=lis", "To: "+subscribe.From().Value(),
		"Call-ID: "+subscribe.CallID().Value(), "Event: presence", "Subscription-State: "+state).StatusCode
}

func TestASubscriptionIsRenewedBegunAnewAndEnded(t *testing.T) {
	t.Parallel()
	testkit.Slow(t)
	elsewhere, err := net.ListenPacket("udp", unlisted+":0")
	must(t, err)
	defer elsewhere.Close()
	p, b := newPeer(t), newBench(t, Options{})
	b.ask(p.uri(), calls.PurposeLocation)
	first := p.take()
	p.notify(first, 2, "active", at(44.26)) // before the 200, as RFC 6665 allows
	p.notify(first, 1, "active", at(1))     // overtaken
	first.Reply(sip.StatusOK, sip.NewHeader("Expires", "2"), sip.NewHeader("Contact", "<sip:"+elsewhere.LocalAddr().String()+">"))
	wantAt(t, b.next(), 44.26)

	renewal := p.take() // here, and not at the Contact
	if renewal.CallID().Value() != first.CallID().Value() || !renewal.To().Params.Has("tag") {
		t.Fatalf("the renewal is %s", renewal)
	}
	renewal.Reply(sip.StatusCallTransactionDoesNotExists)
	p.take().Reply(statusIntervalTooBrief, sip.NewHeader("Min-Expires", "900"))
	second := p.take()
	second.Reply(sip.StatusOK)
	if got := []int{seconds(wire.Header(second, "Expires")), p.notify(first, 3, "active", at(1)), p.notify(second, 1, "active", at(44.27))}; !slices.Equal(got, []int{900, 481, 200}) {
		t.Fatalf("got %v", got)
	}
	wantAt(t, b.next(), 44.27)

	b.call.State, b.call.Sources[0].Pending = calls.Ended, false
	b.Follow(b.call.ID, &b.call)
	if last := p.take(); wire.Header(last, "Expires") != "0" {
		t.Fatalf("got %s", last)
	}
}

func TestASubscriptionThatFailsSaysSoAndARebidBeginsAnother(t *testing.T) {
	t.Parallel()
	p, b := newPeer(t), newBench(t, Options{})
	for status, words := range map[int]string{403: "does not admit", 404: "does not know", 302: "not followed"} {
		b.ask(p.uri(), calls.PurposeLocation)
		p.take().Reply(status)
		wantFault(t, b.next(), words)
	}
	b.ask(p.uri(), calls.PurposeLocation)
	subscribe := p.take()
	subscribe.Reply(sip.StatusOK)
	p.notify(subscribe, 1, "terminated;reason=noresource", "")
	wantFault(t, b.next(), "ended the subscription")
}

func TestAServerThatTakesOverSubscribesAgain(t *testing.T) {
	t.Parallel()
	p, b := newPeer(t), newBench(t, Options{})
	b.call.Sources = []calls.Source{{Reference: calls.Reference{URI: p.uri() + ";transport=tcp", Purpose: calls.PurposeLocation}, Asks: 4}}
	b.Follow(b.call.ID, &b.call)
	subscribe := p.take()
	subscribe.Reply(sip.StatusOK)
	p.notify(subscribe, 1, "active;expires=300", at(44.26))
	wantAt(t, b.next(), 44.26)
}

func TestASecureSubscriptionShowsOurCertificate(t *testing.T) {
	t.Parallel()
	theirs, trustThem := identity(t)
	ours, trustUs := identity(t)
	p := newPeerWith(t, wire.Config{TLSListen: listed + ":0", TLS: &tls.Config{
		Certificates: theirs, RootCAs: trustUs, ClientCAs: trustUs, ClientAuth: tls.RequireAndVerifyClientCert,
	}})
	b := newBench(t, Options{TLS: &tls.Config{Certificates: ours, RootCAs: trustThem}})
	b.ask("sips:caller@"+p.Addr(wire.TLS).String(), calls.PurposeLocation)
	subscribe := p.take()
	subscribe.Reply(sip.StatusOK)
	p.notify(subscribe, 1, "active", at(44.26))
	wantAt(t, b.next(), 44.26)
}

func FuzzNotice(f *testing.F) {
	f.Add("active;expires=30", "application/pidf+xml", at(44.26))
	f.Add("terminated ; expires=-9", "multipart/related;boundary=b", fmt.Sprintf("--b\r\nContent-Type: application/pidf+xml\r\n\r\n%s\r\n--b--", at(1)))
	f.Fuzz(func(t *testing.T, state, kind, body string) {
		r := sip.NewRequest(sip.NOTIFY, sip.Uri{})
		r.AppendHeader(sip.NewHeader("Subscription-State", state))
		wire.SetBody(r, kind, []byte(body))
		if n := readNotice(r); n.expires < 0 || n.expires > maxExpires || len(n.body) > len(body) {
			t.Fatalf("got %+v", n)
		}
	})
}
