package gis

import (
	"bytes"
	"compress/gzip"
	"encoding/gob"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func rangedRoad(name, numbers, more string, parts ...[]Point) string {
	coordinates, _ := json.Marshal(parts)
	ends := strings.Fields(numbers)
	return featureText("MultiLineString", string(coordinates),
		fmt.Sprintf(`"FULLNAME":%q,"FromAddr_L":%s,"ToAddr_L":%s,"FromAddr_R":%s,"ToAddr_R":%s%s`, name, ends[0], ends[1], ends[2], ends[3], more))
}

func eastward(north, from, to float64) []Point {
	return []Point{offset(from, north), offset(to, north)}
}

func rangedCounty(t *testing.T) *County {
	t.Helper()
	const town = `,"MSAGComm_L":"MILLBROOK","MSAGComm_R":"MILLBROOK"`
	house := func(number int, east float64) string {
		at, _ := json.Marshal(offset(east, 40))
		return featureText("Point", string(at), fmt.Sprintf(`"Add_Number":%d,"St_Name":"N Oak St","MSAGComm":"MILLBROOK"`, number))
	}
	return new(County).With(Roads, mustRead(t, Roads, collection(
		rangedRoad("North Oak Street", "1 101 2 102", town, eastward(0, 0, 100), eastward(0, 100, 424)),
		rangedRoad("Line Rd", "101 1 0 0", `,"MSAGComm_L":"ALDER"`, eastward(500, 0, 424)),
		rangedRoad("Twice Rd", "1 99 2 98", town, eastward(1000, 0, 400)),
		rangedRoad("Twice Rd", "1 99 2 98", town, eastward(1500, 0, 400)),
		rangedRoad("Long Rd", "1 99 2 98", town, eastward(2000, 0, 2500)),
		rangedRoad("Broken Rd", "1 99 2 98", town, eastward(2500, 0, 100), eastward(2500, 300, 400)),
		rangedRoad("Shore Rd", "1 101 1 101", town+`,"Parity_L":"B","Parity_R":"Z"`, eastward(3000, 0, 424)),
		rangedRoad("Zoned Rd", "1 101 2 102", "", eastward(-500, 0, 424)),
		rangedRoad("Nowhere Rd", "1 101 2 102", "", eastward(-2000, 0, 424)),
	))).With(Zones, mustRead(t, Zones, square(-100, -900, 800, `"ESN":217`))).
		With(Addresses, mustRead(t, Addresses, collection(house(7, 30), house(9, 40), house(9, 400))))
}

func callFrom(class, address, town string) *calls.Call {
	number, street, _ := strings.Cut(address, " ")
	return &calls.Call{Lookup: calls.Lookup{ALI: calls.ALI{Status: calls.ALIFound, Class: class, HouseNumber: number, Street: street, Community: town, ESN: "00217"}}}
}

func TestAnAddressIsEstimatedAlongItsRoadOnlyWhenThereIsNoDoubt(t *testing.T) {
	county := rangedCounty(t)
	for _, c := range []struct {
		address, town string
		basis         Basis
		at            Point
	}{
		{"51 N OAK ST", "MILLBROOK", ByRange, offset(212, 12)},
		{"2 N OAK ST", "MILLBROOK", ByRange, offset(12, -12)},
		{"77 LINE RD", "ALDER", ByRange, offset(108, 512)},
		{"26 SHORE RD", "MILLBROOK", ByRange, offset(112, 3012)},
		{"51 ZONED RD", "MILLBROOK", ByRange, offset(212, -488)},
		{"7 N OAK ST", "MILLBROOK", ByAddress, offset(30, 40)},
		{address: "9 N OAK ST", town: "MILLBROOK"}, // two points disagree
		{address: "103 N OAK ST", town: "MILLBROOK"},
		{address: "51A N OAK ST", town: "MILLBROOK"},
		{address: "51 OAK ST", town: "MILLBROOK"},
		{address: "51 N OAK ST", town: "ALDER"},
		{address: "76 LINE RD", town: "ALDER"},
		{address: "51 TWICE RD", town: "MILLBROOK"},
		{address: "51 LONG RD", town: "MILLBROOK"},
		{address: "51 BROKEN RD", town: "MILLBROOK"},
		{address: "51 NOWHERE RD", town: "MILLBROOK"},
	} {
		if got := county.Place(callFrom("RESD", c.address, c.town)); got.Basis != c.basis || metersBetween(got.At, c.at) > 1 || (got.WhyNot == "") != (c.basis != "") {
			t.Errorf("%s, %s: got %+v, want %v", c.address, c.town, got, c.at)
		}
	}
	if got := county.Place(callFrom("WPH1", "51 N OAK ST", "MILLBROOK")); got.Basis != "" {
		t.Errorf("a tower's address: got %+v", got)
	}
}

func TestANewLayerIsTriedOnRecentCalls(t *testing.T) {
	county := rangedCounty(t)
	recent := []*calls.Call{callFrom("RESD", "7 N OAK ST", "MILLBROOK"), callFrom("RESD", "51 ZONED RD", ""), callFrom("RESD", "5 ELM ST", "ALDER"), callAt("WPH2", 0, 0, 9)}
	const want = "{It would place 2 of 3 recent calls that have an address, 1 of them estimated along a road. The map in use places 1. [5 ELM ST, ALDER: no address point matches]}"
	if got := fmt.Sprint(county.With(Roads, nil).Try(Roads, county.layers[Roads], recent)); got != want {
		t.Errorf("got %s", got)
	}
	if got := county.Try(Fire, county.layers[Zones], recent).Outcome; got != "It would cover 1 of 3 recent calls on the map. The layer in use covers 0." {
		t.Errorf("got %s", got)
	}
}

// A standby may still run a version from before roads had ranges.
func TestAnEarlierVersionReadsAPackedLayer(t *testing.T) {
	packed, _ := rangedCounty(t).layers[Roads].Pack()
	var features []struct {
		Parts [][][2]float64
		Name  string
	}
	plain, err := gzip.NewReader(bytes.NewReader(packed))
	if err == nil {
		err = gob.NewDecoder(plain).Decode(&features)
	}
	if err != nil || features[0].Name != "North Oak Street" || features[0].Parts[0][0] != offset(0, 0) {
		t.Errorf("got %v, %v", features, err)
	}
}
