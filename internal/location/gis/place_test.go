package gis

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
)

var center = Point{-72.575386, 44.26011}

// offset is a point some meters east and north of the center.
func offset(east, north float64) Point {
	return Point{center[0] + east/planeAt(center).east, center[1] + north/metersPerDegree}
}

func ring(east, north, side float64) []Point {
	return []Point{offset(east, north), offset(east+side, north), offset(east+side, north+side), offset(east, north+side), offset(east, north)}
}

func polygon(properties string, rings ...[]Point) string {
	coordinates, _ := json.Marshal(rings)
	return featureText("Polygon", string(coordinates), properties)
}

func square(east, north, side float64, properties string) string {
	return polygon(properties, ring(east, north, side))
}

func callAt(class string, east, north, uncertainty float64) *calls.Call {
	p := offset(east, north)
	return &calls.Call{Lookup: calls.Lookup{ALI: calls.ALI{Status: calls.ALIFound, Class: class, Lon: &p[0], Lat: &p[1], UncertaintyM: &uncertainty}}}
}

func TestAnAddressIsPlacedOnlyWhenThereIsNoDoubt(t *testing.T) {
	county := new(County).With(Addresses, mustRead(t, Addresses, addressFile(t)))
	for _, c := range []struct {
		class   string
		address Address
		want    Point // zero if it must not be placed
	}{
		{"RESD", Address{"418", "N  ORCHARD HILL RD", "MILLBROOK", "VT", "00217"}, Point{-72.5801, 44.268}},
		{"RESD", Address{"418", "N ORCHARD HILL RD", "", "", "00217"}, Point{-72.5801, 44.268}},
		{"RESD", Address{"418", "N ORCHARD HILL RD", "MILLBROOK", "VT", "00218"}, Point{}},
		{"RESD", Address{"418", "N ORCHARD HILL RD", "MILLBROOK", "NH", ""}, Point{}},
		{"RESD", Address{"418", "S ORCHARD HILL RD", "MILLBROOK", "VT", ""}, Point{}},
		{"RESD", Address{"418", "ORCHARD HILL RD", "MILLBROOK", "VT", ""}, Point{}},
		{"RESD", Address{"418", "N ORCHARD HILL LN", "MILLBROOK", "VT", ""}, Point{}},
		{"RESD", Address{"420", "N ORCHARD HILL RD", "MILLBROOK", "VT", ""}, Point{}},
		{"VOIP", Address{"0022", "Mill St.", "MILLBROOK", "VT", ""}, Point{-72.584, 44.2565}},
		{"RESD", Address{"22A", "MILL ST", "MILLBROOK", "VT", ""}, Point{-72.585, 44.2565}},
		{"RESD", Address{"22", "MILL ST", "NORTHFOLD", "VT", ""}, Point{-72.6, 44.3}},
		{"RESD", Address{"22", "MILL ST", "ALDER", "VT", ""}, Point{}},
		{"RESD", Address{"22", "MILL ST", "", "VT", ""}, Point{}},
		{"RESD", Address{"75", "QUARRY RD", "MILLBROOK", "VT", ""}, Point{}},
		{"RESD", Address{"5", "E ST", "MILLBROOK", "VT", ""}, Point{}},
		{"RESD", Address{"5", "EAST ST", "MILLBROOK", "VT", ""}, Point{-72.57, 44.26}},
		{"RESD", Address{"9", "CÔTÉ LN", "MILLBROOK", "VT", ""}, Point{-72.574, 44.257}},
		{"RESD", Address{"61", "DEPOT ST", "MILLBROOK", "VT", ""}, Point{}},
		{"BUSN", Address{"1200", "RT 12", "MILLBROOK", "VT", ""}, Point{-72.566, 44.267}},
		{"WPH2", Address{"1200", "RT 12", "MILLBROOK", "VT", ""}, Point{}},
		{"WRLS", Address{"1200", "RT 12", "MILLBROOK", "VT", ""}, Point{}},
		{"NEW?", Address{"1200", "RT 12", "MILLBROOK", "VT", ""}, Point{}},
	} {
		a := c.address
		record := calls.ALI{Status: calls.ALIFound, Class: c.class, HouseNumber: a.Number, Street: a.Street, Community: a.Community, State: a.State, ESN: a.ESN}
		got, placed := county.Place(&calls.Call{Lookup: calls.Lookup{ALI: record}}), c.want != Point{}
		if metersBetween(got.At, c.want) > 1 || (got.Basis == ByAddress) != placed || (got.WhyNot == "") != placed {
			t.Errorf("%s %v: got %+v, want %v", c.class, a, got, c.want)
		}
	}
	civic := &calls.Call{Data: calls.CallData{Civic: calls.Civic{HouseNumber: "22", Street: "Mill Street", Community: "Northfold"}}}
	if got := county.Place(civic); got.At != (Point{-72.6, 44.3}) {
		t.Errorf("an address sent with the call: got %+v", got)
	}
}

func TestTenCallsAboutOneCrashAreOneAndTheEleventhIsNot(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		scatter := rapid.Float64Range(-70, 70)
		list := []*calls.Call{callAt("WPH2", 450, 0, 30), callAt("WPH1", 0, 0, 2000), {}}
		for range 10 {
			list = append(list, callAt("WPH2", scatter.Draw(t, "east"), scatter.Draw(t, "north"), 30))
		}
		var got []string
		for _, cluster := range new(County).Clusters(rapid.Permutation(list).Draw(t, "order")) {
			got = append(got, fmt.Sprint(len(cluster.Calls), cluster.Tower))
		}
		if slices.Sort(got); !slices.Equal(got, []string{"1 false", "1 true", "10 false"}) {
			t.Fatalf("got %q", got)
		}
	})
}

func TestTheZoneUnderAFix(t *testing.T) {
	county := new(County).With(Zones, mustRead(t, Zones, collection(
		polygon(`"ESN":"1","Name":"West"`, ring(0, 0, 1000), ring(100, 100, 200)),
		square(100, 100, 200, `"ESN":"3","Name":"Village"`),
		square(0, 1000, 1000, `"ESN":"001","Name":"West"`),
		square(1000, 0, 1000, `"ESN":2`),
		square(1800, 0, 1000, `"ESN":4,"Name":"Overlap"`),
	)))
	byCell := &calls.Call{Data: calls.CallData{Location: &calls.Location{Lon: offset(500, 500)[0], Lat: offset(500, 500)[1], Source: calls.SourcePIDF, Method: "Cell"}}}
	byGPS := &calls.Call{Data: calls.CallData{Location: new(*byCell.Data.Location)}}
	byGPS.Data.Location.Method = "GPS"
	for name, c := range map[string]struct {
		call *calls.Call
		want string
	}{
		"well inside":          {callAt("WPH2", 600, 600, 50), "West false []"},
		"in a hole":            {callAt("WPH2", 200, 200, 50), "Village false []"},
		"near a neighbor":      {callAt("WPH2", 960, 500, 50), "West true [ESN 2]"},
		"just clear of it":     {callAt("WPH2", 940, 500, 50), "West false []"},
		"on a seam":            {callAt("WPH2", 500, 990, 50), "West false []"},
		"at the map's edge":    {callAt("WPH2", 20, 600, 50), "West true []"},
		"at a seam's end":      {callAt("WPH2", 20, 990, 50), "West true []"},
		"just outside":         {callAt("WPH2", -20, 600, 50), " true [West]"},
		"far outside":          {callAt("WPH2", -2000, 600, 50), " false []"},
		"where zones overlap":  {callAt("WPH2", 1900, 500, 10), " true [ESN 2 Overlap]"},
		"a tower":              {callAt("WPH1", 600, 600, 50), " false []"},
		"a mobile with no fix": {callAt("MOBL", 600, 600, 50), " false []"},
		"a fixed line":         {callAt("RESD", 600, 600, 0), " false []"},
		"a cell in the call":   {byCell, " false []"},
		"a fix in the call":    {byGPS, "West false []"},
	} {
		cover, zone := county.Cover(c.call), ""
		if cover.Zone != nil {
			zone = cover.Zone.Name
		}
		if got := fmt.Sprint(zone, " ", cover.Crosses, cover.Near); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestAFixIsNearABoundaryExactlyWhenItsCircleReachesIt(t *testing.T) {
	county := new(County).With(Zones, mustRead(t, Zones, collection(square(-5000, 0, 5000, `"ESN":1`), square(0, 0, 5000, `"ESN":2`))))
	rapid.Check(t, func(t *rapid.T) {
		east, radius := float64(rapid.IntRange(-900, 900).Draw(t, "east"))+0.5, float64(rapid.IntRange(0, 900).Draw(t, "radius"))
		cover := county.Cover(callAt("WPH2", east, 2500, radius))
		if cover.Crosses != (math.Abs(east) < radius) || (cover.Zone.ESN == "1") != (east < 0) {
			t.Fatalf("got ESN %s, crosses %v", cover.Zone.ESN, cover.Crosses)
		}
	})
}
