package mapfile

import (
	"encoding/binary"
	"errors"
	"math"
)

var errBadShape = errors.New("a shape's parts do not add up")

// cursor reads one shape's bytes. After an error it gives zeros.
type cursor struct {
	rest  []byte
	order binary.ByteOrder
	err   error
	made  int // points made up along arcs
}

func (c *cursor) take(size int) []byte {
	if c.err != nil || size > len(c.rest) {
		c.err = errBadShape
		return make([]byte, size)
	}
	taken := c.rest[:size]
	c.rest = c.rest[size:]
	return taken
}

func (c *cursor) uint32() uint32 { return c.order.Uint32(c.take(4)) }

// count reads a number of things, and believes it only if there are bytes enough for them.
func (c *cursor) count(leastBytes int) int {
	count := c.uint32()
	if uint64(count) > uint64(len(c.rest)/leastBytes) {
		c.err = errBadShape
		return 0
	}
	return int(count)
}

// points drops any height or measure.
func (c *cursor) points(count, dimensions int) []Point {
	points := make([]Point, count)
	for index := range points {
		numbers := c.take(8 * dimensions)
		points[index] = Point{math.Float64frombits(c.order.Uint64(numbers)), math.Float64frombits(c.order.Uint64(numbers[8:]))}
	}
	return points
}

func pointShapes(points []Point) []Shape {
	shapes := make([]Shape, len(points))
	for index, p := range points {
		shapes[index] = Shape{APoint, [][]Point{{p}}}
	}
	return shapes
}

// The types of well-known binary. ArcGIS exports the curved ones for roads that were drawn with arcs.
const (
	wkbPoint = 1 + iota
	wkbLine
	wkbPolygon
	wkbPoints
	wkbLines
	wkbPolygons
	wkbCollection
	wkbArcs
	wkbJoinedCurve
	wkbCurvedPolygon
	wkbCurves
	wkbSurfaces
)

// wkb reads a geometry in well-known binary.
func (c *cursor) wkb(depth int) (shapes []Shape) {
	const maxDepth = 8
	if c.order = binary.LittleEndian; c.take(1)[0] == 0 {
		c.order = binary.BigEndian
	}
	code := c.uint32()
	if code >= 4000 || depth > maxDepth {
		c.err = errBadShape
		return nil
	}
	dimensions := [...]int{2, 3, 3, 4}[code/1000]
	line := func() []Point { return c.points(c.count(8*dimensions), dimensions) }
	var parts [][]Point
	switch code %= 1000; code {
	case wkbPoint:
		return pointShapes(c.points(1, dimensions))
	case wkbLine:
		return []Shape{{ALine, [][]Point{line()}}}
	case wkbArcs:
		return []Shape{{ALine, [][]Point{c.arcs(line())}}}
	case wkbPolygon:
		for range c.count(16) {
			parts = append(parts, line())
		}
		return []Shape{{APolygon, parts}}
	}
	if code == 0 || code > wkbSurfaces {
		c.err = errBadShape
	}
	for count := c.count(9); count > 0 && c.err == nil; count-- {
		shapes = append(shapes, c.wkb(depth+1)...)
	}
	return gathered(code, shapes)
}

// gathered makes one shape of members that belong together.
func gathered(code uint32, members []Shape) []Shape {
	var parts [][]Point
	for _, member := range members {
		parts = append(parts, member.Parts...)
	}
	switch code {
	case wkbLines, wkbCurves:
		return []Shape{{ALine, parts}}
	case wkbCurvedPolygon:
		return []Shape{{APolygon, parts}}
	case wkbJoinedCurve:
		var joined []Point
		for _, part := range parts {
			joined = append(joined[:max(0, len(joined)-1)], part...)
		}
		return []Shape{{ALine, [][]Point{joined}}}
	}
	return members
}

// arcs follows the circle through each three points, in steps of two degrees.
func (c *cursor) arcs(through []Point) []Point {
	const step = 2 * math.Pi / 180
	line := append([]Point(nil), through[:min(1, len(through))]...)
	for ; len(through) >= 3 && c.err == nil; through = through[2:] {
		a, b, end := through[0], through[1], through[2]
		bx, by, ex, ey := b[0]-a[0], b[1]-a[1], end[0]-a[0], end[1]-a[1]
		turn := 2 * (bx*ey - by*ex)
		x, y := (ey*(bx*bx+by*by)-by*(ex*ex+ey*ey))/turn, (bx*(ex*ex+ey*ey)-ex*(bx*bx+by*by))/turn // the center, from a
		sweep := math.Mod(math.Atan2(ey-y, ex-x)-math.Atan2(-y, -x)+math.Copysign(2*math.Pi, turn), 2*math.Pi)
		if a == end {
			x, y, sweep = bx/2, by/2, 2*math.Pi
		} else if turn == 0 || math.IsNaN(sweep) {
			sweep = 0
		}
		steps := math.Ceil(math.Abs(sweep) / step)
		for index := 1.0; index < steps; index++ {
			sin, cos := math.Sincos(sweep * index / steps)
			line = append(line, Point{a[0] + x - x*cos + y*sin, a[1] + y - x*sin - y*cos})
		}
		if line, c.made = append(line, end), c.made+int(steps); c.made > maxFeatureBytes/16 {
			c.err = errLargeFeature
		}
	}
	return line
}
