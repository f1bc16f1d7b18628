package cluster

import (
	"context"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center"
	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/internal/telephony"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

const (
	// takeoverPatience is how long a request waits for some server to become active.
	takeoverPatience = 3 * time.Second
	// closingTime is ample for a center's SIP sockets to close.
	closingTime = 100 * time.Millisecond
)

// Term is one spell of taking calls.
type Term struct {
	Center *center.Center
	// Over ends with the term.
	Over context.Context

	merger   merger
	end      context.CancelFunc
	began    time.Time
	from     int64       // the database's last entry when it began
	apart    atomic.Bool // it began with no election, on another server's records
	blind    atomic.Bool // apart, and that server may still be carrying their calls
	replaced atomic.Bool // as it found on waking

	mu      sync.Mutex
	awakeAt time.Time
}

// Term is nil unless this server is taking calls.
func (n *Node) Term() *Term { return n.term.Load() }

// grounds are why a server takes calls.
type grounds int

const (
	elected   grounds = iota // the latest activation is its own
	inherited                // that activation's server is dead, and a failed disk prevents an election
	wanted                   // it cannot tell a dead cluster from being cut off, but a person has nowhere else to go
)

func (n *Node) serve(ctx context.Context, grounds grounds) (err error) {
	t := &Term{began: time.Now(), awakeAt: time.Now()}
	t.Over, t.end = context.WithCancel(context.WithoutCancel(ctx))
	t.apart.Store(grounds != elected)
	t.blind.Store(grounds == wanted)
	n.files.Lock()
	defer n.files.Unlock()
	t.Center, err = center.StartAsMember(ctx, n.config(), center.Membership{
		Replica: n.replica, Apart: grounds == wanted, Vacate: n.vacate, Wrote: n.nudge,
		Settle: n.Settle, Entitled: func() bool { return n.entitled(t) },
		Unsaved: func(last calls.Entry) ([]calls.Entry, []store.Session) {
			t.from = last.Seq
			return n.takeTail(last)
		},
	})
	if err != nil {
		t.end()
		n.failedAt = time.Now()
		return err
	}
	t.merger = merger{board: t.Center.Board, db: t.Center.Store, telephony: t.Center.Telephony}
	n.term.Store(t)
	if grounds != wanted {
		n.tail.drop()
	}
	n.pinger.Store(new(t.Center.Telephony.Pinger()))
	slog.Info("taking calls", "server", n.name, "sip", t.Center.SIPAddress())
	return nil
}

func (n *Node) stopServing() {
	t := n.term.Load()
	if t == nil {
		return
	}
	if t.replaced.Load() {
		t.end() // first, since a merge that holds the files may be waiting for it
	}
	n.closing.Lock()
	defer n.closing.Unlock()
	n.files.Lock()
	defer n.files.Unlock()
	n.term.Store(nil)
	n.pinger.Store(nil)
	n.peers.activeAt.mark()
	n.publish(false)
	t.end()
	if err := t.Center.Close(); err != nil {
		slog.Error("the center did not close well", "error", err)
	}
	if n.attendedAt = time.Now(); !t.replaced.Load() {
		n.servedUntil = time.Now()
	}
	n.keepTail(t)
	slog.Info("no longer taking calls", "server", n.name)
}

// entitled is asked before each frame of audio, each action and each commit. After a gap long enough
// for an election, all of them wait here while the others are asked whether there has been one.
func (n *Node) entitled(t *Term) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if time.Since(t.awakeAt) > silence && !t.replaced.Load() && !t.apart.Load() {
		own := n.own.Load().place.Activation
		n.peers.pollAny(t.Over, n)
		if latest := n.peers.latestActivation(); latest.Server != n.name && latest.Index > own.Index {
			slog.Warn("woke to find another server active", "server", latest.Server)
			t.replaced.Store(true)
			n.nudge()
			select {
			case <-t.Over.Done():
			case <-time.After(takeoverPatience): // the center may still be starting, which waits for this
			}
			time.Sleep(closingTime)
		}
	}
	t.awakeAt = time.Now()
	return !t.replaced.Load()
}

func (n *Node) steer() (err error) {
	if n.steerer == nil {
		n.steerer, err = telephony.Steer(n.config(), func(ctx context.Context) trunk.Addresses {
			active, _ := n.awaitActive(ctx, func() bool { return false })
			return active.SIP
		})
		if err == nil {
			n.pinger.Store(new(trunk.Pinger(n.steerer)))
		}
	}
	return err
}

func (n *Node) vacate() {
	if n.steerer != nil {
		n.pinger.Store(nil)
		_ = n.steerer.Close() // if the address is still held, listening on it says so
		n.steerer = nil
	}
}

// awaitActive finds the other server that is active. If one lately was, it waits for the takeover, or until enough holds.
func (n *Node) awaitActive(ctx context.Context, enough func() bool) (Status, bool) {
	for {
		active, found := n.peers.active()
		if found || enough() || !n.peers.activeAt.within(takeoverPatience) || !clock.Sleep(ctx, stepPeriod/2) {
			return active, found
		}
	}
}
