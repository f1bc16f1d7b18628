package demo

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"

	"github.com/answerpoint/answerpoint/internal/center"
	"github.com/answerpoint/answerpoint/internal/location/gis"
	"github.com/answerpoint/answerpoint/internal/settings"
)

// spot is meters east and north of the middle of Millbrook.
type spot [2]float64

func (s spot) degrees() gis.Point {
	return gis.Point{-72.575386 + s[0]/79_635, 44.26011 + s[1]/111_195}
}

type road struct {
	name, class string
	through     []spot
}

// metersPerNumber spaces the house numbers along a road, from its first spot.
const metersPerNumber = 2.5

var townRoads = []road{
	{"Route 12", "Primary", []spot{{-1900, -1750}, {-1100, -1020}, {-478, -445}, {130, 180}, {717, 778}, {1250, 1340}, {1800, 1900}}},
	{"Main Street", "Secondary", []spot{{-2300, -60}, {-1400, -190}, {-700, -130}, {0, -20}, {700, 60}, {1500, 20}, {2350, 230}}},
	{"North Orchard Hill Road", "Secondary", []spot{{-260, -85}, {-300, 400}, {-390, 900}, {-330, 1500}, {-520, 2250}}},
	{"South Orchard Hill Road", "Secondary", []spot{{-260, -85}, {-215, -600}, {-120, -1300}, {-260, -2250}}},
	{"Quarry Road", "Local", []spot{{950, 48}, {1010, -350}, {1250, -850}, {1320, -1400}, {1650, -1750}}},
	{"School Street", "Local", []spot{{-1150, 290}, {-700, 350}, {-300, 400}, {420, 476}}},
	{"Mill Street", "Local", []spot{{-740, -400}, {-240, -310}, {300, -270}, {1000, -300}}},
	{"Depot Street", "Local", []spot{{395, 27}, {396, -145}, {400, -272}}},
	{"Ferry Lane", "Local", []spot{{100, -280}, {115, -420}, {150, -540}}},
	{"Church Street", "Local", []spot{{-520, -360}, {-545, -105}, {-590, 365}, {-640, 760}}},
	{"Elm Street", "Local", []spot{{-740, -400}, {-790, -140}, {-850, 330}, {-890, 700}}},
	{"Maple Avenue", "Local", []spot{{-1090, 60}, {-560, 120}, {-280, 160}, {150, 200}, {900, 290}}},
	{"Spring Street", "Local", []spot{{-20, 25}, {-50, 430}, {-90, 850}}},
	{"Summit Avenue", "Local", []spot{{-1200, 640}, {-640, 760}, {-90, 850}, {380, 930}, {717, 778}}},
	{"Bank Street", "Local", []spot{{200, -272}, {190, 5}, {175, 226}}},
	{"Foundry Street", "Local", []spot{{660, -282}, {640, 55}, {610, 256}, {560, 618}}},
	{"Prospect Street", "Local", []spot{{-1050, -178}, {-1090, 60}, {-1150, 290}, {-1200, 640}, {-1500, 1200}, {-1550, 1750}}},
	{"Sugarbush Road", "Local", []spot{{717, 778}, {1100, 640}, {1600, 720}, {2150, 1050}}},
	{"Meadow Lane", "Local", []spot{{900, 290}, {1020, 450}, {1100, 640}}},
	{"Ridge Road", "Local", []spot{{-1500, 1200}, {-900, 1380}, {-330, 1500}, {500, 1560}, {1250, 1340}}},
	{"River Road", "Local", []spot{{-1100, -1020}, {-600, -1010}, {-160, -1000}, {500, -930}, {1250, -850}, {2100, -1000}}},
	{"Pond Road", "Local", []spot{{-1400, -190}, {-1560, 250}, {-2000, 700}}},
}

var river = []spot{{-2450, -520}, {-1700, -760}, {-1050, -560}, {-450, -690}, {150, -610}, {750, -480}, {1400, -620}, {1900, -380}, {2450, -480}}

// The boundary between the town and East Millbrook crosses Route 12 north-east of the crash.
var (
	eastBoundary = []spot{{700, 2300}, {960, 1040}, {1400, 300}, {1500, -2300}}
	eastAgencies = [settings.SelectiveKeys]settings.Agency{
		{Name: "County Sheriff", Number: "8025550185"}, {Name: "East Millbrook Fire", Number: "8025550186"}, {Name: "Valley Rescue", Number: "8025550183"},
	}
)

const eastESN = "00218"

// knownHouses are the addresses that the training calls come from. 14 Depot Street has no point, so it is estimated.
var knownHouses = map[string][]int{
	"North Orchard Hill Road": {418}, "Ferry Lane": {9}, "Mill Street": {22}, "Quarry Road": {75, 140}, "School Street": {300}, "Depot Street": {61},
}

// landmarks are the places that callers name instead of an address. Some have one too.
var landmarks = []struct {
	name   string
	street string
	number int
	at     spot // of one with no address
}{
	{name: "Millbrook School", street: "School Street", number: 300}, {name: "Riverside Care Home", street: "Ferry Lane", number: 9},
	{name: "Old Depot Market", street: "Depot Street", number: 61}, {name: "Town Green", at: spot{-140, 60}},
	{name: "Covered Bridge", at: spot{-205, -668}}, {name: "Granite Quarry", at: spot{1420, -1250}},
	{name: "Millbrook Ball Field", at: spot{-980, 480}}, {name: "Heron Pond Boat Launch", at: spot{-1750, 170}},
}

func landmarkFeatures() (features []object) {
	for _, place := range landmarks {
		properties := object{"LandmkName": place.name, "MSAGComm": "MILLBROOK"}
		if index := slices.IndexFunc(townRoads, func(r road) bool { return r.name == place.street }); index >= 0 {
			place.at, _ = house(curve(townRoads[index].through), place.number)
			properties["Add_Number"], properties["St_Name"] = place.number, place.street
		}
		features = append(features, feature("Point", []spot{place.at}, properties))
	}
	return features
}

// curve passes a smooth line (Catmull-Rom) through the spots.
func curve(through []spot) []spot {
	const steps = 8
	at := func(index int) spot { return through[min(max(index, 0), len(through)-1)] }
	var line []spot
	for step := range (len(through)-1)*steps + 1 {
		index, t := step/steps, float64(step%steps)/steps
		var next spot
		for axis := range next {
			a, b, c, d := at(index - 1)[axis], at(index)[axis], at(index + 1)[axis], at(index + 2)[axis]
			next[axis] = b + t*(c-a+t*(2*a-5*b+4*c-d+t*(3*b-a-3*c+d)))/2
		}
		line = append(line, next)
	}
	return line
}

// house stands back from a road, odd numbers on the left. A number past the road's end has none.
func house(line []spot, number int) (spot, bool) {
	along, setBack := float64(number)*metersPerNumber, float64(number%2*2-1)*20
	for index, to := range line[1:] {
		from := line[index]
		east, north := to[0]-from[0], to[1]-from[1]
		length := math.Hypot(east, north)
		if along <= length {
			return spot{from[0] + (east*along-north*setBack)/length, from[1] + (north*along+east*setBack)/length}, true
		}
		along -= length
	}
	return spot{}, false
}

type object = map[string]any

func feature(shape string, spots []spot, properties object) object {
	var points []gis.Point
	for _, s := range spots {
		points = append(points, s.degrees())
	}
	coordinates := map[string]any{"Point": points[0], "LineString": points, "Polygon": [][]gis.Point{append(points, points[0])}}[shape]
	return object{"type": "Feature", "geometry": object{"type": shape, "coordinates": coordinates}, "properties": properties}
}

func roadFields(r road, line []spot) object {
	length := 0.0
	for index, to := range line[1:] {
		length += math.Hypot(to[0]-line[index][0], to[1]-line[index][1])
	}
	last := int(length/metersPerNumber) &^ 1
	return object{
		"St_Name": r.name, "RoadClass": r.class, "MSAGComm": "MILLBROOK", "FromAddr_L": 1, "ToAddr_L": last - 1, "FromAddr_R": 2, "ToAddr_R": last,
	}
}

func townLayers() map[gis.Kind][]object {
	layers := map[gis.Kind][]object{gis.Landmarks: landmarkFeatures()}
	for _, road := range townRoads {
		line := curve(road.through)
		layers[gis.Roads] = append(layers[gis.Roads], feature("LineString", line, roadFields(road, line)))
		for number := 1; number < 2500; number++ {
			at, found := house(line, number)
			builtUp := number%13 == 5 && math.Hypot(at[0], at[1]) < 900 || number%67 == 5
			if found && (builtUp || slices.Contains(knownHouses[road.name], number)) {
				layers[gis.Addresses] = append(layers[gis.Addresses], feature("Point", []spot{at}, object{"Add_Number": number, "St_Name": road.name, "MSAGComm": "MILLBROOK", "State": "VT"}))
			}
		}
	}
	var banks []spot
	for _, s := range curve(river) {
		banks = append(slices.Insert(banks, 0, spot{s[0], s[1] + 28}), spot{s[0], s[1] - 28})
	}
	layers[gis.Water] = []object{
		feature("Polygon", banks, nil),
		feature("LineString", curve(river), object{"name": "Alder River"}),
		feature("LineString", curve([]spot{{150, 2200}, {260, 1300}, {240, 700}, {330, 150}, {520, -200}, {560, -515}}), object{"name": "Mill Brook"}),
		feature("Polygon", curve([]spot{{-1950, 250}, {-1760, 150}, {-1820, -20}, {-2080, 60}, {-2130, 260}, {-1950, 250}}), nil),
	}
	layers[gis.Zones] = []object{
		feature("Polygon", append([]spot{{-2450, -2300}, {-2450, 2300}}, eastBoundary...), object{"ESN": townESN, "Name": "Millbrook"}),
		feature("Polygon", append([]spot{{2450, -2300}, {2450, 2300}}, eastBoundary...), object{"ESN": eastESN, "Name": "East Millbrook"}),
	}
	return layers
}

// populateMap loads the town as an admin would, from GeoJSON.
func populateMap(ctx context.Context, c *center.Center) error {
	for kind, features := range townLayers() {
		file, err := json.Marshal(object{"type": "FeatureCollection", "features": features})
		if err == nil {
			err = c.CountyMap.Load(ctx, kind, fmt.Sprintf("millbrook-%s.geojson", kind), bytes.NewReader(file), "admin")
		}
		if err != nil {
			return fmt.Errorf("the town's %s: %w", kind, err)
		}
	}
	return c.Settings.ESNs.Change(ctx, func(zones []settings.ESN, _ int64) ([]settings.ESN, error) {
		return slices.Concat([]settings.ESN{{Number: eastESN, Agencies: eastAgencies}}, zones), nil
	})
}
