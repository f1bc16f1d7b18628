package ali

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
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

func learnt(t failer) *Format {
	t.Helper()
	f, err := Learn("Carrier", carrier("418", "ELM ST", "BARRE"), carrierMarks())
	if err != nil {
		t.Fatalf("%v", err)
	}
	return f
}

func TestALearntFormatReadsValuesOfAnyLength(t *testing.T) {
	f := learnt(t)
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

func TestALearntFormatShowsOtherLayoutsRaw(t *testing.T) {
	good := carrier("418", "ELM ST", "BARRE")
	for name, text := range map[string]string{
		"30W":               residence(home, "ELM ST"),
		"an extra line":     strings.Replace(good, "RESD\r", "RESD\rRIVERA, DANA\r", 1),
		"a missing line":    strings.Replace(good, "     418 ELM ST\r", "", 1),
		"a number too long": carrier("123456789", "ELM ST", "BARRE"),
		"a town too long":   carrier("418", "ELM ST", strings.Repeat("A", 21)),
	} {
		if got := learnt(t).Parse(text); got.Fault == "" || got.Address() != "" || got.Raw != text {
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
		"no field named":        {number, {"colour", 2, 0, 4, ""}},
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

const labelled = "\r(802) 555-0100 WPH2 04/12 09:30\rMALCOLM X WIRELESS\r      1200\rN  AVENUE Y\r\rMILLBROOK                    VT" +
	"\rP#802-555-0100 ALT#802-555-0177\rLEC EXMPL      ESN 00217\rX -072.575386  Y +44.260110\rCF 90%  UNC 40\rZ 210.5 ZUNC 3\rPD\rFD\rEMS"

func TestTheLabelledFormat(t *testing.T) {
	got := formatXY().Parse(labelled)
	if got.Fault != "" || got.Address() != "1200 N AVENUE Y" || got.Name != "MALCOLM X WIRELESS" || got.Callback != "8025550177" ||
		got.ESN != "00217" || got.Company != "EXMPL" || got.EMS != "EMS" {
		t.Fatalf("%+v", got)
	}
	equal(t, []float64{*got.Lat, *got.Lon, *got.UncertaintyM, *got.Confidence, *got.AltitudeM, *got.AltitudeUncertaintyM},
		[]float64{44.26011, -72.575386, 40, 90, 210.5, 3})
	for _, blank := range []string{"X              Y", "X 0.000000  Y 0.000000", "X 072.575386  Y 44.260110"} {
		if got := formatXY().Parse(strings.Replace(labelled, "X -072.575386  Y +44.260110", blank, 1)); got.Fault != "" || got.Fix() != nil {
			t.Errorf("%q: %+v", blank, got)
		}
	}
	if formatXY().Parse(residence(home, "ELM ST")).Fault == "" || format30W().Parse(labelled).Fault == "" {
		t.Error("one built-in format fits the other's record")
	}
}

func TestAComposedRecordReadsBackWholeOrSaysSo(t *testing.T) {
	formats := append(BuiltIn(), learnt(t))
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

func TestAutomaticRebidsYield(t *testing.T) {
	w := newWorld(t, Options{})
	automatic := func(call, number string) Request {
		r := repeat(wireline(call, number))
		r.Automatic = true
		return r
	}
	pos := w.taken(wireline("new", home))
	w.ask(automatic("first", "8025550150"))
	w.ask(automatic("second", "8025550151"))
	record := found(pos, residence(home, "ELM ST"))
	for _, b := range []byte(record[:len(record)-1]) { // 1200 bit/s
		w.say(linkA, string([]byte{b}))
		w.wait(time.Second / 120)
	}
	if sent := w.requests(linkA); len(sent) != 1 {
		t.Fatalf("a rebid went while a new call's record was awaited: %q", sent)
	}
	w.say(linkA, "\x03")
	w.ack()
	w.ask(wireline("newer", neighbour))
	w.ack()
	var numbers []string
	for _, request := range w.requests(linkA) {
		numbers = append(numbers, request[:10])
	}
	equal(t, numbers, []string{home, "8025550150", neighbour})
}
