package pidf

import (
	"reflect"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/calls"
	"pgregory.net/rapid"
)

func onFile(class string) *calls.Call {
	call := &calls.Call{ANI: calls.ANI{Number: "8025550142", Status: calls.ANIOK}}
	call.ALI = calls.ALI{
		Status: calls.ALIFound, Class: class, Name: "RIVERA, DANA", HouseNumber: "418", Street: "N ORCHARD HILL RD", Location: "APT 3",
		Community: "MILLBROOK", State: "VT", ESN: "00217", Lat: new(44.26011), Lon: new(-72.575386), UncertaintyM: new(25.0),
	}
	call.ALI.VerifyLocation = !call.ALI.IsFixedLine()
	return call
}

// nextCenter is what another center makes of a transfer, and the comments that it shows.
func nextCenter(call *calls.Call, came ...Part) (data Result, comments string) {
	locations, blocks := Onward(call, came)
	data = Read(append(locations, blocks...), nil)
	for _, row := range data.Rows {
		if row.Label == "Comment" {
			comments += row.Value + "\n"
		}
	}
	return data, comments
}

func TestTheNextCenterGetsAnAddressOnlyIfItIsTheCallers(t *testing.T) {
	const address = "418 N ORCHARD HILL RD"
	endOffice, disputed, reported := onFile("RESD"), onFile("RESD"), onFile("WPH2")
	endOffice.Status = calls.ANIESCO
	disputed.ALIReports = []calls.ALIReport{{Kind: "address"}}
	reported.Reported = &calls.Reported{Spot: calls.Spot{Address: "61 Depot St", Lat: new(44.0), Lon: new(-72.0)}}
	for name, c := range map[string]struct {
		call                     *calls.Call
		address, method, comment string
		placed                   bool
	}{
		"a home":        {onFile("RESD"), address, "", "ALI record: Residence, RIVERA, DANA, ESN 00217", true},
		"VoIP":          {onFile("VOIP"), address, "", "Verify the location", true},
		"dispatchable":  {onFile("WDL2"), address, "", "Verify the location", true},
		"Phase II":      {onFile("WPH2"), "", "", "The cell tower, not the caller, is at " + address, true},
		"Phase I":       {onFile("WPH1"), "", "Cell", "The cell tower, not the caller", true},
		"any mobile":    {onFile("MOBL"), "", "", "The caller may be anywhere", true},
		"an end office": {endOffice, "", "", "", false},
		"marked wrong":  {disputed, "", "", "as wrong, so it is not sent as one: " + address, false},
		"reported":      {reported, "", "", "help is needed at: 61 Depot St (44.000000, -72.000000)", true},
		"no record":     {&calls.Call{}, "", "", "", false},
	} {
		data, comments := nextCenter(c.call)
		if data.Address() != c.address || !strings.Contains(comments, c.comment) || c.comment == "" && comments != "" || (data.Location != nil) != c.placed {
			t.Errorf("%s: got %+v with the comments %q", name, data, comments)
		} else if c.placed && (data.Location.Lat != 44.26011 || *data.Location.UncertaintyM != 25 || data.Location.Method != c.method) {
			t.Errorf("%s: the position is %+v", name, data.Location)
		}
	}
}

func TestALocationThatCameGoesOnUnchangedBehindWhatALIAdds(t *testing.T) {
	came := place{civic: calls.Civic{HouseNumber: "61", Street: "Depot St"}, fix: &calls.Location{Lat: 44.1, Lon: -72.1}}.write()
	call := onFile("WPH2")
	call.Data, call.Fixes = Read(came, nil), []calls.Fix{{Location: *call.ALI.Fix()}}
	if locations, _ := Onward(call, came); !reflect.DeepEqual(locations, came) {
		t.Errorf("sent %q", locations)
	}
	if data, _ := nextCenter(call); data.Address() != "61 Depot St" || data.Location.Lat != 44.1 {
		t.Errorf("written afresh, it is %+v", data)
	}
	call.Fixes = append(call.Fixes, calls.Fix{Location: calls.Location{Lat: 44.3, Lon: -72.3, Source: calls.SourceALI}})
	if data, _ := nextCenter(call, came...); data.Address() != "61 Depot St" || data.Location.Lat != 44.3 {
		t.Errorf("after a move, it is %+v", data)
	}

	came = place{fix: &calls.Location{Lat: 44.1, Lon: -72.1, Method: "Default"}}.write()
	if locations, _ := Onward(&calls.Call{Data: Read(came, nil)}, came); len(locations) > 0 {
		t.Errorf("a default location was sent: %q", locations)
	}
}

func TestWhatIsWrittenIsReadBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := func() string {
			return oneLine(rapid.StringOf(rapid.RuneFrom([]rune(`a1 <>&"']é`+"\x00\r\n"))).Draw(t, "text"))
		}
		maybe := func(least, most float64) *float64 {
			return rapid.Ptr(rapid.Float64Range(least, most), true).Draw(t, "figure")
		}
		civic := calls.Civic{HouseNumber: text(), Street: "A" + text(), Location: text(), Name: text(), Community: text(), State: text()}
		fix := &calls.Location{
			Lat: rapid.Float64Range(1, 90).Draw(t, "lat"), Lon: rapid.Float64Range(-180, 180).Draw(t, "lon"),
			UncertaintyM: maybe(1, 9000), AltitudeM: maybe(-90, 900), AltitudeUncertaintyM: maybe(0, 50), Confidence: maybe(1, 99),
		}
		p := place{civic: civic, fix: fix}
		got := Read(p.write(), nil)
		if len(got.Faults) > 0 || got.Civic != civic || got.Location.Lat != fix.Lat || got.Location.Lon != fix.Lon ||
			!reflect.DeepEqual(got.Location.UncertaintyM, fix.UncertaintyM) || !reflect.DeepEqual(got.Location.Confidence, fix.Confidence) ||
			!reflect.DeepEqual(got.Location.AltitudeM, fix.AltitudeM) && p.altitudeComment() == "" {
			t.Fatalf("%s was read as %+v, %+v", p.write()[0].Body, got, got.Location)
		}
	})
}
