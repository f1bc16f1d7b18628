package views

import (
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestASelectiveKeyNamesItsAgency(t *testing.T) {
	for _, c := range []struct {
		index       int
		label, want string
	}{
		{0, "Police · MILLBROOK PD", "Police · Millbrook PD"},
		{1, "Fire · McAdam FIRE", "Fire · McAdam FIRE"},
		{2, "EMS", "EMS"},
		{3, "Other 1 · USCG", "USCG"},
		{4, "Other 2 · NORTH PSAP", "North PSAP"},
		{5, "Other 3", "Other 3"},
	} {
		if got := selectiveLabel(c.index, calls.Destination{Label: c.label}); got != c.want {
			t.Errorf("%q became %q, want %q", c.label, got, c.want)
		}
	}
}

func TestAnEarlierCallBeforeMidnightWasYesterday(t *testing.T) {
	now := time.Date(2026, 3, 2, 4, 0, 0, 0, time.Local)
	for ago, want := range map[time.Duration]string{time.Hour: "at 03:00", 5 * time.Hour: "yesterday at 23:00"} {
		if got := recently(now.Add(-ago), now); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAPartyIsShownAsDialingThoughStoredOtherwise(t *testing.T) {
	party := calls.Party{Destination: calls.Destination{Label: "Fire"}, Via: calls.ByBridge, State: calls.PartyDialing}
	call := &calls.Call{Parties: []calls.Party{{}, party}}
	if got := partyWords(call, party); got != "dialing" {
		t.Errorf("the console says %q", got)
	}
	rows := timeline(call, []calls.Entry{{Event: calls.PartyChanged{Party: 1, State: party.State}}})
	if len(rows) != 1 || rows[0].what != "Fire: dialing" {
		t.Errorf("the timeline says %v", rows)
	}
}
