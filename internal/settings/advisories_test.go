package settings

import (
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
