package center

import (
	"context"
	"net/netip"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// faulty is a service with a bug on every path.
type faulty struct{ runs atomic.Int32 }

func (f *faulty) run(context.Context) {
	f.runs.Add(1)
	panic("a bug in run")
}

func (*faulty) react(switchboard.Change) { panic("a bug in react") }

func smallCenter(t *testing.T) config.Config {
	cfg, err := config.Parse(strings.NewReader("[[position]]\nnumber = 1\n[[trunk_group]]\nname = '911'\nkind = 'sip'\npeers = ['127.0.0.1']\ntrunks = '1-4'\n"))
	if err != nil {
		t.Fatal(err)
	}
	cfg.DataDir, cfg.SIP.Listen, cfg.Media.WebRTCPort = t.TempDir(), "127.0.0.1:0", 0
	return cfg
}

func TestPanicsHarmNoCallAndAStallIsUnhealthy(t *testing.T) {
	testkit.Slow(t)
	succeed := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	bug, stall := &faulty{}, sync.Mutex{}
	c := &Center{Config: smallCenter(t)}
	c.followers = []func(switchboard.Change){func(change switchboard.Change) {
		stall.Lock()
		defer stall.Unlock()
		bug.react(change)
	}}
	_, err := c.start(t.Context())
	succeed(err)
	defer c.Close()
	exchange, err := sim.NewExchange(sim.ExchangeOptions{Host: netip.MustParseAddr("127.0.0.1")})
	succeed(err)
	defer exchange.Close()

	go c.guard.KeepRunning(t.Context(), bug.run)
	taker := calls.Actor{User: "taker", Role: calls.CallTaker, Position: 1}
	succeed(c.Board.Do(calls.SignIn{Actor: taker}))
	line, err := exchange.Call(c.SIPAddress(), sim.CallSpec{From: "8025550142"})
	succeed(err)
	testkit.Eventually(t, "the call to ring", func() bool { return len(c.Board.Floor().Queue()) == 1 })
	succeed(c.Board.Do(calls.Act{By: taker, Action: calls.Answer{Call: c.Board.Floor().Queue()[0].ID}}))
	testkit.Eventually(t, "audio, the alarm and another run", func() bool {
		alarmed := c.Board.Floor().Alarms["software"].Severity == calls.Major
		return line.Status() == 200 && !line.Audio().LastHeard().IsZero() && alarmed && bug.runs.Load() > 1
	})

	stall.Lock() // the call loop's next change waits for this
	c.Board.Audit(taker, "anything")
	func() {
		defer stall.Unlock()
		testkit.Eventually(t, "a stalled call loop to be unhealthy", func() bool { return c.Health() != nil })
	}()
	testkit.Eventually(t, "health to return", func() bool { return c.Health() == nil })
}
