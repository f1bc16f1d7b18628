package demo

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/gis"
)

func townCounty(t *testing.T) *gis.County {
	county := &gis.County{}
	for kind, features := range townLayers() {
		file, _ := json.Marshal(object{"features": features})
		layer, notes, err := gis.Read(kind, bytes.NewReader(file))
		if err != nil || len(notes) > 0 {
			t.Fatalf("%s: %v %q", kind, err, notes)
		}
		county = county.With(kind, layer)
	}
	return county
}

func TestTheTownHasCrossingsAndLandmarksToSearch(t *testing.T) {
	county := townCounty(t)
	for typed, want := range map[string]string{
		"main & depot": "Depot Street & Main Street, Millbrook", "school": "Millbrook School, 300 School Street, Millbrook", "cov br": "Covered Bridge, Millbrook",
	} {
		if !slices.ContainsFunc(county.Search(typed, gis.Point{}), func(r gis.Result) bool { return r.Address == want }) {
			t.Errorf("%q does not find %q: %+v", typed, want, county.Search(typed, gis.Point{}))
		}
	}
	for _, road := range townRoads {
		if len(county.Search(road.name+" &", gis.Point{})) < 2 {
			t.Errorf("%s meets no other road", road.name)
		}
	}
	home := &calls.Call{Lookup: calls.Lookup{ALI: calls.ALI{Class: "RESD", HouseNumber: "418", Street: "N ORCHARD HILL RD", Community: "MILLBROOK"}}}
	if got := county.Between(home); got != "Between Summit Ave and Ridge Rd" {
		t.Errorf("got %q", got)
	}
}

func TestEveryoneInTownIsOnTheMap(t *testing.T) {
	county := townCounty(t)
	for number := range subscribers {
		s, _ := lookUp(number)
		call := &calls.Call{Lookup: calls.Lookup{ALI: calls.ALI{
			Status: calls.ALIFound, Class: s.Class, HouseNumber: s.HouseNumber, Street: strings.TrimSpace(s.Direction + " " + s.Street), Community: s.Community,
		}}}
		if s.Lat != 0 {
			call.ALI.Lat, call.ALI.Lon = &s.Lat, &s.Lon
		}
		if place := county.Place(call); place.Basis == "" || s.Class == "WPH2" && county.Cover(call).Zone == nil {
			t.Errorf("%s is not on the map, or in no zone: %s", number, place.WhyNot)
		}
	}
}

func TestAHouseWithNoPointIsEstimatedAlongItsRoad(t *testing.T) {
	call := &calls.Call{Lookup: calls.Lookup{ALI: calls.ALI{Class: "VOIP", HouseNumber: "14", Street: "DEPOT ST", Community: "MILLBROOK"}}}
	if place := townCounty(t).Place(call); place.Basis != gis.ByRange {
		t.Errorf("got %+v", place)
	}
}
