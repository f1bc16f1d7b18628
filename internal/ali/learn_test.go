package ali

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func carrier(house, street, town string) string {
	return fmt.Sprintf("\r802-555-0142 RESD\r%8s %s\r%-20s VT\rESN=00217 LAT: 44.260110 LON: -72.575386", house, street, town)
}

func carrierMarks() []Mark {
	return []Mark{
		{"number", 1, 0, 12, ""}, {"class", 1, 13, 4, ""}, {"house_number", 2, 5, 3, ""}, {"street", 2, 9, 6, ""},
		{"community", 3, 0, 5, ""}, {"state", 3, 21, 2, ""}, {"esn", 4, 4, 5, ""}, {"lat", 4, 15, 9, "LAT"}, {"lon", 4, 30, 10, "LON"},
	}
}

func learned(t failer) *Format {
	t.Helper()
	f, err := Learn("Carrier", carrier("418", "ELM ST", "BARRE"), carrierMarks())
	if err != nil {
		t.Fatalf("%v", err)
	}
	return f
}

func TestALearnedFormatReadsValuesOfAnyLength(t *testing.T) {
	f := learned(t)
	rapid.Check(t, func(t *rapid.T) {
		house := rapid.StringMatching(`[1-9]\d{0,7}`).Draw(t, "house")
		street := rapid.StringMatching(`[A-Z]{1,12}( [A-Z]{1,9}){0,2}`).Draw(t, "street")
		town := rapid.StringMatching(`[A-Z]{1,20}`).Draw(t, "town")
		got := f.Parse(carrier(house, street, town))
		if got.Fault != "" || got.Address() != house+" "+street || got.Community != town || got.ESN != "00217" || *got.Lon != -72.575386 {
			t.Fatalf("%+v", got)
		}
	})
}

func TestALearnedFormatShowsOtherLayoutsRaw(t *testing.T) {
	good := carrier("418", "ELM ST", "BARRE")
	for name, text := range map[string]string{
		"30W":               residence(home, "ELM ST"),
		"an extra line":     strings.Replace(good, "RESD\r", "RESD\rRIVERA, DANA\r", 1),
		"a missing line":    strings.Replace(good, "     418 ELM ST\r", "", 1),
		"a number too long": carrier("123456789", "ELM ST", "BARRE"),
		"a town too long":   carrier("418", "ELM ST", strings.Repeat("A", 21)),
	} {
		if got := learned(t).Parse(text); got.Fault == "" || got.Address() != "" || got.Raw != text {
			t.Errorf("%s: %+v", name, got)
		}
	}
}

func TestAStreetThatWrapsIntoAnUnmarkedLineDoesNotFit(t *testing.T) {
	f, err := Learn("x", "802-555-0142\rELM ST\r\rBARRE", []Mark{{"number", 0, 0, 12, ""}, {"street", 1, 0, 6, ""}})
	if err != nil {
		t.Fatal(err)
	}
	if got := f.Parse("802-555-0142\rOLD STAGECOACH RD\rEXTENSION\rBARRE"); got.Fault == "" {
		t.Fatalf("half a street was read: %+v", got)
	}
}

func TestBadMarksAreNamed(t *testing.T) {
	number := Mark{"number", 1, 0, 12, ""}
	for want, marks := range map[string][]Mark{
		"mark the phone number": nil,
		"not ten digits":        {{"number", 1, 13, 4, ""}},
		"overlaps":              {number, {"class", 1, 11, 4, ""}},
		"outside":               {number, {"class", -1, 0, 4, ""}},
		"no field named":        {number, {"color", 2, 0, 4, ""}},
		"does not come just":    {number, {"lat", 4, 15, 9, "Y"}},
	} {
		if _, err := Learn("x", carrier("418", "ELM ST", "BARRE"), marks); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAnyMarksGiveAFormatOrAnError(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		marks := append(rapid.SliceOfN(rapid.Custom(func(t *rapid.T) Mark {
			place := rapid.IntRange(0, 45)
			return Mark{
				rapid.SampledFrom(fieldNames).Draw(t, "name"), rapid.IntRange(0, 6).Draw(t, "line"), place.Draw(t, "column"),
				place.Draw(t, "width"), rapid.SampledFrom([]string{"", "", "ESN=", "LAT", "É", " ", "="}).Draw(t, "label"),
			}
		}), 0, 3).Draw(t, "marks"), carrierMarks()[0])
		sample := carrier("418", "ÉLM ST", "BARRE")
		if f, err := Learn("x", sample, marks); err == nil {
			if got := f.Parse(sample); got.Number != home {
				t.Fatalf("the sample reads %+v", got)
			}
			f.Compose(f.Parse(sample), time.Now())
		}
	})
}
