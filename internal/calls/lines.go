package calls

import (
	"encoding/json"
	"time"
)

// Recovery is what the floor keeps so that calls outlive the process.
type Recovery struct {
	// Lines holds each SIP leg by name until its last message has gone, which may be after its call has ended.
	Lines map[string]*SavedLine `json:"lines,omitempty"`
}

// SavedLine is a saved SIP leg: a party's, a desk phone's, or with neither a call whose number is still being collected.
type SavedLine struct {
	Of    CallID   `json:"of,omitempty"`
	Party int      `json:"party,omitempty"`
	Phone Position `json:"phone,omitempty"`
	// Dialog is the trunks' own business. It holds SRTP keys.
	Dialog json.RawMessage `json:"dialog,omitempty"`
}

// LineKept is a leg being saved. It is its own command. The store empties one that a later event has superseded.
type LineKept struct {
	About
	private
	Name string    `json:"name,omitempty"`
	Line SavedLine `json:"line,omitzero"`
}

func (e LineKept) decide(*Floor, time.Time) ([]Event, error) { return []Event{e}, nil }

func (e LineKept) apply(f *Floor, _ time.Time) {
	if e.Name != "" {
		f.editLines()[e.Name] = new(e.Line)
	}
}

// LineClosed is a leg needing nothing more. It is its own command.
type LineClosed struct {
	About
	private
	Name string `json:"name"`
}

func (e LineClosed) decide(f *Floor, _ time.Time) ([]Event, error) {
	if _, kept := f.Lines[e.Name]; !kept {
		return nil, nil
	}
	return []Event{e}, nil
}

func (e LineClosed) apply(f *Floor, _ time.Time) { delete(f.editLines(), e.Name) }

// IsNews is false for the events that change nothing that anyone sees.
func IsNews(event Event) bool {
	switch event.(type) {
	case LineKept, LineClosed:
		return false
	}
	return true
}

// WithoutSecrets is an event as it may leave the server.
func WithoutSecrets(event Event) Event {
	if _, secret := event.(LineKept); secret {
		return LineKept{}
	}
	return event
}

// ArriveOnLine is an arrival and its leg in one commit, so that no crash leaves one without the other.
type ArriveOnLine struct {
	Arrive
	Line LineKept
}

func (a ArriveOnLine) decide(f *Floor, now time.Time) ([]Event, error) {
	events, err := a.Arrive.decide(f, now)
	if err != nil {
		return nil, err
	}
	if _, refused := events[0].(CallRefused); refused {
		return events, nil
	}
	return append(events, a.Line), nil
}

// TurnAway records a call that the trunks had to send back to the network.
type TurnAway struct {
	Call   CallID
	Group  string
	ANI    ANI
	Reason string
}

func (t TurnAway) decide(f *Floor, _ time.Time) ([]Event, error) {
	return []Event{CallRefused{About: About{Call: t.Call}, Kind: f.rules.group(t.Group).Kind, Group: t.Group, ANI: t.ANI, Reason: t.Reason}}, nil
}

const (
	// NoFlash is why a hookflash transfer ends that never reached the tandem.
	NoFlash            = "the gateway refused the hookflash"
	flashRefusedNotice = "The gateway refused the hookflash"
)

// FlashRefused is the gateway refusing a hookflash. It is its own command.
type FlashRefused struct{ About }

func (e FlashRefused) decide(f *Floor, _ time.Time) ([]Event, error) {
	call, err := f.live(e.Call)
	if err != nil {
		return nil, err
	}
	if index := call.networkParty(); index >= 0 && call.Parties[index].Via == ByHookflash && call.Parties[index].State == PartyDialling {
		return partyGone(call, index, NoFlash), nil
	}
	return []Event{e}, nil
}

func (e FlashRefused) apply(f *Floor, _ time.Time) { f.editCall(e.Call).Notice = flashRefusedNotice }
