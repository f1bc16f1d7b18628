package calls

import "time"

// invitationTimeout is how long a colleague's position rings.
const invitationTimeout = 20 * time.Second

// Invitation is a call ringing at one colleague's position while the caller stays with the first.
type Invitation struct {
	From     Position  `json:"from"`
	To       Position  `json:"to"`
	HandOver bool      `json:"hand_over"` // the first position leaves when the colleague answers
	At       time.Time `json:"at"`
}

// Invite asks another position to join a call or to take it over.
type Invite struct {
	Call     CallID
	To       Position
	HandOver bool
}

func (i Invite) act(f *Floor, by *Desk, _ time.Time) ([]Event, error) {
	call, err := f.spokenOn(i.Call, by)
	switch {
	case err != nil:
		return nil, err
	case f.Desks[i.To] == nil:
		return nil, refuse(WrongState, "Nobody is signed in at position %s.", i.To)
	case call.PartOf(i.To).Speaks():
		return nil, refuse(WrongState, "Position %s is already on this call.", i.To)
	case call.Invitation.To != 0:
		return nil, refuse(WrongState, "Position %s is still ringing. Drop it first.", call.Invitation.To)
	}
	return []Event{Invited{About{call.ID, by.Position}, i.To, i.HandOver}}, nil
}

// Invitations lists the calls that colleagues have sent to a position.
func (f *Floor) Invitations(position Position) []*Call {
	return f.Select(func(c *Call) bool { return position != 0 && c.Invitation.To == position })
}

func (f *Floor) acceptInvitation(call *Call, by *Desk) []Event {
	events := append(f.stepAway(by, call), PositionJoined{About{call.ID, by.Position}})
	if from := call.Invitation.From; call.Invitation.HandOver && call.PartOf(from).Speaks() {
		events = append(events, Left{About{call.ID, from}, "Handed over to position " + by.Position.String() + "."})
	}
	return events
}

func (f *Floor) invitationDue(call *Call, now time.Time) []Event {
	to := call.Invitation.To
	if to == 0 || f.Desks[to] != nil && now.Sub(call.Invitation.At) < invitationTimeout {
		return nil
	}
	return []Event{InvitationEnded{call.about(), "Position " + to.String() + ": no answer"}}
}

// Barge joins any call, with no action by whoever is on it.
type Barge struct{ Call CallID }

func (b Barge) act(f *Floor, by *Desk, _ time.Time) ([]Event, error) {
	call, err := f.live(b.Call)
	switch {
	case err != nil:
		return nil, err
	case call.State == Ringing:
		return nil, refuse(WrongState, "That call is ringing. Answer it instead.")
	case call.PartOf(by.Position).Speaks():
		return nil, refuse(WrongState, "You are already on that call.")
	}
	return append(f.stepAway(by, call), Barged{About{call.ID, by.Position}}), nil
}

// Invited is a call starting to ring at a colleague's position.
type Invited struct {
	About
	To       Position `json:"to"`
	HandOver bool     `json:"hand_over"`
}

func (e Invited) apply(f *Floor, at time.Time) {
	call := f.editCall(e.Call)
	call.Invitation, call.Notice = Invitation{e.Position, e.To, e.HandOver, at}, ""
}

// InvitationEnded is an invitation being withdrawn or missed.
type InvitationEnded struct {
	About
	Notice string `json:"notice,omitempty"`
}

func (e InvitationEnded) apply(f *Floor, _ time.Time) {
	call := f.editCall(e.Call)
	call.Invitation, call.Notice = Invitation{}, e.Notice
}

// PositionJoined is a colleague accepting an invitation.
type PositionJoined struct{ About }

func (e PositionJoined) apply(f *Floor, at time.Time) {
	if f.Calls[e.Call].State != Talking {
		Answered{About: e.About}.apply(f, at)
		return
	}
	f.seat(f.editCall(e.Call), e.Position, Joined)
}

// Barged is a position joining a call uninvited.
type Barged struct{ About }

func (e Barged) apply(f *Floor, at time.Time) { PositionJoined(e).apply(f, at) }
