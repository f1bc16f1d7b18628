package gis

import "math"

// The limits on a view.
const (
	MaxZoom     = 19
	maxViewSide = 4096 // pixels
	maxLines    = 6000 // of one layer
	maxHouses   = 1500
	houseZoom   = 16
	// grain is the length in pixels below which detail is left out.
	grain = 1.5
)

// Window is a rectangle of Web Mercator pixels at a zoom.
type Window struct{ Zoom, X, Y, Width, Height int }

// View is what there is to draw in a window, in pixels from its top left corner.
type View struct {
	Water  []Shape `json:"water,omitempty"`
	Zones  []Shape `json:"zones,omitempty"`
	Roads  []Shape `json:"roads,omitempty"` // the most important first
	Houses []Shape `json:"houses,omitempty"`
	// Thinned reports that roads were left out because there are too many.
	Thinned bool `json:"thinned,omitempty"`
}

// Shape is a feature as drawn. Each part is x, y, x, y and so on.
type Shape struct {
	Name  string    `json:"name,omitempty"`
	Rank  int       `json:"rank,omitempty"`
	Area  bool      `json:"area,omitempty"`
	Parts [][]int32 `json:"parts"`
}

// View gives what a window shows. Its size depends on the window, not on the county.
func (c *County) View(w Window) (View, error) {
	if w.Zoom < 0 || w.Zoom > MaxZoom || min(w.Width, w.Height) < 1 || max(w.Width, w.Height) > maxViewSide {
		return View{}, faultf("A view has a zoom from 0 to %d, and sides from 1 to %d pixels.", MaxZoom, maxViewSide)
	}
	p := newPainter(w)
	var view View
	view.Water, _ = p.paint(c.layers[Water], 0, maxLines)
	for _, kind := range []Kind{Zones, Police, Fire, EMS} {
		shapes, _ := p.paint(c.layers[kind], 0, maxLines)
		view.Zones = append(view.Zones, shapes...)
	}
	// A rank is drawn whole or not at all: a street map with some streets missing would mislead.
	for rank := 0; rank < ranks && !view.Thinned; rank++ {
		shapes, all := p.paint(c.layers[Roads], rank, maxLines-len(view.Roads))
		view.Roads, view.Thinned = append(view.Roads, shapes...), !all
	}
	if w.Zoom >= houseZoom {
		houses, _ := c.layers[Addresses].within(p.area, 0, maxHouses)
		for _, house := range houses {
			view.Houses = append(view.Houses, Shape{Name: house.Number, Parts: [][]int32{p.trace(house.Parts[0])}})
		}
	}
	return view, nil
}

type painter struct {
	Window
	size float64
	area Box
	step Point // the grain in degrees
}

func newPainter(w Window) painter {
	size, x, y := float64(int(256)<<w.Zoom), float64(w.X), float64(w.Y)
	area := Box{unproject(x, y+float64(w.Height), size), unproject(x+float64(w.Width), y, size)}
	step := Point{grain * 360 / size, grain * (area.Max[1] - area.Min[1]) / float64(w.Height)}
	return painter{w, size, area, step}
}

func (p painter) paint(layer *Layer, rank, limit int) (shapes []Shape, all bool) {
	features, all := layer.within(p.area, rank, limit)
	for _, feature := range features {
		shape := Shape{Name: feature.Name, Rank: feature.Rank, Area: feature.Area}
		for _, part := range feature.Parts {
			shape.Parts = append(shape.Parts, p.trace(part))
		}
		shapes = append(shapes, shape)
	}
	return shapes, all
}

// trace projects a line, without the points that cannot be seen: those too
// near the last, and those beyond the same edge as both their neighbors.
func (p painter) trace(line []Point) []int32 {
	pixels := make([]int32, 0, 2*min(len(line), 16))
	var last Point
	for index, point := range line {
		if index > 0 && index < len(line)-1 {
			fine := math.Abs(point[0]-last[0]) < p.step[0] && math.Abs(point[1]-last[1]) < p.step[1]
			if fine || p.area.sides(last)&p.area.sides(point)&p.area.sides(line[index+1]) != 0 {
				continue
			}
		}
		x, y := pixel(point, p.size)
		pixels, last = append(pixels, int32(math.Round(x-float64(p.X))), int32(math.Round(y-float64(p.Y)))), point
	}
	return pixels
}
