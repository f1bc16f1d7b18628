package gis

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func houseAt(east, north float64, number, street, town string) Feature {
	return Feature{Parts: [][]Point{{offset(east, north)}}, Number: number, Name: street, Community: town, State: "VT"}
}

func roadThrough(name string, meters ...float64) Feature {
	var line []Point
	for pair := range slices.Chunk(meters, 2) {
		line = append(line, offset(pair[0], pair[1]))
	}
	return Feature{Name: name, Rank: localRoad, Parts: [][]Point{line}}
}

// smallTown has Main Street from west to east, in pieces that do not all run the same way.
func smallTown(t *testing.T) *County {
	clinic := houseAt(900, 20, "90", "Main Street", "MILLBROOK")
	clinic.Landmark = "St. Luke's Clinic"
	flats := []Feature{houseAt(300, 320, "418", "North Orchard Hill Road", "MILLBROOK"), houseAt(310, 320, "418", "North Orchard Hill Road", "MILLBROOK")}
	return new(County).With(Addresses, NewLayer(Addresses, append(flats, clinic,
		houseAt(150, 20, "22", "Main Street", "MILLBROOK"), houseAt(170, 20, "22 A", "Main Street", "MILLBROOK"),
		houseAt(190, 20, "22 1/2", "Main Street", "MILLBROOK"), houseAt(9000, 20, "22", "Main Street", "NORTHFOLD"),
		houseAt(-30, 200, "7", "Côté Lane", "MILLBROOK"), houseAt(0, -500, "5", "East Street", "MILLBROOK"), houseAt(0, -700, "3", "5TH AVE", "MILLBROOK"),
	))).With(Roads, NewLayer(Roads, []Feature{
		roadThrough("Main Street", -200, 0, 100, 0), roadThrough("Main Street", 200, 0, 100, 0), roadThrough("Main Street", 200, 0, 600, 0, 1000, 0),
		roadThrough("Côté Lane", 0, 4, 0, 400), // it stops short of Main Street
		roadThrough("North Orchard Hill Road", 280, 0, 280, 900), roadThrough("South Orchard Hill Road", 280, 0, 280, -900),
		roadThrough("SUMMIT AVENUE", 0, 400, 600, 400), roadThrough("Loop Road", 500, 0, 500, -100, 700, -100, 700, 0),
		roadThrough("Frontage Road", 20, -8, 90, -30), roadThrough("", 160, -50, 160, 50),
	})).With(Landmarks, mustRead(t, Landmarks, `{"features": [`+square(1000, 1000, 200, `"NAME": "Stop and Shop", "CITY": "Millbrook"`)+`]}`))
}

func TestASearchForgivesAbbreviationsPartsAndSlips(t *testing.T) {
	county := smallTown(t)
	const orchard, crossing = "418 North Orchard Hill Road, Millbrook", "Main Street & North Orchard Hill Road, Millbrook"
	for typed, want := range map[string]string{
		"418 n orchard hill rd": orchard, "418 orch": orchard, "418": orchard, "418 ochard hill": orchard, "0418 N. Orchard Hl Road, Millbrook, VT 05601": orchard,
		"418 orchard apt 3": "418 North Orchard Hill Road apt 3, Millbrook",
		"22 main northf":    "22 Main Street, Northfold", "22a main": "22 A Main Street, Millbrook", "22 1/2 main": "22 1/2 Main Street, Millbrook",
		"7 cote": "7 Côté Lane, Millbrook", "3 fifth avenue": "3 5TH Ave, Millbrook",
		"main & n orch": crossing, "north orchard and main": crossing, "main/n orchard": crossing, "main at north": crossing, "main north orchard": crossing,
		"main st @ cote": "Côté Lane & Main Street, Millbrook",
		"saint lukes":    "St. Luke's Clinic, 90 Main Street, Millbrook", "stop and sh": "Stop and Shop, Millbrook",
		"summ": "Summit Avenue", "500 summit": "500 Summit Avenue",
		"zebra": "", "summit & loop": "", "": "", "&": "", "millbrook": "",
	} {
		if got := append(county.Search(typed, center), Result{})[0]; got.Address != want || (got.Lat == nil) != (got.Kind == ARoad || want == "") {
			t.Errorf("%q: got %+v, want %q", typed, got, want)
		}
	}
	if got := county.Search("418 orchard", center); got[1].Kind == AnAddress {
		t.Errorf("the flats of one building are listed apart: %+v", got)
	}
	if got := county.Search("22 main st", offset(8000, 0)); got[0].Address != "22 Main Street, Northfold" || got[1].Address != "22 Main Street, Millbrook" {
		t.Errorf("the nearer is not first: %+v", got)
	}
	if got := county.Search("main & loop", center); len(got) != 2 || !strings.HasPrefix(got[0].Detail, "One of several") {
		t.Errorf("a loop's two ends: %+v", got)
	}
	if got := county.Search("44.26029, -72.5735", center); len(got) != 1 || *got[0].Lat != 44.26029 || got[0].Detail != "Near 22 Main Street" {
		t.Errorf("coordinates: %+v", got)
	}
}

func TestTypedTextGetsCoordinatesOnlyWhenItNamesOnePlaceInFull(t *testing.T) {
	county := smallTown(t)
	for typed, want := range map[string]string{
		"418 N Orchard Hill Rd":                    "418 North Orchard Hill Road, Millbrook",
		"418 n orchard hill rd, Apt. 3, Millbrook": "418 North Orchard Hill Road, Millbrook",
		"22 Main St, Northfold VT":                 "22 Main Street, Northfold",
		"Main St and Cote Ln":                      "Côté Lane & Main Street, Millbrook",
		"st lukes clinic":                          "90 Main Street, Millbrook",
		"5 East St":                                "5 East Street, Millbrook",

		"22 Main St": "", "22 Main St, Alder": "", "22 Main St, Northfold NH": "", "418 Orchard Hill Rd": "", "418 S Orchard Hill Rd": "",
		"418 N Ochard Hill Rd": "", "41 N Orchard Hill Rd": "", "5 E St": "", "Main St & Loop Rd": "", "Main St & Cote Ln, Alder": "",
		"Summit Avenue": "", "two miles past 418 N Orchard Hill Rd": "", "418 N Orchard Hill Rd Ext": "",
	} {
		if got := county.Describe(calls.Spot{Address: typed}); got.MapAddress != want || got.Placed() != (want != "") || got.Address != typed || got.Near != "" {
			t.Errorf("%q: got %+v, want %q", typed, got, want)
		}
	}
}

func TestALandmarksNameCanBeChosenWhateverItHolds(t *testing.T) {
	county := new(County).With(Landmarks, mustRead(t, Landmarks, collection(square(0, 0, 50, `"NAME": "Smith,\u001bJones Park", "CITY": "Alder"`))))
	spot, err := calls.Spot{Address: county.Search("jones", center)[0].Address}.Checked()
	if street, town := county.Describe(spot).Street(); err != nil || street != "Smith Jones Park" || town != "Alder" {
		t.Errorf("got %q in %q (%v)", street, town, err)
	}
}

func spotAt(address string, east, north float64) calls.Spot {
	at := offset(east, north)
	return calls.Spot{Address: address, Lat: &at[1], Lon: &at[0]}
}

func TestCoordinatesAreDescribedAndNeverMoved(t *testing.T) {
	county := smallTown(t)
	for _, c := range []struct {
		given            calls.Spot
		mapAddress, near string
	}{
		{spotAt("", 140, 30), "", "22 Main Street"},
		{spotAt("", 500, 430), "", "Summit Avenue"},
		{spotAt("", 5000, 5000), "", ""},
		{spotAt("22 Main St", 9000, 20), "22 Main Street, Northfold", ""},
		{spotAt("22 Main St", 500, 430), "", "Summit Avenue"},
	} {
		got := county.Describe(c.given)
		if got.MapAddress != c.mapAddress || got.Near != c.near || got.Address != c.given.Address || got.Coordinates() != c.given.Coordinates() {
			t.Errorf("%s: got %+v", c.given.InWords(), got)
		}
	}
}

func TestWhateverIsChosenFromASearchIsKnownToTheMap(t *testing.T) {
	county := smallTown(t)
	pieces := []string{"22", "418", "1/2", "a", "main", "n", "orch", "st", "cote", "lukes", "stop", "loop", "&", "and", ",", "/", "#", "apt 3", "VT", "05601", "\xff", "́", "-"}
	rapid.Check(t, func(t *rapid.T) {
		typed := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 5).Draw(t, "words"), rapid.SampledFrom([]string{" ", " ", ""}).Draw(t, "gap"))
		results := county.Search(typed, center)
		if len(results) > MaxResults {
			t.Fatalf("%d results", len(results))
		}
		for _, r := range results {
			if got := county.Describe(calls.Spot{Address: r.Address, Lat: r.Lat, Lon: r.Lon}); r.Kind != ARoad && got.MapAddress != r.mapAddress {
				t.Fatalf("%q found %+v, which is then described as %+v", typed, r, got)
			}
		}
	})
}

func TestCrossStreetsAreThoseOfTheAddressesOwnRoad(t *testing.T) {
	county := smallTown(t)
	home := func(class, number, street string) *calls.Call {
		return &calls.Call{Lookup: calls.Lookup{ALI: calls.ALI{Status: calls.ALIFound, Class: class, HouseNumber: number, Street: street, Community: "MILLBROOK"}}}
	}
	reported := func(spot calls.Spot) *calls.Call {
		call := home("RESD", "22", "MAIN ST")
		call.Reported = &calls.Reported{Spot: county.Describe(spot)}
		return call
	}
	for _, c := range []struct {
		why  string
		call *calls.Call
		want string
	}{
		{"through pieces, past a nameless track", home("RESD", "22", "MAIN ST"), "Between South Orchard Hill Rd and Frontage Rd"},
		{"not the road that carries on", home("RESD", "418", "N ORCHARD HILL RD"), "Between Main St and Summit Ave"},
		{"a dead end", home("RESD", "90", "MAIN ST"), "Cross street Loop Rd"},
		{"its road is not on the map", home("RESD", "5", "EAST ST"), ""},
		{"a tower's address", home("WPH1", "22", "MAIN ST"), ""},
		{"an unknown class", home("NEW?", "22", "MAIN ST"), ""},
		{"a sure fix", callAt("WPH2", 10, 200, 20), "By Côté Ln, between Main St and Summit Ave"},
		{"a vague fix", callAt("WPH2", 10, 200, 300), ""},
		{"the caller's word", reported(calls.Spot{Address: "7 Cote Ln"}), "Between Main St and Summit Ave"},
		{"a word that is not on the map", reported(calls.Spot{Address: "the old barn"}), ""},
	} {
		if got := county.Between(c.call); got != c.want {
			t.Errorf("%s: got %q, want %q", c.why, got, c.want)
		}
	}
}

func TestTheCallersWordChoosesTheZone(t *testing.T) {
	zones := mustRead(t, Zones, `{"features": [`+square(0, 0, 1000, `"ESN": "1"`)+`,`+square(1000, 0, 1000, `"ESN": "2"`)+`]}`)
	county := new(County).With(Zones, zones)
	for _, class := range []string{"RESD", "WPH1", "WPH2"} {
		call := callAt(class, 500, 500, 10)
		call.Reported = &calls.Reported{Spot: spotAt("", 1500, 500)}
		if zone := county.Cover(call).Zone; zone == nil || zone.ESN != "2" {
			t.Errorf("%s: got %+v", class, zone)
		}
	}
	house := houseAt(0, 0, "1", "Elm St", "MILLBROOK")
	house.ESN = "7"
	county = new(County).With(Addresses, NewLayer(Addresses, []Feature{house}))
	call := &calls.Call{Reported: &calls.Reported{Spot: county.Describe(calls.Spot{Address: "1 Elm St"})}}
	if zone := county.Cover(call).Zone; zone == nil || zone.ESN != "7" {
		t.Errorf("with address points alone: got %+v", zone)
	}
}
