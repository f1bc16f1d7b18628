package gis

import (
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func windowAt(middle Point, zoom, side int) Window {
	x, y := pixel(middle, float64(int(256)<<zoom))
	return Window{zoom, int(math.Round(x)) - side/2, int(math.Round(y)) - side/2, side, side}
}

// gridRoads is a square town of 100 m blocks, cut at every junction. Every 20th street is a main road, and every 80th a highway.
func gridRoads(count int) (roads []Feature) {
	side := int(math.Ceil(math.Sqrt(float64(count) / 2)))
	for index := range count {
		street, block := index/2/side-side/2, index/2%side-side/2
		road := Feature{Name: fmt.Sprint(street, []string{" Street", " Avenue"}[index%2]), Rank: localRoad, Parts: [][]Point{nil}}
		if street%80 == 0 {
			road.Rank = highway
		} else if street%20 == 0 {
			road.Rank = mainRoad
		}
		for step := range 6 {
			place := [2]float64{float64(block*100 + step*20), float64(street * 100)}
			road.Parts[0] = append(road.Parts[0], offset(place[index%2], place[1-index%2]))
		}
		roads = append(roads, road)
	}
	return roads
}

func TestAViewHoldsOnlyWhatIsInSightAtItsZoom(t *testing.T) {
	county := new(County).With(Roads, NewLayer(Roads, gridRoads(20_000))).With(Addresses, mustRead(t, Addresses, addressFile(t)))
	near, _ := county.View(windowAt(offset(50, 0), 18, 100))
	if len(near.Roads) != 1 || near.Roads[0].Name != "0 Street" || near.Roads[0].Parts[0][1] != 50 || near.Thinned {
		t.Errorf("close up: got %+v", near)
	}
	far, _ := county.View(windowAt(center, 11, 1000))
	if len(far.Roads) != 1000 || !far.Thinned || len(far.Houses) != 0 || len(far.Roads[0].Parts[0]) > 6 {
		t.Errorf("from afar: got %d roads and %d houses", len(far.Roads), len(far.Houses))
	}
	if street, _ := county.View(windowAt(Point{-72.57, 44.26}, 18, 100)); len(street.Houses) != 1 || street.Houses[0].Name != "5" {
		t.Errorf("got the houses %+v", street.Houses)
	}
	for _, window := range []Window{{Zoom: 20, Width: 1, Height: 1}, {Zoom: -1, Width: 1, Height: 1}, {Width: 5000, Height: 1}, {}} {
		if _, err := county.View(window); err == nil {
			t.Errorf("%+v was allowed", window)
		}
	}
}

func roundZone(points int) *Layer {
	var edge []Point
	for index := range points {
		north, east := math.Sincos(2 * math.Pi * float64(index) / float64(points))
		edge = append(edge, offset(east*9000, north*9000))
	}
	return NewLayer(Zones, []Feature{{Parts: [][]Point{edge}, Area: true, ESN: "1"}})
}

func TestAHugeZoneIsCutDownToTheView(t *testing.T) {
	view, _ := new(County).With(Zones, roundZone(50_000)).View(windowAt(offset(0, 9000), 17, 400))
	if points := len(view.Zones[0].Parts[0]) / 2; points < 100 || points > 400 {
		t.Errorf("got %d points", points)
	}
}

const countySize = 200_000

func gridAddresses() (points []Feature) {
	for index := range countySize {
		street, number := index/632, index%632
		at := offset(float64(number-316)*50, float64(street-158)*100+20)
		points = append(points, Feature{Parts: [][]Point{{at}}, Number: fmt.Sprint(number + 1), Name: fmt.Sprint(street, " Street"), Community: "MILLBROOK"})
	}
	return points
}

// BenchmarkCounty has 200,000 roads, 200,000 address points and a zone of 50,000 points.
func BenchmarkCounty(b *testing.B) {
	roads := NewLayer(Roads, gridRoads(countySize))
	county := new(County).With(Roads, roads).With(Addresses, NewLayer(Addresses, gridAddresses())).With(Zones, roundZone(50_000))
	for _, zoom := range []int{10, 12, 14, 15, 16, 18} {
		b.Run(fmt.Sprint("view at zoom ", zoom), func(b *testing.B) {
			var sent []byte
			for b.Loop() {
				view, _ := county.View(windowAt(center, zoom, 1000))
				sent, _ = json.Marshal(view)
			}
			b.ReportMetric(float64(len(sent))/1024, "KiB")
		})
	}
	b.Run("place an address", func(b *testing.B) {
		call := &calls.Call{Lookup: calls.Lookup{ALI: calls.ALI{Class: "RESD", HouseNumber: "418", Street: "77 ST", Community: "MILLBROOK"}}}
		for b.Loop() {
			if county.Place(call).Basis != ByAddress {
				b.Fatal("not placed")
			}
		}
	})
	for _, typed := range []string{"4", "418 77 st", "418 s mill", "12th ave & 14", "s & a"} {
		b.Run("search for "+typed, func(b *testing.B) {
			for b.Loop() {
				if len(county.Search(typed, center)) == 0 {
					b.Fatal("nothing found")
				}
			}
		})
	}
	b.Run("zone of a new fix", func(b *testing.B) {
		for east := 0.0; b.Loop(); east += 0.01 {
			county.Cover(callAt("WPH2", east, 0, 50))
		}
	})
	b.Run("read the roads", func(b *testing.B) {
		var features []string
		for _, road := range roads.Features {
			line, _ := json.Marshal(road.Parts[0])
			features = append(features, featureText("LineString", string(line), fmt.Sprintf(`"St_Name":%q,"RoadClass":"Local"`, road.Name)))
		}
		file := collection(features...)
		for b.Loop() {
			if _, _, err := Read(Roads, strings.NewReader(file)); err != nil {
				b.Fatal(err)
			}
		}
		b.ReportMetric(float64(len(file))/(1<<20), "MiB")
	})
	b.Run("unpack the roads", func(b *testing.B) {
		packed, _ := roads.Pack()
		for b.Loop() {
			if _, err := Unpack(Roads, packed); err != nil {
				b.Fatal(err)
			}
		}
	})
}
