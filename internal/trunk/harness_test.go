package trunk

import (
	"net/netip"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"go.uber.org/goleak"
)

const number = "8025550142"

var loopback = netip.MustParseAddr("127.0.0.1")

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// center is a server with a Handler that remembers everything.
type center struct {
	*Server
	t    *testing.T
	full atomic.Bool

	offers  record[offered]
	changes record[changed]
	notices record[string]
}

type offered struct {
	Offer
	leg *Leg
}

type changed struct {
	Change
	leg *Leg
}

// record is a list that one goroutine adds to while a test takes from it.
type record[T any] struct {
	mu    sync.Mutex
	items []T
}

func (r *record[T]) add(item T) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.items = append(r.items, item)
}

func (r *record[T]) all() []T {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.items)
}

// take waits for the first item that matches, and removes it.
func (r *record[T]) take(t *testing.T, what string, matches func(T) bool) (item T) {
	t.Helper()
	testkit.Eventually(t, what, func() bool {
		r.mu.Lock()
		defer r.mu.Unlock()
		i := slices.IndexFunc(r.items, matches)
		if i >= 0 {
			item = r.items[i]
			r.items = slices.Delete(r.items, i, i+1)
		}
		return i >= 0
	})
	return item
}

func (c *center) Offered(leg *Leg, offer Offer) bool {
	if offer.Name == "panic" {
		panic("a bug in the handler")
	}
	accepted := !c.full.Load()
	c.offers.add(offered{offer, leg})
	if keep := c.options.Keep; keep != nil && accepted {
		keep(leg, offer.Saved)
	}
	return accepted
}

func (c *center) Changed(leg *Leg, change Change) { c.changes.add(changed{change, leg}) }
func (c *center) TrunkTested(group string)        { c.notices.add(group + " tested") }

func (c *center) PeerChanged(group string, inService bool) {
	c.notices.add(group + map[bool]string{true: " in service", false: " out of service"}[inService])
}

func group(name, kind string) Group {
	return Group{Name: name, Kind: kind, Peers: []netip.Prefix{netip.PrefixFrom(loopback, 32)}}
}

func start(t *testing.T, kind string, edits ...func(*Options)) *center {
	t.Helper()
	testkit.Slow(t)
	c := &center{t: t}
	options := Options{
		Listen: "127.0.0.1:0", Groups: []Group{group("911", kind)}, NPD: map[int]string{0: "802", 1: "603"},
		Ports: media.NewPorts(loopback, 0, 0), Mixer: media.NewMixer(), Handler: c,
	}
	for _, edit := range edits {
		edit(&options)
	}
	go options.Mixer.Run(t.Context())
	var err error
	if c.Server, err = Listen(options); err != nil {
		t.Fatal(err)
	}
	c.Serve()
	t.Cleanup(func() { _ = c.Close() })
	return c
}

// hurried makes 64 T1 a third of a second. It is for tests that let that time run out.
func hurried(o *Options) { o.timers.T1 = 5 * time.Millisecond }

// patient keeps every wait that is counted in T1 from running out on a loaded machine.
func patient(o *Options) { o.timers.T1 = time.Minute }

func (c *center) offer() offered {
	c.t.Helper()
	return c.offers.take(c.t, "an offer", func(offered) bool { return true })
}

func (c *center) expect(leg *Leg, kind ChangeKind, reason string) Change {
	c.t.Helper()
	got := c.changes.take(c.t, string(kind), func(ch changed) bool { return ch.leg == leg && ch.Kind == kind })
	same(c.t, "the reason", got.Reason, reason)
	return got.Change
}

func (c *center) notice(want string) {
	c.t.Helper()
	c.notices.take(c.t, want, func(got string) bool { return got == want })
}

// stillUp fails if any leg has ended that the test has not expected to.
func (c *center) stillUp() {
	c.t.Helper()
	for _, change := range c.changes.all() {
		if change.Kind == Ended {
			c.t.Fatalf("a leg ended: %s", change.Reason)
		}
	}
}

// talk takes a call from a peer and answers it.
func (c *center) talk(p *peer, headers ...string) (*call, *Leg) {
	c.t.Helper()
	k := p.call(number, headers...)
	return k, c.answer(k, c.offer().leg)
}

func (c *center) answer(k *call, leg *Leg) *Leg {
	c.t.Helper()
	leg.Answer()
	k.ack(k.response("INVITE", 200), "")
	return leg
}

func (c *center) dial(d Dial) *Leg {
	c.t.Helper()
	leg, err := c.Dial(d)
	if err != nil {
		c.t.Fatal(err)
	}
	return leg
}

func same[T comparable](t *testing.T, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Fatalf("%s is %v, want %v", what, got, want)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
