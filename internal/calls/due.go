package calls

import "time"

const (
	// fileAfter is how long an ended call stays on the floor after its last event, for a late ALI record.
	fileAfter = time.Minute
	// crowded is a floor so full that every change is slow. It keeps only the ended calls that still await a record.
	crowded = 500
)

// Tick lets time pass.
type Tick struct{}

func (Tick) decide(*Floor, time.Time) ([]Event, error) { return nil, nil }

// due gives the next events that follow from the state and the time alone. It
// returns one rule's events at a time, so that each rule sees the last one's effect.
func (f *Floor) due(now time.Time) []Event {
	for _, desk := range f.Staffed() {
		if events := f.deskDue(desk, now); events != nil {
			return events
		}
	}
	if overdue := f.Select(func(c *Call) bool { return f.callDue(c, now) != nil }); len(overdue) > 0 {
		return f.callDue(overdue[0], now)
	}
	return f.distribute()
}

func (f *Floor) deskDue(desk *Desk, now time.Time) []Event {
	if events := f.lostConsoleDue(desk, now); events != nil {
		return events
	}
	if events := f.wrapUpDue(desk, now); events != nil {
		return events
	}
	return f.followDue(desk)
}

func (f *Floor) callDue(call *Call, now time.Time) []Event {
	switch {
	case call.State == Ended:
		return f.fileDue(call, now)
	case call.State == Held && now.Sub(call.Since) >= f.rules.HoldRecall:
		return []Event{RangAgain{About{call.ID, call.Position}, "Held too long by position " + call.Position.String()}}
	}
	if events := f.invitationDue(call, now); events != nil {
		return events
	}
	if events := f.offerDue(call, now); events != nil {
		return events
	}
	if events := f.lookupDue(call, now); events != nil {
		return events
	}
	return f.waitingDue(call, now)
}

func (f *Floor) fileDue(call *Call, now time.Time) []Event {
	keep := fileAfter
	if call.Refused || len(f.Calls) > crowded && call.ALI.Status == ALIFound && !call.Rebidding {
		keep = time.Second // a surge must not crowd the floor
	}
	if call.Callback.Open || now.Sub(call.ChangedAt) < keep {
		return nil
	}
	for _, desk := range f.Desks {
		if desk.Screen == call.ID {
			return nil
		}
	}
	return []Event{Filed{About: call.about()}}
}

// Filed is an ended call leaving the floor. From then on it is only in the history.
type Filed struct {
	About
	private
}

func (e Filed) apply(f *Floor, _ time.Time) { delete(f.Calls, e.Call) }
