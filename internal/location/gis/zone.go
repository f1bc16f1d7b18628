package gis

import (
	"math"
	"slices"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// rememberedCovers bounds the answers that are kept, since every console asks about the same few fixes.
const rememberedCovers = 1024

// Cover is who serves the ground under a fix. It must not be changed.
type Cover struct {
	// Zone is the ESN zone, and Services the police, fire and EMS areas. Each
	// is nil where the layer has none, or has several that disagree.
	Zone     *Feature
	Services [3]*Feature
	// Near names the other areas that the caller may be in.
	Near []string
	// Crosses reports that the uncertainty reaches over a boundary, or that areas overlap.
	Crosses bool
}

type circle struct {
	at     Point
	meters float64
}

// steeredBy is the ground that chooses a call's agencies: the caller's word, or else a fix on a phone that
// can move. A fixed line's ESN is already right, and a tower can be in another zone than its caller.
func (c *County) steeredBy(call *calls.Call) (area circle, found bool) {
	if at, reported := ReportedAt(call); reported || call == nil || call.Location() == nil {
		return circle{at: at}, reported
	}
	place := c.Place(call)
	mobile := call.ALI.IsWireless() && call.ALI.Class != "MOBL" || // that class promises no location of the phone
		place.Fix.Source == calls.SourcePIDF && !call.ALI.IsFixedLine()
	area.at = place.At
	if place.Fix.UncertaintyM != nil {
		area.meters = *place.Fix.UncertaintyM
	}
	return area, place.Basis == ByFix && mobile
}

// Cover is empty unless the call has a reported location on the map, or a fix on a phone that can move.
func (c *County) Cover(call *calls.Call) Cover {
	area, found := c.steeredBy(call)
	if !found {
		return Cover{}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	cover, known := c.covers[area]
	if !known {
		if c.covers == nil || len(c.covers) >= rememberedCovers {
			c.covers = map[circle]Cover{}
		}
		cover.Zone = cover.look(c.layers[Zones], area)
		for index, kind := range []Kind{Police, Fire, EMS} {
			cover.Services[index] = cover.look(c.layers[kind], area)
		}
		slices.Sort(cover.Near)
		cover.Near = slices.Compact(cover.Near)
		c.covers[area] = cover
	}
	if _, reported := ReportedAt(call); reported && cover.Zone == nil && call.Reported.MapAddress != "" {
		cover.Zone = c.zoneOfHouse(area.at)
	}
	return cover
}

// look finds one layer's area under a circle's middle, and notes the others that the circle touches.
func (c *Cover) look(layer *Layer, area circle) (under *Feature) {
	candidates, _ := layer.within(Box{area.at, area.at}.grown(area.meters), 0, MaxPoints)
	var touched []*Feature
	overlap, edge := false, false
	for _, zone := range candidates {
		inside, reached := encloses(zone.Parts, area.at), edgeWithin(zone.Parts, area.at, area.meters)
		if inside {
			overlap = overlap || under != nil && !sameZone(under, zone)
			under = zone
		}
		if edge = edge || reached; inside || reached {
			touched = append(touched, zone)
		}
	}
	if overlap {
		under = nil
	}
	for _, zone := range touched {
		if under == nil || !sameZone(under, zone) {
			c.Near, c.Crosses = append(c.Near, zone.Name), true
		}
	}
	c.Crosses = c.Crosses || edge && (len(touched) == 1 || area.leaves(touched))
	return under
}

// leaves tells the edge of the map from a seam between the pieces of one zone, by going round the circle.
func (c circle) leaves(pieces []*Feature) bool {
	const steps = 32
	for step := range steps {
		north, east := math.Sincos(2 * math.Pi * float64(step) / steps)
		rim := Point{c.at[0] + east*c.meters/planeAt(c.at).east, c.at[1] + north*c.meters/metersPerDegree}
		if !slices.ContainsFunc(pieces, func(piece *Feature) bool { return encloses(piece.Parts, rim) }) {
			return true
		}
	}
	return false
}

func sameZone(a, b *Feature) bool {
	if a.ESN != "" {
		return sameESN(a.ESN, b.ESN)
	}
	return a.Name == b.Name && a.Number == b.Number
}
