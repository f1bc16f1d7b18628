package auth

import (
	"cmp"
	"context"
	"maps"
	"net/netip"
	"slices"
	"sync"
	"time"
)

const (
	// After freeFailures an address is slowed: it has one try in each slowPause, until forgiveAfter passes with no failure.
	freeFailures = 5
	slowPause    = 2 * time.Second
	forgiveAfter = 10 * time.Minute

	maxWaiting       = 128 // from one address
	maxWaitingSlowed = 2
	maxLanes         = 4096 // beyond this, idle strangers are forgotten
)

// TooFast refuses something that has come too often.
type TooFast string

func (t TooFast) Error() string { return string(t) }

const errTooManySignIns TooFast = "Too many sign-ins from this computer. Wait a moment and try again."

// turns lets one password be checked at a time, which leaves a core for the calls.
// Failures count against the address that they come from and never against the
// account, so a stranger slows nobody else.
type turns struct {
	mu     sync.Mutex
	lanes  map[netip.Addr]*lane
	busy   bool
	issued int
	wake   *time.Timer
}

// lane is one address.
type lane struct {
	waiting     []*turn
	known       bool // somebody has been signed in from it
	failures    int
	lastFailure time.Time
}

type turn struct {
	lane    *lane
	number  int
	verdict chan error // nil when the turn has come
}

func (l *lane) recentFailures() int {
	if time.Since(l.lastFailure) >= forgiveAfter {
		return 0
	}
	return l.failures
}

func (l *lane) slowed() bool { return l.recentFailures() >= freeFailures }

// rank puts the room's own computers first, then strangers, and then the slowed.
func (l *lane) rank() int {
	switch {
	case l.slowed():
		return 2
	case l.known:
		return 0
	}
	return 1
}

func (l *lane) goesBefore(other *lane) bool {
	return cmp.Or(
		cmp.Compare(l.rank(), other.rank()),
		cmp.Compare(l.recentFailures()+len(l.waiting), other.recentFailures()+len(other.waiting)),
		cmp.Compare(l.waiting[0].number, other.waiting[0].number),
	) < 0
}

func (t *turns) lane(from netip.Addr) *lane {
	if t.lanes[from] == nil {
		if len(t.lanes) >= maxLanes {
			maps.DeleteFunc(t.lanes, func(_ netip.Addr, l *lane) bool { return !l.known && len(l.waiting) == 0 })
		}
		t.lanes[from] = &lane{}
	}
	return t.lanes[from]
}

func (t *turns) recognize(from netip.Addr) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.lane(from).known = true
}

// join queues a try, or refuses it at once. A turn that is given must be awaited.
func (t *turns) join(from netip.Addr) (*turn, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	l := t.lane(from)
	if len(l.waiting) >= maxWaiting || l.slowed() && len(l.waiting) >= maxWaitingSlowed {
		return nil, errTooManySignIns
	}
	t.issued++
	mine := &turn{lane: l, number: t.issued, verdict: make(chan error, 1)}
	l.waiting = append(l.waiting, mine)
	t.callNext()
	return mine, nil
}

// await waits for a turn. Unless it fails, finish must follow.
func (t *turns) await(ctx context.Context, mine *turn) error {
	select {
	case err := <-mine.verdict:
		return err
	case <-ctx.Done():
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	if index := slices.Index(mine.lane.waiting, mine); index >= 0 {
		mine.lane.waiting = slices.Delete(mine.lane.waiting, index, index+1)
	} else if <-mine.verdict == nil {
		t.busy = false
		t.callNext()
	}
	return ctx.Err()
}

// finish ends a turn, and reports whether its failure is the one that slows the address.
func (t *turns) finish(mine *turn, failed bool) (nowSlowed bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	l := mine.lane
	if failed {
		l.failures, l.lastFailure = l.recentFailures()+1, time.Now()
	}
	if l.slowed() && len(l.waiting) > maxWaitingSlowed {
		for _, surplus := range l.waiting[maxWaitingSlowed:] {
			surplus.verdict <- errTooManySignIns
		}
		l.waiting = l.waiting[:maxWaitingSlowed]
	}
	t.busy = false
	t.callNext()
	return failed && l.failures == freeFailures
}

func (t *turns) callNext() {
	if t.busy {
		return
	}
	var best *lane
	soonest := forgiveAfter
	for _, l := range t.lanes {
		if len(l.waiting) == 0 {
			continue
		}
		if rest := slowPause - time.Since(l.lastFailure); l.slowed() && rest > 0 {
			soonest = min(soonest, rest)
		} else if best == nil || l.goesBefore(best) {
			best = l
		}
	}
	if t.wake != nil {
		t.wake.Stop()
	}
	switch {
	case best != nil:
		best.waiting[0].verdict <- nil
		t.busy, best.waiting = true, best.waiting[1:]
	case soonest < forgiveAfter:
		t.wake = time.AfterFunc(soonest, func() {
			t.mu.Lock()
			defer t.mu.Unlock()
			t.callNext()
		})
	}
}
