package gis

import (
	"math"
	"testing"
)

func TestALandmarkIsNamedOnlyAsFinelyAsTheFixAllows(t *testing.T) {
	county := new(County).
		With(Addresses, NewLayer(Addresses, []Feature{
			{Number: "22", Name: "Mill St", Parts: [][]Point{{offset(0, 20)}}},
			{Number: "24", Name: "Mill St", Parts: [][]Point{{offset(30, 20)}}},
		})).
		With(Roads, NewLayer(Roads, []Feature{
			{Name: "Mill St", Rank: localRoad, Parts: [][]Point{{offset(-500, 0), offset(500, 0), offset(500, 1000)}}},
			{Name: "Route 12", Parts: [][]Point{{offset(-500, -150), offset(500, -150)}}},
			{Parts: [][]Point{{offset(-500, -100), offset(500, -100)}}},
		}))
	for _, c := range []struct {
		why, class        string
		east, north, sure float64
		want              Landmark
	}{
		{"the nearer house", "WPH2", 30, 10, 20, Landmark{"24 Mill St", 10}},
		{"too vague for a house", "WPH2", 30, 10, 120, Landmark{"Mill St", 10}},
		{"an unnamed track is passed over", "WPH2", 0, -100, 20, Landmark{"Route 12", 50}},
		{"a road's ends are not joined", "WPH2", 0, 500, 20, Landmark{}},
		{"too vague for a road", "WPH2", 30, 10, 900, Landmark{}},
		{"a tower", "WPH1", 30, 10, 20, Landmark{}},
	} {
		if got := county.Near(callAt(c.class, c.east, c.north, c.sure)); got.Name != c.want.Name || math.Abs(got.Meters-c.want.Meters) > 0.5 {
			t.Errorf("%s: got %v, want %v", c.why, got, c.want)
		}
	}
	if got := new(County).Near(callAt("WPH2", 0, 0, 10)); got.Name != "" {
		t.Errorf("with no map: %v", got)
	}
}
