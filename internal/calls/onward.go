package calls

import (
	"strings"
	"time"
)

// DivertPatience is how long night service and overflow wait for ALI, so that the address goes with the call.
const DivertPatience = 3 * time.Second

// AwaitsALI is how much longer a new call's record is worth waiting for before the call is sent on. It rings here meanwhile.
func (c *Call) AwaitsALI(now time.Time) time.Duration {
	if !c.Locating() || c.Data.Locates() {
		return 0
	}
	return max(0, DivertPatience-now.Sub(c.StartedAt))
}

// DialNow ends the wait of a party that is not yet dialed.
type DialNow struct {
	Call  CallID
	Party int
}

func (d DialNow) decide(f *Floor, _ time.Time) ([]Event, error) {
	call, err := f.live(d.Call)
	if err != nil || d.Party >= len(call.Parties) || call.Parties[d.Party].State != PartyDialing {
		return nil, err
	}
	return []Event{PartyChanged{About: call.about(), Party: d.Party, State: PartyDialing}}, nil
}

// LocationLeftOut reports that a party could be reached only without the caller's location.
type LocationLeftOut struct {
	Call  CallID
	Party int
}

func (l LocationLeftOut) decide(f *Floor, _ time.Time) ([]Event, error) {
	call, err := f.live(l.Call)
	if err != nil || l.Party >= len(call.Parties) {
		return nil, err
	}
	party := call.Parties[l.Party]
	if party.State != PartyDialing && party.State != PartyRinging {
		return nil, nil
	}
	const reason = "did not get the location. Tell them where the caller is"
	return []Event{PartyChanged{About: call.about(), Party: l.Party, State: party.State, Reason: reason, Notice: party.Name() + " " + reason}}, nil
}

// SameNumber reports whether two numbers reach one place, whatever is keyed after the answer.
func SameNumber(a, b string) bool {
	a, _, _ = strings.Cut(a, ",")
	b, _, _ = strings.Cut(b, ",")
	return a != "" && national(a) == national(b)
}
