package settings

import (
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestAnAdvisoryMatchesItsAddressHoweverItIsAbbreviated(t *testing.T) {
	s, _ := loadTwice(t)
	must(t, s.Advisories.Change(t.Context(), func([]Advisory, int64) ([]Advisory, error) {
		return []Advisory{{Address: "418 North Saint Mary's Hill Turnpike", Community: "Mount Fern", Text: "Dog"}}, nil
	}))
	for record, want := range map[calls.ALI]int{
		{Class: "RESD", HouseNumber: "418", Street: "N ST MARYS HL TPKE", Community: "MT FERN"}: 1,
		{Class: "RESD", HouseNumber: "418", Street: "S ST MARYS HL TPKE", Community: "MT FERN"}: 0,
		{Class: "RESD", HouseNumber: "418", Street: "N ST MARYS HL TPKE", Community: "BARRE"}:   0,
		{Class: "WPH2", HouseNumber: "418", Street: "N ST MARYS HL TPKE", Community: "MT FERN"}: 0,
	} {
		if got := s.AdvisoriesFor(&calls.Call{Lookup: calls.Lookup{ALI: record}}); len(got) != want {
			t.Errorf("%s %s, %s: got %v", record.Class, record.Address(), record.Community, got)
		}
	}
}

// The list is stored unchecked, as earlier versions stored it.
func TestAStoredAdvisoryAppearsHoweverItWasTyped(t *testing.T) {
	s, _ := loadTwice(t)
	call := &calls.Call{Lookup: calls.Lookup{ALI: calls.ALI{Class: "RESD", HouseNumber: "418", Street: "N OAK ST", Location: "APT 3", Community: "MILLBROOK", State: "VT"}}}
	for typed, want := range map[[2]string]string{
		{"418 N Oak St Apt 3"}: "(for APT 3) Dog", {"418 N Oak St #5"}: "(for #5) Dog", {"418 N Oak St, Millbrook"}: "Dog",
		{"418 N Oak St, Millbrook, VT 05601"}: "Dog", {"418 N Oak St", "Millbrook, VT"}: "Dog", {"418 N Oak St Millbrook", "Millbrook Vermont 05601"}: "Dog",
		{"418 North Oak", "Town of Millbrook"}: "Dog", {"416-420 N Oak St"}: "Dog", {"418 N Oak St", "VT"}: "Dog", {"418 N Oak St", "05601"}: "Dog",
		{"418 N Oak St, Alder"}: "", {"418 N Oak St", "Millbrook, NY"}: "", {"418 Oak St"}: "", {"417-419 N Oak St"}: "",
	} {
		advisory := Advisory{Address: typed[0], Community: typed[1], Text: "Dog"}
		must(t, advisory.CheckPlace())
		must(t, s.Advisories.Change(t.Context(), func([]Advisory, int64) ([]Advisory, error) { return []Advisory{advisory}, nil }))
		var got string
		for _, shown := range s.AdvisoriesFor(call) {
			got += shown.Text
		}
		if got != want {
			t.Errorf("%q, understood as %s: got %q, want %q", typed, advisory.Reach(), got, want)
		}
	}
}

func TestAnAdvisoryThatCouldNeverAppearIsRefused(t *testing.T) {
	for typed, want := range map[[2]string]string{
		{"N Oak St"}: "not a house number", {"418"}: "not a house number", {"Millbrook School"}: "not a house number", {"P.O. Box 12"}: "post office box",
		{"418 & 420 N Oak St"}: "more than one", {"418, 420 N Oak St"}: "more than one", {"418 Oak St, 9 Mill St"}: "more than one",
		{"418 Oak St, Alder", "Millbrook"}: "town once",
	} {
		if err := (Advisory{Address: typed[0], Community: typed[1]}).CheckPlace(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: %v", typed, err)
		}
	}
}
