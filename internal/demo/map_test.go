package demo

import (
	"bytes"
	"encoding/json"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/gis"
)

func TestEveryoneInTownIsOnTheMap(t *testing.T) {
	county := &gis.County{}
	for kind, features := range townLayers() {
		file, _ := json.Marshal(object{"features": features})
		layer, notes, err := gis.Read(kind, bytes.NewReader(file))
		if err != nil || len(notes) > 0 {
			t.Fatalf("%s: %v %q", kind, err, notes)
		}
		county = county.With(kind, layer)
	}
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
