package settings

import (
	"fmt"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/internal/store"
)

// strips makes a layer of areas one degree wide, going east from 75° W.
func strips(t *testing.T, kind gis.Kind, properties ...string) *gis.Layer {
	t.Helper()
	var file string
	for index, own := range properties {
		file += fmt.Sprintf(`{"properties":{%s},"geometry":{"type":"Polygon","coordinates":[[[%d,44],[%d,44],[%[3]d,45],[%[2]d,45]]]}}`, own, index-75, index-74)
	}
	layer, _, err := gis.Read(kind, strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return layer
}

func TestTheMapSteersTheSelectiveKeys(t *testing.T) {
	db, err := store.Open(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	s, err := Load(t.Context(), db)
	if err != nil {
		t.Fatal(err)
	}
	s.ESNs.publish([]ESN{
		{Number: "001", Agencies: [SelectiveKeys]Agency{{"Town PD", "11"}, {"Town FD", "12"}}},
		{Number: "002", Agencies: [SelectiveKeys]Agency{{"Sheriff", "21"}, {"Rural FD", "22"}}},
		{Number: "003"},
	}, 1)
	s.UseCounty(s.County().
		With(gis.Zones, strips(t, gis.Zones, `"ESN":2`, `"ESN":9`, `"ESN":2`, `"ESN":2`, `"ESN":3`)).
		With(gis.Fire, strips(t, gis.Fire, `"DsplayName":"RURAL FD"`, `"DsplayName":"Unlisted FD","ServiceNum":"911"`,
			`"DsplayName":"Lake FD","ServiceURI":"tel:+1-802-555-0186"`, `"DsplayName":"Town PD","ServiceURN":"urn:emergency:service:responder.police"`)))

	const byESN = "Police · Town PD 11, Fire · Town FD 12"
	for _, c := range []struct {
		class  string
		lon    float64
		method calls.TransferMethod
		want   string
	}{
		{"WPH2", -74.5, calls.ByBridge, "Police · Sheriff 21, Fire · RURAL FD 22 []"},
		{"WPH2", -74.5, calls.ByHookflash, "Police · ALI PD 11, Fire · Town FD 12 []"},
		{"WPH1", -74.5, calls.ByBridge, byESN + " []"},
		{"RESD", -74.5, calls.ByBridge, byESN + " []"},
		{"WPH2", -73.5, calls.ByBridge, byESN + " [ESN 9 Unlisted FD]"},
		{"WPH2", -72.5, calls.ByBridge, "Police · Sheriff 21, Fire · Lake FD 8025550186 []"},
		{"WPH2", -71.5, calls.ByBridge, "Police · Sheriff 21, Fire · Rural FD 22 []"},
		{"WPH2", -70.5, calls.ByBridge, "Police , Fire  []"},
		{"WPH2", -60.5, calls.ByBridge, byESN + " []"},
	} {
		call := &calls.Call{Lookup: calls.Lookup{ALI: calls.ALI{Status: calls.ALIFound, Class: c.class, ESN: "1", Police: "ALI PD", Lat: new(44.5), Lon: &c.lon}}}
		police, _ := s.Resolve("*11", call, c.method)
		fire := s.Selective(call, c.method)[1]
		if got := fmt.Sprintf("%s %s, %s %s %v", police.Label, police.Number, fire.Label, fire.Number, s.Zoning(call).Unreachable); got != c.want {
			t.Errorf("%s at %v by %s: got %q, want %q", c.class, c.lon, c.method, got, c.want)
		}
	}
	if got := s.ESNs.Get()[0].Agencies[0].Name; got != "Town PD" {
		t.Errorf("the table was changed to %q", got)
	}
}
