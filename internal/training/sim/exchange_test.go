package sim_test

import (
	"net/netip"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

// wiredCenter is a trunk server with an exchange in front of it.
type wiredCenter struct {
	t        *testing.T
	server   *trunk.Server
	exchange *sim.Exchange
	lines    chan *sim.Line
	legs     chan *trunk.Leg

	mu      sync.Mutex
	offer   trunk.Offer
	changes []trunk.Change
}

func (c *wiredCenter) Offered(leg *trunk.Leg, offer trunk.Offer) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.offer = offer
	c.legs <- leg
	return offer.ANI.Number != "8025550186"
}

func (c *wiredCenter) Changed(_ *trunk.Leg, change trunk.Change) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.changes = append(c.changes, change)
}

func (*wiredCenter) TrunkTested(string)       {}
func (*wiredCenter) PeerChanged(string, bool) {}

func wireCenter(t *testing.T, flash string) *wiredCenter {
	host, mixer := netip.MustParseAddr("127.0.0.1"), media.NewMixer()
	go mixer.Run(t.Context())
	c := &wiredCenter{t: t, lines: make(chan *sim.Line, 4), legs: make(chan *trunk.Leg, 4)}
	var err error
	c.exchange, err = sim.NewExchange(sim.ExchangeOptions{Host: host, Mixer: mixer, Incoming: func(l *sim.Line) { c.lines <- l }})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.exchange.Close() })
	c.server, err = trunk.Listen(trunk.Options{
		Listen: "127.0.0.1:0", Outbound: c.exchange.Addr().String(), NPD: map[int]string{1: "603"},
		Groups: []trunk.Group{{Name: "911", Kind: "cama-gateway", Flash: flash, Peers: []netip.Prefix{netip.PrefixFrom(host, 32)}}},
		Ports:  media.NewPorts(host, 0, 0), Mixer: mixer, Handler: c,
	})
	if err != nil {
		t.Fatal(err)
	}
	c.server.Serve()
	t.Cleanup(func() { _ = c.server.Close() })
	return c
}

func nextFrom[T any](t *testing.T, what string, from <-chan T) (value T) {
	t.Helper()
	testkit.Eventually(t, what, func() bool {
		select {
		case value = <-from:
			return true
		default:
			return false
		}
	})
	return value
}

func (c *wiredCenter) call(spec sim.CallSpec) (*sim.Line, *trunk.Leg) {
	c.t.Helper()
	line, err := c.exchange.Call(c.server.Addr(), spec)
	if err != nil {
		c.t.Fatal(err)
	}
	return line, nextFrom(c.t, "the call", c.legs)
}

func (c *wiredCenter) await(kind trunk.ChangeKind, detail string) {
	c.t.Helper()
	testkit.Eventually(c.t, string(kind)+" "+detail, func() bool {
		c.mu.Lock()
		defer c.mu.Unlock()
		return slices.ContainsFunc(c.changes, func(change trunk.Change) bool {
			return change.Kind == kind && change.Reason+change.Text == detail
		})
	})
}

func TestExchangeCallsTheCenter(t *testing.T) {
	for _, tcp := range []bool{false, true} {
		c := wireCenter(t, "")
		part := trunk.Part{ContentType: "application/pidf+xml", ContentID: "here@example.com", Body: []byte("<presence/>")}
		line, leg := c.call(sim.CallSpec{From: "*55550142#", TCP: tcp, Parts: []trunk.Part{part}})
		if o := c.offer; o.ANI.Number != "6035550142" || !o.ANI.Flashing || len(o.Parts) != 1 || o.Geolocation[0] != "<cid:here@example.com>" {
			t.Fatalf("offered %+v", o)
		}
		testkit.Eventually(t, "the idle line's RTP", func() bool { return !leg.Audio().LastHeard().IsZero() })
		leg.Answer()
		nextFrom(t, "the answer", line.Answered())
		line.HangUp()
		c.await(trunk.Ended, "hung up")
		if line.Status() != 200 {
			t.Errorf("status %d", line.Status())
		}
	}
}

func TestExchangeHearsBusyAndAbandons(t *testing.T) {
	c := wireCenter(t, "")
	line, _ := c.call(sim.CallSpec{From: "8025550186"})
	if nextFrom(t, "the end", line.Ended()); line.Status() != 486 {
		t.Errorf("status %d", line.Status())
	}
	line, _ = c.call(sim.CallSpec{From: "8025550142"})
	line.HangUp()
	c.await(trunk.Ended, "hung up")
}

func TestExchangeGetsAFlashInEveryFormBeforeDigitsAndRelease(t *testing.T) {
	for _, style := range []string{"broadsoft", "hook-flash", "dtmf-relay", "rtp"} {
		t.Run(style, func(t *testing.T) {
			t.Parallel()
			line, leg := wireCenter(t, style).call(sim.CallSpec{From: "8025550142"})
			leg.Answer()
			nextFrom(t, "the answer", line.Answered())
			leg.Flash()
			leg.SendDigits(",*12")
			leg.HangUp()
			for _, want := range "!*12" {
				if got := nextFrom(t, "a key", line.Keys()); got != want {
					t.Fatalf("got %c, want %c", got, want)
				}
			}
			nextFrom(t, "the release", line.Ended())
		})
	}
}

func TestExchangeTakesCallsFromTheCenter(t *testing.T) {
	c := wireCenter(t, "")
	dial := func() *sim.Line {
		if _, err := c.server.Dial(trunk.Dial{To: "8025550199", From: "8025550142"}); err != nil {
			t.Fatal(err)
		}
		return nextFrom(t, "the call", c.lines)
	}
	dial().Refuse(486)
	c.await(trunk.Ended, "busy")
	line := dial()
	if line.From() != "8025550142" || line.To() != "8025550199" {
		t.Errorf("from %s to %s", line.From(), line.To())
	}
	line.Ring()
	c.await(trunk.Ringing, "")
	line.Answer()
	c.await(trunk.Connected, "")
	nextFrom(t, "the answer", line.Answered())
	_ = c.exchange.Close()
	nextFrom(t, "the end", line.Ended())
}

func TestExchangeCarriesOutRefer(t *testing.T) {
	c := wireCenter(t, "")
	line, leg := c.call(sim.CallSpec{From: "8025550142"})
	line.OnRefer(func(to string) int { return map[string]int{"8025550186": 486, "*12": 200}[to] })
	leg.Answer()
	leg.Refer("8025550186")
	c.await(trunk.ReferFailed, "busy")
	leg.Refer("*12")
	c.await(trunk.ReferAccepted, "")
}

func TestExchangeTypesRealTimeText(t *testing.T) {
	for name, spec := range map[string]sim.CallSpec{"from the start": {Text: true}, "alone": {Text: true, NoAudio: true}, "mid-call": {}} {
		t.Run(name, func(t *testing.T) {
			c := wireCenter(t, "")
			line, leg := c.call(spec)
			if strings.Contains(c.offer.Fault, "text only") != spec.NoAudio {
				t.Errorf("fault %q", c.offer.Fault)
			}
			read := make(chan string, 8)
			line.OnText(func(text string) { read <- text })
			leg.Answer()
			if !spec.Text {
				line.OpenText()
			}
			c.await(trunk.TextOpened, "")
			line.SendText("fire at café")
			c.await(trunk.TextReceived, "fire at café")
			leg.SendText("where?")
			if got := nextFrom(t, "the reply", read); got != "where?" {
				t.Errorf("read %q", got)
			}
		})
	}
}
