package ali

import (
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestAComposedRecordReadsBackWholeOrSaysSo(t *testing.T) {
	formats := append(BuiltIn(), learned(t))
	rapid.Check(t, func(t *rapid.T) {
		want := calls.ALI{
			Number: home, Community: "MILLBROOK", State: "VT",
			HouseNumber: rapid.StringMatching(`[1-9]\d{0,11}`).Draw(t, "house"),
			Street:      rapid.StringMatching(`(N )?[A-Z]{3,12}( [A-Z]{2,9}){0,6}`).Draw(t, "street"),
			Name:        rapid.String().Draw(t, "name"),
			Lat:         new(float64(rapid.IntRange(1, 89e3).Draw(t, "lat")) / 1e3), Lon: new(float64(rapid.IntRange(-179e3, -1).Draw(t, "lon")) / 1e3),
		}
		f := rapid.SampledFrom(formats).Draw(t, "format")
		got := f.Parse(f.Compose(want, time.Now()))
		short := len(want.HouseNumber) <= 8 && len(want.Street) <= 22
		if got.Fault != "" || got.Number != home || got.Address() != want.Address() && (short || got.Address() != noRoom) {
			t.Fatalf("%s: %+v", f.Name, got)
		}
		if got.Lat == nil || *got.Lat != *want.Lat || *got.Lon != *want.Lon {
			t.Fatalf("%s: %q", f.Name, got.Raw)
		}
	})
}

func TestAComposedFlatOrTownIsNeverCutShort(t *testing.T) {
	for _, c := range []struct{ location, community, wantLocation, wantCommunity string }{
		{"Floor 2, Unit 512", "Millbrook", "FLOOR 2, UNIT 512", "MILLBROOK"},
		{"Floor 2, Apartment 512", "Millbrook", "FL 2, APT 512", "MILLBROOK"},
		{"Maple Court, East Wing, Apartment 4B", "Millbrook", "APT 4B " + noRoom, "MILLBROOK"},
		{"Maple Court, East Wing, Apartment 5120-B", "Millbrook", "APT 5120-B +MORE", "MILLBROOK"},
		{"Northbound, Milepost 52.4", "Millbrook", "NB, MP 52.4", "MILLBROOK"},
		{"Behind the old grain elevator", "Millbrook", noRoom, "MILLBROOK"},
		{"", "Old Mill Quarter, Millbrook Junction", "", noRoom},
	} {
		f := format30W()
		got := f.Parse(f.Compose(calls.ALI{Number: home, HouseNumber: "27", Street: "Elm St", Location: c.location, Community: c.community}, time.Now()))
		equal(t, []string{got.Address(), got.Location, got.Community}, []string{"27 ELM ST", c.wantLocation, c.wantCommunity})
	}
}
