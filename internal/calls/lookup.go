package calls

import (
	"cmp"
	"reflect"
	"slices"
	"time"
)

// keyReuseAfter is how soon after a call the carrier may give its pANI to another caller.
const keyReuseAfter = 10 * time.Second

// LookupRules are the settings for asking ALI.
type LookupRules struct {
	HasALI bool
}

// Lookup is what ALI has said about a call.
type Lookup struct {
	ALI        ALI       `json:"ali,omitzero"`
	ALIAt      time.Time `json:"ali_at,omitzero"`
	Rebidding  bool      `json:"rebidding,omitempty"`
	RebidFault string    `json:"rebid_fault,omitempty"` // why ALI is older than the last rebid
	// Fixes are the positions that ALI has given, oldest first.
	Fixes []Fix `json:"fixes,omitempty"`
}

// Fix is a position and when it was first reported.
type Fix struct {
	Location
	At time.Time `json:"at"`
}

// maxFixes bounds a call's trail: 20 minutes of a moving caller at the usual pace.
const maxFixes = 40

// addFix keeps the first fix, which is where the call began, and the newest.
func (l *Lookup) addFix(fix *Location, at time.Time) {
	if fix == nil || len(l.Fixes) > 0 && reflect.DeepEqual(l.Fixes[len(l.Fixes)-1].Location, *fix) {
		return
	}
	l.Fixes = append(slices.Clone(l.Fixes), Fix{*fix, at})
	if len(l.Fixes) > maxFixes {
		l.Fixes = slices.Delete(l.Fixes, 1, 2)
	}
}

// Location is the best fix on the caller, or nil. One sent with the call is
// the device's own, so it outranks ALI's until ALI shows the caller moving.
// A tower's position is given only when there is nothing else.
func (c *Call) Location() *Location {
	if c.Data.Location != nil && len(c.Fixes) < 2 {
		return c.Data.Location
	}
	if len(c.Fixes) > 0 {
		return &c.Fixes[len(c.Fixes)-1].Location
	}
	return c.ALI.Fix()
}

var lookupEvents = map[string]Event{
	"ali_requested": ALIRequested{},
	"ali_received":  ALIReceived{},
}

func (f *Floor) lookupDue(*Call, time.Time) []Event { return nil }

func narrateLookup(event Event) string {
	switch e := event.(type) {
	case ALIRequested:
		return either(e.Repeat, "ALI asked again", "ALI asked")
	case ALIReceived:
		return "ALI: " + cmp.Or(e.ALI.Trouble(), e.ALI.Address(), "a record with no address")
	}
	return ""
}

// Rebid asks the ALI database again.
type Rebid struct{ Call CallID }

func (r Rebid) act(f *Floor, by *Desk, _ time.Time) ([]Event, error) {
	call := f.Calls[r.Call]
	switch {
	case call == nil:
		return nil, ErrCallEnded
	case !f.rules.HasALI:
		return nil, refuse(WrongState, "This centre has no ALI database.")
	case call.Kind != Emergency:
		return nil, refuse(WrongState, "ALI can be asked only about a 9-1-1 call.")
	}
	about := About{call.ID, by.Position}
	if !call.PartOf(by.Position).Speaks() && by.On == call.ID {
		about.Position = 0 // a monitor leaves no trace
	}
	return []Event{ALIRequested{about, true}}, nil
}

// RetryALI reports that a link is back, so that calls with no answer are asked about again.
type RetryALI struct{}

func (RetryALI) decide(f *Floor, _ time.Time) ([]Event, error) {
	var events []Event
	for _, call := range f.Select(func(c *Call) bool {
		return c.ALI.Status == ALIFailed && !c.Rebidding && (c.Live() || c.Callback.Open)
	}) {
		events = append(events, ALIRequested{call.about(), true})
	}
	return events, nil
}

// ALIAnswer reports the outcome of a request.
type ALIAnswer struct {
	Call CallID
	ALI  ALI
}

func (a ALIAnswer) decide(f *Floor, now time.Time) ([]Event, error) {
	call := f.Calls[a.Call]
	if call == nil {
		return nil, ErrCallEnded
	}
	record := a.ALI
	keyMayBeReused := !call.Live() && now.Sub(call.Since) > keyReuseAfter
	if record.Status == ALIFound && keyMayBeReused && record.Callback != call.Number {
		record = ALI{Status: ALINotFound, Fault: "The call ended too long ago: the record may be another caller's."}
	}
	return []Event{ALIReceived{call.about(), record}}, nil
}

// ALIRequested is a request going to the ALI database.
type ALIRequested struct {
	About
	Repeat bool `json:"repeat"`
}

func (e ALIRequested) apply(f *Floor, _ time.Time) {
	call := f.editCall(e.Call)
	call.Rebidding = e.Repeat
	if call.ALI.Status != ALIFound {
		call.ALI = ALI{Status: ALIPending}
	}
}

// ALIReceived is the outcome of a request.
type ALIReceived struct {
	About
	ALI ALI `json:"ali"`
}

func (e ALIReceived) apply(f *Floor, at time.Time) {
	call := f.editCall(e.Call)
	call.Rebidding, call.RebidFault = false, ""
	if call.ALI.Status == ALIFound && e.ALI.Status != ALIFound {
		// A failed rebid must not take away the address that help is being sent to.
		call.RebidFault = e.ALI.Trouble()
		return
	}
	call.ALI, call.ALIAt = e.ALI, at
	if !e.ALI.IsTower() {
		call.addFix(e.ALI.Fix(), at)
	}
}

// Trouble says why a record has no address, or "" if it has one or is still awaited.
func (a ALI) Trouble() string {
	switch {
	case a.Fault != "":
		return a.Fault
	case a.Status == ALINotFound:
		return "No record found."
	case a.Status == ALIFailed:
		return "The ALI database did not answer."
	}
	return ""
}
