package centre

import (
	"context"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	earlierWithin = 24 * time.Hour
	// MaxEarlier is how many of one number's calls are remembered.
	MaxEarlier    = 20
	maxRemembered = 50_000
	warmingPage   = 200
)

// EarlierCall is what is remembered of an ended 9-1-1 call.
type EarlierCall struct {
	ID        calls.CallID
	At        time.Time
	Abandoned bool
	TTY       bool
	Position  calls.Position
	Address   string
}

// earlierCalls indexes the last day's calls by number, so that a console never waits on the disk for them.
type earlierCalls struct {
	mu       sync.RWMutex
	byNumber map[string][]EarlierCall // newest first
	numberOf map[calls.CallID]string
	order    []calls.CallID // as they were noted
}

// callerNumber is the number that only this caller has, or "". A routing number passes from caller to caller.
func callerNumber(call *calls.Call) string {
	number, _ := call.CallbackNumber()
	if number == "" && call.Status == calls.ANIOK && strings.HasPrefix(call.Number, "911") {
		return call.Number // a phone with no service plan
	}
	return number
}

// EarlierCalls lists the same number's 9-1-1 calls in the day before a call, newest first.
func (l *Locator) EarlierCalls(call *calls.Call) []EarlierCall {
	l.earlier.mu.RLock()
	defer l.earlier.mu.RUnlock()
	return slices.DeleteFunc(slices.Clone(l.earlier.byNumber[callerNumber(call)]), func(e EarlierCall) bool {
		return e.ID == call.ID || e.At.After(call.StartedAt) || call.StartedAt.Sub(e.At) > earlierWithin
	})
}

// note takes a call each time it changes, since a late record may give it another number.
func (e *earlierCalls) note(call *calls.Call) {
	if call.Live() || call.Kind != calls.Emergency {
		return
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.byNumber == nil {
		e.byNumber, e.numberOf = map[string][]EarlierCall{}, map[calls.CallID]string{}
	}
	if _, known := e.numberOf[call.ID]; !known {
		e.order = append(e.order, call.ID)
	}
	e.forget(call.ID)
	number := callerNumber(call)
	if e.numberOf[call.ID] = number; number != "" {
		address, _ := call.Street()
		list := append(slices.Clone(e.byNumber[number]), EarlierCall{call.ID, call.StartedAt, call.AnsweredAt.IsZero(), call.TTY.Detected != "", call.Position, address})
		slices.SortFunc(list, func(a, b EarlierCall) int { return b.At.Compare(a.At) })
		e.byNumber[number] = list[:min(len(list), MaxEarlier)]
	}
	if len(e.order) > maxRemembered {
		e.forget(e.order[0])
		e.order = e.order[1:]
	}
}

func (e *earlierCalls) forget(id calls.CallID) {
	number := e.numberOf[id]
	delete(e.numberOf, id)
	if e.byNumber[number] = slices.DeleteFunc(e.byNumber[number], func(c EarlierCall) bool { return c.ID == id }); len(e.byNumber[number]) == 0 {
		delete(e.byNumber, number)
	}
}

// warm reads back the calls from before the server started.
func (e *earlierCalls) warm(ctx context.Context, db *store.Store) {
	before := time.Now()
	for read := 0; read < maxRemembered && time.Since(before) < earlierWithin; read += warmingPage {
		page, err := db.CallsBefore(ctx, before, warmingPage)
		if err != nil && ctx.Err() == nil {
			slog.Error("cannot read the last day's calls, so earlier calls will not be shown", "error", err)
		}
		if err != nil || len(page) == 0 {
			break
		}
		for _, call := range page {
			e.note(call)
		}
		before = page[len(page)-1].StartedAt
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	slices.Sort(e.order) // they were read newest first, and names sort by time
}
