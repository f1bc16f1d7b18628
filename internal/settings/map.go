package settings

import (
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/location/gis"
)

// Map holds the documents about the map.
type Map struct {
	MapLayers *Document[map[gis.Kind]MapLayer]
	MapTiles  *Document[TileServer]

	county atomic.Pointer[gis.County]
}

// MapLayer describes a loaded file. Its features are stored apart, so that starting does not wait for them.
type MapLayer struct {
	ID       string    `json:"id"`
	File     string    `json:"file"`
	Features int       `json:"features"`
	Notes    []string  `json:"notes,omitempty"`
	By       string    `json:"by"`
	At       time.Time `json:"at"`
	// Choice is how a person chose to read the file, which the next one follows.
	Choice *gis.Choice `json:"choice,omitempty"`
}

// TileServer is where the pictures under the map come from, if anywhere.
type TileServer struct {
	Address string `json:"address,omitempty"` // with {z}, {x} and {y}
	Credit  string `json:"credit,omitempty"`
}

func (s *Settings) defineMap() {
	s.MapLayers = define(s, "map_layers", map[gis.Kind]MapLayer(nil))
	s.MapTiles = define(s, "map_tiles", TileServer{})
	s.county.Store(&gis.County{})
}

// County is the layers that are in memory so far.
func (s *Settings) County() *gis.County { return s.county.Load() }

// UseCounty puts layers to use.
func (s *Settings) UseCounty(county *gis.County) {
	s.county.Store(county)
	close(*s.stale.Swap(new(make(chan struct{}))))
}

// Zoning is what the map says of who serves a caller.
type Zoning struct {
	gis.Cover
	// Agencies holds, for each selective key that the map steers, who it reaches.
	Agencies [SelectiveKeys]*Agency
	// Unreachable names what the map gives but no number is known for. Those keys go by ALI's ESN.
	Unreachable []string
}

// Steers reports whether the map decides any key.
func (z Zoning) Steers() bool { return z.Agencies != [SelectiveKeys]*Agency{} }

// Zoning looks up the ground under a call's fix. A service's own boundary outranks the ESN zone.
func (s *Settings) Zoning(call *calls.Call) Zoning {
	z := Zoning{Cover: s.County().Cover(call)}
	if z.Zone != nil {
		if row := s.zone(z.Zone.ESN); row.Number == "" {
			z.Unreachable = append(z.Unreachable, "ESN "+z.Zone.ESN)
		} else {
			for index := range row.Agencies {
				z.Agencies[index] = &row.Agencies[index]
			}
		}
	}
	for index, area := range z.Services {
		if area == nil {
			continue
		}
		if number := s.numberOf(area, index); number != "" {
			z.Agencies[index] = &Agency{area.Name, number}
		} else {
			z.Unreachable = append(z.Unreachable, area.Name)
		}
	}
	return z
}

// numberOf prefers the number that admins keep under the agency's name, if they keep just one, to the file's.
func (s *Settings) numberOf(area *gis.Feature, key int) string {
	var numbers []string
	consider := func(name, number string) {
		if number != "" && strings.EqualFold(name, area.Name) && !slices.Contains(numbers, number) {
			numbers = append(numbers, number)
		}
	}
	for _, row := range s.ESNs.Get() {
		consider(row.Agencies[key].Name, row.Agencies[key].Number)
	}
	for _, dial := range s.SpeedDials.Get() {
		consider(dial.Name, dial.Number)
	}
	if len(numbers) == 1 {
		return numbers[0]
	}
	return area.Number
}
