package location

import (
	"cmp"
	"context"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/postal"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	earlierWithin = 24 * time.Hour
	// MaxEarlier is how many of the calls from one number, or at one address, are remembered.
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
	Texted    bool
	Position  calls.Position
	Address   string // the reported location, if it had one
	Number    string
	Type      calls.CallType
}

// earlierCalls indexes the last day's calls by number and by address, so that a console never waits on the disk for them.
type earlierCalls struct {
	mu     sync.RWMutex
	byKey  map[string][]EarlierCall // newest first
	keysOf map[calls.CallID][2]string
	order  []calls.CallID // as they were noted
}

// callerNumber is the number that only this caller has, or "". A routing number passes from caller to caller.
func callerNumber(call *calls.Call) string {
	number, _ := call.CallbackNumber()
	if number == "" && call.Status == calls.ANIOK && strings.HasPrefix(call.Number, "911") {
		return call.Number // a phone with no service plan
	}
	return number
}

// siteOf is the address where help was needed, and a key that its other spellings share. Both are "" if there is none.
func siteOf(call *calls.Call) (address, key string) {
	address, community := call.Street()
	site := postal.Of(address, community)
	if call.Reported != nil {
		address, _ = call.Reported.Street()
		site = postal.Parse(cmp.Or(call.Reported.MapAddress, call.Reported.Address))
	}
	if address == "" {
		return "", ""
	}
	return address, site.SiteKey()
}

// EarlierCalls lists the same number's 9-1-1 calls in the day before a call, newest first.
func (l *Locator) EarlierCalls(call *calls.Call) []EarlierCall {
	return l.earlier.before(call, callerNumber(call))
}

// EarlierAtAddress lists the 9-1-1 calls about the same address, from any number, in the day before a call,
// newest first. A reported location counts in place of the address that the network sent.
func (l *Locator) EarlierAtAddress(call *calls.Call) []EarlierCall {
	_, key := siteOf(call)
	return l.earlier.before(call, key)
}

func (e *earlierCalls) before(call *calls.Call, key string) []EarlierCall {
	e.mu.RLock()
	defer e.mu.RUnlock()
	return slices.DeleteFunc(slices.Clone(e.byKey[key]), func(e EarlierCall) bool {
		return e.ID == call.ID || e.At.After(call.StartedAt) || call.StartedAt.Sub(e.At) > earlierWithin
	})
}

// note takes a call each time it changes, since a late record may give it another number, and a call taker another address.
func (e *earlierCalls) note(call *calls.Call) {
	if call.Live() || call.Kind != calls.Emergency {
		return
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.byKey == nil {
		e.byKey, e.keysOf = map[string][]EarlierCall{}, map[calls.CallID][2]string{}
	}
	if _, known := e.keysOf[call.ID]; !known {
		e.order = append(e.order, call.ID)
	}
	e.forget(call.ID)
	number := callerNumber(call)
	address, site := siteOf(call)
	e.keysOf[call.ID] = [2]string{number, site}
	noted := EarlierCall{
		ID: call.ID, At: call.StartedAt, Abandoned: call.AnsweredAt.IsZero(), Position: call.Position, Address: address, Number: number, Type: call.Type,
		TTY: call.TTY.Detected != "" && !call.TTY.WholeMessages(), Texted: call.TTY.WholeMessages(),
	}
	for _, key := range e.keysOf[call.ID] {
		if key != "" {
			list := append(slices.Clone(e.byKey[key]), noted)
			slices.SortFunc(list, func(a, b EarlierCall) int { return b.At.Compare(a.At) })
			e.byKey[key] = list[:min(len(list), MaxEarlier)]
		}
	}
	if len(e.order) > maxRemembered {
		e.forget(e.order[0])
		e.order = e.order[1:]
	}
}

func (e *earlierCalls) forget(id calls.CallID) {
	for _, key := range e.keysOf[id] {
		if e.byKey[key] = slices.DeleteFunc(e.byKey[key], func(c EarlierCall) bool { return c.ID == id }); len(e.byKey[key]) == 0 {
			delete(e.byKey, key)
		}
	}
	delete(e.keysOf, id)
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
