package gis

import (
	"math"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	// A fix that is less sure than this cannot tell one house from the next, and one that is less sure than roadReachM, one road.
	addressReachM = 50
	roadReachM    = 200
)

// Landmark is the named thing nearest to a fix. It is never the caller's address.
type Landmark struct {
	Name   string
	Meters float64
}

// Near finds an address point by a call's fix or, failing that, a road. It is
// empty for a tower, and for a fix that is vague or does not say how sure it is.
func (c *County) Near(call *calls.Call) Landmark {
	fix := call.Location()
	if fix == nil || call.LocatesTower() || fix.UncertaintyM == nil || *fix.UncertaintyM > roadReachM {
		return Landmark{}
	}
	area := circle{Point{fix.Lon, fix.Lat}, *fix.UncertaintyM}
	c.mu.Lock()
	defer c.mu.Unlock()
	near, known := c.landmarks[area]
	if known {
		return near
	}
	if area.meters <= addressReachM {
		near = c.layers[Addresses].nearest(area.at, addressReachM)
	}
	if near.Name == "" {
		near = c.layers[Roads].nearest(area.at, roadReachM)
	}
	if c.landmarks == nil || len(c.landmarks) >= rememberedCovers {
		c.landmarks = map[circle]Landmark{}
	}
	c.landmarks[area] = near
	return near
}

func (l *Layer) nearest(at Point, reach float64) (best Landmark) {
	for rank := range ranks {
		candidates, _ := l.within(Box{at, at}.grown(reach), rank, MaxPoints)
		for _, feature := range candidates {
			if meters := metersToLines(feature.Parts, at); feature.Name != "" && meters <= reach {
				best, reach = Landmark{strings.TrimSpace(feature.Number + " " + feature.Name), meters}, meters
			}
		}
	}
	return best
}

func metersToLines(lines [][]Point, p Point) float64 {
	flat, least := planeAt(p), math.Inf(1)
	for _, line := range lines {
		for index, next := range line {
			least = min(least, flat.squareToSegment(line[max(0, index-1)], next))
		}
	}
	return math.Sqrt(least)
}
