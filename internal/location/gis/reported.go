package gis

import (
	"slices"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Describe adds what the map knows to a spot that has been checked. An address gets coordinates only
// if it names one place in full, and coordinates that were given are never moved.
func (c *County) Describe(spot calls.Spot) calls.Spot {
	var at Point
	if spot.Placed() {
		at = Point{*spot.Lon, *spot.Lat}
	}
	named := slices.DeleteFunc(c.Search(spot.Address, at), func(r Result) bool { return !r.exact })
	// A landmark may be listed by itself and by its address point.
	sure := len(named) > 0 && !slices.ContainsFunc(named, func(r Result) bool { return metersBetween(r.at, named[0].at) > oneSiteM })
	if spot.Placed() {
		named = slices.DeleteFunc(named, func(r Result) bool { return metersBetween(r.at, at) > oneSiteM })
		sure = len(named) > 0
	} else if sure {
		spot.Lat, spot.Lon, at = named[0].Lat, named[0].Lon, named[0].at
	}
	if sure {
		spot.MapAddress, spot.Within = named[0].mapAddress, named[0].within
	}
	if spot.Placed() && spot.MapAddress == "" {
		spot.Near = c.nameNear(at)
	}
	return spot
}

func (c *County) nameNear(at Point) string {
	near := c.layers[Addresses].nearest(at, addressReachM)
	if near.Name == "" {
		near = c.layers[Roads].nearest(at, roadReachM)
	}
	return softened(near.Name)
}

// ReportedAt is where the caller's word puts a call on the map, if it does.
func ReportedAt(call *calls.Call) (at Point, found bool) {
	if call == nil || call.Reported == nil || !call.Reported.Placed() {
		return at, false
	}
	return Point{*call.Reported.Lon, *call.Reported.Lat}, true
}

// zoneOfHouse stands in for the zone in a county that has address points with ESNs and no zones.
func (c *County) zoneOfHouse(at Point) *Feature {
	houses, _ := c.layers[Addresses].within(Box{at, at}.grown(1), 0, MaxPoints)
	if c.layers[Zones] != nil || len(houses) == 0 || houses[0].ESN == "" ||
		slices.ContainsFunc(houses, func(house *Feature) bool { return !sameESN(house.ESN, houses[0].ESN) }) {
		return nil
	}
	return &Feature{ESN: houses[0].ESN, Name: "ESN " + houses[0].ESN}
}
