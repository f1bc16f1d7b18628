package gis

import (
	"math"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Basis is what a call's place on the map rests on.
type Basis string

// The bases of a place.
const (
	ByFix     Basis = "fix"
	ByTower   Basis = "tower"
	ByAddress Basis = "address"
	ByRange   Basis = "estimate" // along a road, by its range of house numbers
)

// Place is where a call is drawn. With no Basis it is not drawn.
type Place struct {
	Basis  Basis
	At     Point
	Fix    *calls.Location // nil for an address
	WhyNot string          // why an address is not drawn
}

// Place finds a call by its coordinates or, failing those, by its address.
func (c *County) Place(call *calls.Call) Place {
	if fix := call.Location(); fix != nil {
		place := Place{Basis: ByFix, At: Point{fix.Lon, fix.Lat}, Fix: fix}
		if call.LocatesTower() {
			place.Basis = ByTower
		}
		return place
	}
	return c.PlaceAddress(call)
}

// PlaceAddress finds a call by its address alone: at an address point or, where there is none, along its road.
func (c *County) PlaceAddress(call *calls.Call) Place {
	record, civic := call.ALI, call.Data.Civic
	address := Address{record.HouseNumber, record.Street, record.Community, record.State, record.ESN}
	switch unknownClass := record.ClassInWords() == record.Class; {
	case civic.Address() != "":
		address = Address{civic.HouseNumber, civic.Street, civic.Community, civic.State, ""}
	case record.Address() == "":
		return Place{}
	case record.IsWireless() || unknownClass: // the address may be a tower's
		return Place{WhyNot: "no coordinates came with this call"}
	}
	at, whyNot := c.find(address)
	if whyNot == "" {
		return Place{Basis: ByAddress, At: at}
	}
	if at, sure := c.estimate(address); sure {
		return Place{Basis: ByRange, At: at}
	}
	return Place{WhyNot: whyNot}
}

// oneIncidentM is how near the middle of a cluster a call must be to join it.
const oneIncidentM = 200

// Cluster is calls from one spot.
type Cluster struct {
	At    Point
	Tower bool
	Calls []*calls.Call

	points []Point
}

// Clusters groups calls, taken in order. It goes by the ground and not by the
// screen, so that no zoom hides a call from somewhere else in a crowd.
// A tower says nothing of where its callers are, so it never joins them.
func (c *County) Clusters(list []*calls.Call) []Cluster {
	var clusters []Cluster
	for _, call := range list {
		place := c.Place(call)
		if place.Basis == "" {
			continue
		}
		tower := place.Basis == ByTower
		index := firstNear(clusters, place.At, tower)
		if index < 0 {
			index, clusters = len(clusters), append(clusters, Cluster{Tower: tower})
		}
		cluster := &clusters[index]
		cluster.Calls, cluster.points = append(cluster.Calls, call), append(cluster.points, place.At)
		cluster.At = middle(cluster.points)
	}
	return clusters
}

// firstNear rules most clusters out by their latitude, since a surge has hundreds.
func firstNear(clusters []Cluster, at Point, tower bool) int {
	const reach = float64(oneIncidentM) / metersPerDegree
	for index := range clusters {
		if near := &clusters[index]; math.Abs(near.At[1]-at[1]) <= reach && near.Tower == tower && metersBetween(near.At, at) <= oneIncidentM {
			return index
		}
	}
	return -1
}
