package location

import (
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestEarlierCallsAtAnAddressGoByWhereHelpWasNeeded(t *testing.T) {
	noon := time.Date(2026, 1, 5, 12, 0, 0, 0, time.UTC)
	call := func(id calls.CallID, hoursAgo time.Duration, class, town, reported string) *calls.Call {
		c := &calls.Call{ID: id, Kind: calls.Emergency, State: calls.Ended, StartedAt: noon.Add(-hoursAgo * time.Hour)}
		c.ALI = calls.ALI{Status: calls.ALIFound, Class: class, HouseNumber: "22", Street: "MILL ST", Community: town}
		if reported != "" {
			c.Reported = &calls.Reported{Spot: calls.Spot{Address: reported}}
		}
		return c
	}
	var l Locator
	for _, earlier := range []*calls.Call{
		call("yesterday", 25, "RESD", "MILLBROOK", ""), call("landline", 3, "RESD", "MILLBROOK", ""), call("another town", 3, "RESD", "ALDER", ""),
		call("a tower", 2, "WPH2", "MILLBROOK", ""), call("mobile", 1, "WPH2", "ALDER", "22 Mill Street, Millbrook, VT"),
		call("put right", 1, "RESD", "MILLBROOK", ""), call("put right", 1, "RESD", "MILLBROOK", "9 Ferry Ln"),
	} {
		l.earlier.note(earlier)
	}
	if got := l.EarlierAtAddress(call("now", 0, "RESD", "MILLBROOK", "")); len(got) != 2 || got[0].ID != "mobile" || got[1].ID != "landline" {
		t.Errorf("got %+v", got)
	}
	if got := l.EarlierAtAddress(call("now", 0, "WPH2", "ALDER", "Apt 3, 22 mill str millbrook vt 05601")); len(got) != 2 {
		t.Errorf("the address as it was typed found %+v", got)
	}
	if got := l.EarlierAtAddress(call("now", 0, "WPH2", "MILLBROOK", "")); len(got) != 0 {
		t.Errorf("a tower's address found %+v", got)
	}
}
