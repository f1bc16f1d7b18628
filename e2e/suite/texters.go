package suite

import (
	"fmt"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// Reads waits for a texter to have had a message.
func Reads(t *testing.T, texter *sim.Texter, text string) {
	t.Helper()
	testkit.Eventually(t, fmt.Sprintf("the texter to read %q", text), func() bool { return slices.Contains(texter.Replies(), text) })
}

// Chatter is a texter who sends numbered messages, each as soon as the last has been acknowledged.
type Chatter struct {
	*sim.Texter
	Number string

	acknowledged atomic.Int64
	stopping     atomic.Bool
	stopped      chan error
}

// StartChatter begins a conversation, and goes on until Check or the end of the test.
func StartChatter(t *testing.T, site *rig.Site, spec sim.TextSpec) *Chatter {
	t.Helper()
	c := &Chatter{Texter: site.Text(spec), Number: spec.From, stopped: make(chan error, 1)}
	t.Cleanup(func() { c.stopping.Store(true) })
	go func() {
		var err error
		// It slows down as it goes, to keep below the most messages that a conversation holds.
		for n := int64(1); err == nil && !c.stopping.Load(); n++ {
			if err = c.Say(fmt.Sprint("number ", n)); err == nil {
				c.acknowledged.Store(n)
			}
			time.Sleep(time.Duration(n*n/4000) * time.Millisecond)
		}
		c.stopped <- err
	}()
	return c
}

// AwaitMore waits for a few more messages to be acknowledged.
func (c *Chatter) AwaitMore(t *testing.T) {
	t.Helper()
	before := c.acknowledged.Load()
	testkit.Eventually(t, c.Number+" to be acknowledged", func() bool { return c.acknowledged.Load() > before+2 })
}

// Check stops the texter. The center must have one call from them, with each message once and in order, and must reach them.
func (c *Chatter) Check(t *testing.T, seat *rig.Seat) {
	t.Helper()
	c.stopping.Store(true)
	rig.Must(t, <-c.stopped)
	var want strings.Builder
	for n := range c.acknowledged.Load() {
		fmt.Fprintf(&want, "number %d\n", n+1)
	}
	live := slices.DeleteFunc(seat.Calls(), func(call rig.Call) bool { return call.ANI != c.Number })
	if len(live) != 1 || live[0].TTY.Received != want.String() {
		t.Fatalf("%s had %d messages acknowledged, and the center has %+v", c.Number, c.acknowledged.Load(), live)
	}
	if live[0].State == "ringing" {
		seat.Do("answer", live[0], nil)
	}
	seat.Do("tty", live[0], rig.Body{"text": "Still there?"})
	Reads(t, c.Texter, "Still there?")
}
