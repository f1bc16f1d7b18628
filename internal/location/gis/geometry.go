// Package gis reads a county's map files, and answers what is in view, where an
// address is and whose zone a caller is in.
package gis

import (
	"math"

	"github.com/answerpoint/answerpoint/internal/location/gis/mapfile"
)

const metersPerDegree = 111_195

// Point is a longitude and a latitude, in GeoJSON's order.
type Point = mapfile.Point

// Box is an area between two corners.
type Box struct{ Min, Max Point }

var emptyBox = Box{Point{180, 90}, Point{-180, -90}}

func (b Box) with(other Box) Box {
	return Box{
		Point{min(b.Min[0], other.Min[0]), min(b.Min[1], other.Min[1])},
		Point{max(b.Max[0], other.Max[0]), max(b.Max[1], other.Max[1])},
	}
}

func (b Box) grown(meters float64) Box {
	north := meters / metersPerDegree
	east := north / math.Cos(b.Min[1]*math.Pi/180)
	return Box{Point{b.Min[0] - east, b.Min[1] - north}, Point{b.Max[0] + east, b.Max[1] + north}}
}

func (b Box) meets(other Box) bool {
	return b.Min[0] <= other.Max[0] && other.Min[0] <= b.Max[0] && b.Min[1] <= other.Max[1] && other.Min[1] <= b.Max[1]
}

// sides has a bit for each edge of the box that a point lies beyond.
func (b Box) sides(p Point) (beyond int) {
	for axis := range 2 {
		if p[axis] < b.Min[axis] {
			beyond |= 1 << axis
		} else if p[axis] > b.Max[axis] {
			beyond |= 4 << axis
		}
	}
	return beyond
}

// plane measures in meters east and north of an origin, which is true enough across a county.
type plane struct {
	origin Point
	east   float64
}

func planeAt(origin Point) plane {
	return plane{origin, metersPerDegree * math.Cos(origin[1]*math.Pi/180)}
}

func (p plane) offset(to Point) (x, y float64) {
	return (to[0] - p.origin[0]) * p.east, (to[1] - p.origin[1]) * metersPerDegree
}

func metersBetween(a, b Point) float64 { return math.Hypot(planeAt(a).offset(b)) }

// encloses counts crossings, so that a hole's ring takes its area out again.
func encloses(rings [][]Point, p Point) (inside bool) {
	for _, ring := range rings {
		a := ring[len(ring)-1]
		for _, b := range ring {
			if (a[1] > p[1]) != (b[1] > p[1]) && p[0] < a[0]+(p[1]-a[1])/(b[1]-a[1])*(b[0]-a[0]) {
				inside = !inside
			}
			a = b
		}
	}
	return inside
}

// edgeWithin reports whether any ring passes within some meters of a point.
func edgeWithin(rings [][]Point, p Point, meters float64) bool {
	flat := planeAt(p)
	for _, ring := range rings {
		last := ring[len(ring)-1]
		for _, next := range ring {
			if flat.squareToSegment(last, next) <= meters*meters {
				return true
			}
			last = next
		}
	}
	return false
}

// squareToSegment is the square of the meters from the origin to a straight line between two points.
func (p plane) squareToSegment(a, b Point) float64 {
	ax, ay := p.offset(a)
	bx, by := p.offset(b)
	dx, dy, along := bx-ax, by-ay, 0.0
	if dx != 0 || dy != 0 {
		along = min(1, max(0, -(ax*dx+ay*dy)/(dx*dx+dy*dy)))
	}
	x, y := ax+along*dx, ay+along*dy
	return x*x + y*y
}

// pixel projects to Web Mercator, in a world that is size pixels wide.
func pixel(p Point, size float64) (x, y float64) {
	return (p[0] + 180) / 360 * size, (0.5 - math.Atanh(math.Sin(p[1]*math.Pi/180))/(2*math.Pi)) * size
}

func unproject(x, y, size float64) Point {
	return Point{x/size*360 - 180, math.Atan(math.Sinh(math.Pi*(1-2*y/size))) * 180 / math.Pi}
}
