package calls

import (
	"cmp"
	"slices"
	"time"
)

// SetReady says whether a position wants calls offered to it. It also ends wrap-up.
type SetReady struct{ Ready bool }

func (s SetReady) act(_ *Floor, by *Desk, _ time.Time) ([]Event, error) {
	readiness := NotReady
	if s.Ready {
		readiness = Ready
	}
	if readiness == by.Readiness {
		return nil, nil
	}
	return []Event{ReadinessChanged{About: About{Position: by.Position}, Readiness: readiness}}, nil
}

// Available reports whether a position could take a call this moment.
func (f *Floor) Available(desk *Desk) bool {
	if desk == nil || !f.isIdle(desk) {
		return false
	}
	for _, call := range f.Calls {
		if call.heldBy(desk.Position) {
			return false
		}
	}
	return true
}

// isIdle is Available, but for any call that the position has on hold.
func (f *Floor) isIdle(desk *Desk) bool {
	return desk.Readiness == Ready && f.CannotTalk(desk) == "" && !f.Busy(desk)
}

// RingsAt reports whether a call should sound at a position. A call that ACD
// has found nobody for rings everywhere.
func (c *Call) RingsAt(position Position) bool {
	return c.Invitation.To == position || c.State == Ringing && (c.OfferedTo == 0 || c.OfferedTo == position)
}

func (f *Floor) wrapUpDue(desk *Desk, now time.Time) []Event {
	about := About{Position: desk.Position}
	switch {
	case desk.Readiness == WrapUp && now.Sub(desk.Since) >= f.rules.WrapUp:
		return []Event{ReadinessChanged{About: about, Readiness: Ready}}
	case f.rules.ACD && f.rules.WrapUp > 0 && desk.AfterCall && f.Available(desk):
		return []Event{ReadinessChanged{About: about, Readiness: WrapUp}}
	}
	return nil
}

// offerDue takes back an offer that was missed or can no longer be taken up.
func (f *Floor) offerDue(call *Call, now time.Time) []Event {
	if call.OfferedTo == 0 {
		return nil
	}
	about := About{call.ID, call.OfferedTo}
	switch {
	case !f.rules.ACD, !f.Available(f.Desks[call.OfferedTo]):
		return []Event{OfferWithdrawn{about}}
	case now.Sub(call.OfferedAt) >= f.rules.OfferTimeout:
		missed := ReadinessChanged{About{Position: call.OfferedTo}, NotReady, "You missed a call, so you are now not ready."}
		return []Event{OfferWithdrawn{about}, missed}
	}
	return nil
}

// distribute offers the first unoffered call in the queue to the longest-idle position.
func (f *Floor) distribute() []Event {
	if !f.rules.ACD {
		return nil
	}
	var idle []*Desk
	for _, desk := range f.Desks {
		if f.isIdle(desk) {
			idle = append(idle, desk)
		}
	}
	if len(idle) == 0 {
		return nil
	}
	call, lastOffered, taken := f.surveyQueue()
	idle = slices.DeleteFunc(idle, func(desk *Desk) bool { return taken[desk.Position] })
	switch {
	case call == nil:
		return nil
	case len(idle) == 0 && lastOffered != nil && lastOffered.rank() > call.rank(): // 9-1-1 takes an admin line's turn
		return []Event{OfferWithdrawn{About{lastOffered.ID, lastOffered.OfferedTo}}}
	case len(idle) == 0:
		return nil
	}
	idlest := slices.MinFunc(idle, func(a, b *Desk) int { return cmp.Or(a.Since.Compare(b.Since), cmp.Compare(a.Position, b.Position)) })
	// Only a live headset is answered for: nobody may be near a desk phone.
	if f.rules.AutoAnswer && idlest.Headset {
		return f.answer(call, idlest, true)
	}
	return []Event{Offered{About{call.ID, idlest.Position}}}
}

// surveyQueue finds the first call that is offered to nobody, the last that is, and the positions with an offer or a held call.
func (f *Floor) surveyQueue() (next, lastOffered *Call, taken map[Position]bool) {
	taken = map[Position]bool{}
	for _, call := range f.Calls {
		switch {
		case call.State == Held:
			taken[call.Position] = true
		case call.State != Ringing:
		case call.OfferedTo != 0:
			taken[call.OfferedTo] = true
			if lastOffered == nil || byTurn(call, lastOffered) > 0 {
				lastOffered = call
			}
		case next == nil || byTurn(call, next) < 0:
			next = call
		}
	}
	return next, lastOffered, taken
}

// waitingDue starts the announcement, and sends a call to the night or
// overflow number. It goes on ringing here until one end answers.
func (f *Floor) waitingDue(call *Call, now time.Time) []Event {
	if call.State != Ringing || call.Voiceless() {
		return nil
	}
	waited := now.Sub(call.Since)
	if call.Kind == Emergency && !call.Announcing && waited >= f.rules.AnnounceAfter {
		return []Event{AnnouncementStarted{call.about()}}
	}
	if !call.AnsweredAt.IsZero() {
		return nil
	}
	divert := func(label, number string) []Event {
		party := Party{Destination: Destination{Label: label, Number: number}, Via: ByBridge, Diverted: true, State: PartyDialing}
		if number == "" || slices.ContainsFunc(call.Parties, func(p Party) bool { return p.Diverted && (p.Live() || p.Label == label) }) {
			return nil
		}
		return []Event{PartyAdded{call.about(), len(call.Parties), party}}
	}
	if f.NightService {
		if events := divert("Night service", f.rules.NightNumber); events != nil {
			return events
		}
	}
	if waited >= f.rules.OverflowAfter {
		return divert("Overflow", f.rules.OverflowNumber)
	}
	return nil
}

// SetNightService sends new calls to the night number, or stops doing so.
type SetNightService struct{ On bool }

func (s SetNightService) act(f *Floor, by *Desk, _ time.Time) ([]Event, error) {
	switch {
	case by.Role != Supervisor:
		return nil, ErrSupervisorsOnly
	case s.On && f.rules.NightNumber == "":
		return nil, refuse(WrongState, "No night service number is configured.")
	}
	return []Event{NightServiceChanged{About{Position: by.Position}, s.On}}, nil
}

// ReadinessChanged is a position becoming ready, not ready, or entering wrap-up.
type ReadinessChanged struct {
	About
	Readiness Readiness `json:"readiness"`
	Notice    string    `json:"notice,omitempty"`
}

func (e ReadinessChanged) apply(f *Floor, at time.Time) {
	desk := f.editDesk(e.Position)
	desk.Readiness, desk.Since, desk.AfterCall = e.Readiness, at, false
	if e.Readiness != WrapUp {
		desk.Notice = e.Notice
	}
}

// Offered is ACD ringing a call at one position.
type Offered struct{ About }

func (e Offered) apply(f *Floor, at time.Time) {
	call := f.editCall(e.Call)
	call.OfferedTo, call.OfferedAt = e.Position, at
}

// OfferWithdrawn is ACD taking a call back from a position.
type OfferWithdrawn struct{ About }

func (e OfferWithdrawn) apply(f *Floor, _ time.Time) {
	call := f.editCall(e.Call)
	call.OfferedTo, call.OfferedAt = 0, time.Time{}
}

// AnnouncementStarted is a waiting caller beginning to hear the announcement.
type AnnouncementStarted struct{ About }

func (e AnnouncementStarted) apply(f *Floor, _ time.Time) { f.editCall(e.Call).Announcing = true }

// NightServiceChanged is night service being switched on or off.
type NightServiceChanged struct {
	About
	On bool `json:"on"`
}

func (e NightServiceChanged) apply(f *Floor, _ time.Time) { f.NightService = e.On }
