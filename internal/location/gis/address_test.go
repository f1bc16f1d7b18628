package gis

import (
	"testing"

	"github.com/answerpoint/answerpoint/internal/location/postal"
)

func TestTheMapSaysWhichTypedAddressesItLacks(t *testing.T) {
	county := smallTown(t)
	for typed, want := range map[string]string{
		"418 N Orchard Hl Rd Apt 3": "has it", "3 Fifth Ave, Millbrook": "has it", "22A Main": "has it", "5 East St": "has it",
		"418 Orchard Hill Rd": "418 North Orchard Hill Road, Millbrook", "90 Main St, Alder": "90 Main Street, Millbrook", "91 Main St": "",
	} {
		got, lacking := county.Lacks(postal.Parse(typed))
		if !lacking {
			got = "has it"
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
	if _, lacking := new(County).Lacks(postal.Parse("91 Main St")); lacking {
		t.Error("a county with no address points doubts an address")
	}
}
