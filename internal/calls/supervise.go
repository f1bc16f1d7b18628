package calls

import "time"

// Monitor lets a supervisor listen to a call unheard.
type Monitor struct{ Call CallID }

func (m Monitor) act(f *Floor, by *Desk, _ time.Time) ([]Event, error) {
	if by.Role != Supervisor {
		return nil, ErrSupervisorsOnly
	}
	call, err := f.live(m.Call)
	if err != nil {
		return nil, err
	}
	if f.Speaking(by) != nil || call.PartOf(by.Position).Speaks() {
		return nil, ErrOnCall
	}
	events := append(unfollow(by), f.stepAway(by, nil)...)
	return append(events, MonitorStarted{About: About{call.ID, by.Position}}), nil
}

// Follow monitors a position from call to call. Position zero stops following.
type Follow struct{ Position Position }

func (w Follow) act(f *Floor, by *Desk, _ time.Time) ([]Event, error) {
	switch {
	case by.Role != Supervisor:
		return nil, ErrSupervisorsOnly
	case w.Position == by.Position:
		return nil, refuse(BadInput, "You cannot follow your own position.")
	case w.Position != 0 && f.Desks[w.Position] == nil:
		return nil, refuse(WrongState, "Nobody is signed in at position %s.", w.Position)
	}
	events := []Event{Followed{About: About{Position: by.Position}, Target: w.Position}}
	if f.Speaking(by) == nil {
		events = append(events, f.stepAway(by, nil)...)
	}
	return events, nil
}

func unfollow(desk *Desk) []Event {
	if desk.Following == 0 {
		return nil
	}
	return []Event{Followed{About: About{Position: desk.Position}}}
}

// followDue moves a following supervisor to the call that their position is now on.
func (f *Floor) followDue(desk *Desk) []Event {
	if desk.Following == 0 || f.Busy(desk) {
		return nil
	}
	target := f.Desks[desk.Following]
	if target == nil {
		return unfollow(desk)
	}
	call := f.Attending(target)
	if call == nil {
		return f.stepAway(desk, nil)
	}
	if call.ID == desk.On {
		return nil
	}
	return append(f.stepAway(desk, nil), MonitorStarted{About: About{call.ID, desk.Position}})
}

// Whisper lets a monitoring supervisor speak to the call taker alone.
type Whisper struct {
	Call CallID
	On   bool
}

func (w Whisper) act(f *Floor, by *Desk, _ time.Time) ([]Event, error) {
	if by.Role != Supervisor {
		return nil, ErrSupervisorsOnly
	}
	call, err := f.live(w.Call)
	if err != nil {
		return nil, err
	}
	if part := call.PartOf(by.Position); part == "" || part.Speaks() {
		return nil, refuse(WrongState, "Monitor the call first.")
	}
	return []Event{WhisperChanged{About: About{call.ID, by.Position}, On: w.On}}, nil
}

// TakeOver gives a call to a supervisor, and takes its call taker off it.
type TakeOver struct{ Call CallID }

func (t TakeOver) act(f *Floor, by *Desk, _ time.Time) ([]Event, error) {
	if by.Role != Supervisor {
		return nil, ErrSupervisorsOnly
	}
	call, err := f.live(t.Call)
	if err != nil {
		return nil, err
	}
	if call.State != Talking || call.Position == by.Position {
		return nil, refuse(WrongState, "No other position has that call.")
	}
	return append(f.stepAway(by, call), TookOver{About{call.ID, by.Position}, call.Position}), nil
}

// MonitorStarted is a supervisor starting to listen.
type MonitorStarted struct {
	About
	private
}

func (e MonitorStarted) apply(f *Floor, _ time.Time) {
	f.seat(f.editCall(e.Call), e.Position, Monitoring)
}

// MonitorEnded is a supervisor ceasing to listen.
type MonitorEnded struct {
	About
	private
}

func (e MonitorEnded) apply(f *Floor, at time.Time) { f.unseat(f.editCall(e.Call), e.Position, at) }

// WhisperChanged is a monitoring supervisor opening or closing their microphone to the call taker.
type WhisperChanged struct {
	About
	private
	On bool `json:"on"`
}

func (e WhisperChanged) apply(f *Floor, _ time.Time) {
	part := Monitoring
	if e.On {
		part = Whispering
	}
	f.seat(f.editCall(e.Call), e.Position, part)
}

// Followed is a supervisor choosing a position to follow, or none.
type Followed struct {
	About
	private
	Target Position `json:"target"`
}

func (e Followed) apply(f *Floor, _ time.Time) { f.editDesk(e.Position).Following = e.Target }

// TookOver is a supervisor replacing a call's owner.
type TookOver struct {
	About
	From Position `json:"from"`
}

func (e TookOver) apply(f *Floor, at time.Time) {
	call := f.editCall(e.Call)
	f.unseat(call, e.From, at)
	f.editDesk(e.From).Notice = "A supervisor at position " + e.Position.String() + " has taken over your call."
	f.seat(call, e.Position, Owner)
}
