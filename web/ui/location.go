package ui

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/internal/settings"
)

// Fact is a labeled value.
type Fact struct{ Label, Value string }

// FixInWords is a position with its uncertainty.
func FixInWords(fix *calls.Location, units calls.Units) string {
	return fix.Coordinates() + Measure(" ± %s", fix.UncertaintyM, units.Distance)
}

// Measure words a value that may be unknown.
func Measure(format string, value *float64, inWords func(float64) string) string {
	if value == nil {
		return ""
	}
	return fmt.Sprintf(format, inWords(*value))
}

// GridText is the record as received. The style sheet gives it at least 16 lines of 32 characters.
func GridText(record calls.ALI) string { return strings.Join(ali.Grid(record.Raw), "\n") }

// RecordFacts are the fields of a record that belongs to no call.
func RecordFacts(record calls.ALI, units calls.Units) []Fact {
	position := ""
	if fix := record.Fix(); fix != nil {
		position = FixInWords(fix, units)
	}
	return slices.DeleteFunc([]Fact{
		{"Phone number", calls.FormatNumber(record.Number)}, {"Class of service", record.ClassInWords()}, {"Name", record.Name},
		{cmp.Or(When(record.HasTowerAddress(), "Tower"), "Address"), record.Address()}, {"Unit or floor", record.Location},
		{"Town", Joined(", ", record.Community, record.State)}, {"ESN", record.ESN}, {"Position", position},
		{"Altitude", Measure("%s", record.AltitudeM, units.Height)}, {"Callback", calls.FormatNumber(record.Callback)},
		{"Company", record.Company}, {"Agencies", Dotted(record.Police, record.Fire, record.EMS)},
	}, func(fact Fact) bool { return fact.Value == "" })
}

// LatLon is a position in Leaflet's order.
type LatLon = [2]float64

// LatLonOf turns a point of the map around.
func LatLonOf(p gis.Point) LatLon { return LatLon{p[1], p[0]} }

// MapGround tells the browser what lies under the calls.
type MapGround struct {
	Revision int         `json:"revision"`
	Extent   []LatLon    `json:"extent,omitempty"`
	Tiles    int64       `json:"tiles,omitempty"` // the version of the tile server's setting, if there is a server
	Credit   string      `json:"credit,omitempty"`
	Units    calls.Units `json:"units"`
}

// GroundOf reads the map's settings.
func GroundOf(s *settings.Settings) MapGround {
	county := s.County()
	ground := MapGround{Revision: county.Revision, Units: s.Units.Get()}
	if extent, found := county.Extent(); found {
		ground.Extent = []LatLon{LatLonOf(extent.Min), LatLonOf(extent.Max)}
	}
	if server, version := s.MapTiles.Versioned(); server.Address != "" {
		ground.Tiles, ground.Credit = version, server.Credit
	}
	return ground
}
