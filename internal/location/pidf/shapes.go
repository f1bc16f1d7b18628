package pidf

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	maxCorners = 256
	maxMeters  = 1e6
)

var shapeNames = []string{"Point", "Circle", "Sphere", "Ellipse", "Ellipsoid", "ArcBand", "Polygon", "Prism"}

var (
	errCoordinates = errors.New("its coordinates are missing or impossible")
	errSize        = errors.New("its size is missing, impossible or in an unknown unit")
)

// readShape reads a shape of RFC 5491. It gives both a point and an error when
// the center is sound but the size is not.
func readShape(n *node) (*calls.Location, error) {
	// Other systems put longitude first, or are not in degrees at all.
	if system := n.attribute("srsName"); system != "" && !isEPSG(system, "4326") && !isEPSG(system, "4979") {
		return nil, errors.New("it is not in latitude and longitude (WGS 84)")
	}
	if n.name == "Polygon" || n.name == "Prism" {
		return readPolygon(n)
	}
	figures, err := readCenter(n)
	if err != nil {
		return nil, err
	}
	l, err := pointAt(figures)
	if err != nil {
		return nil, err
	}
	switch n.name {
	case "Circle", "Sphere":
		return l, makeCircle(l, n)
	case "Ellipse", "Ellipsoid":
		return l, makeEllipse(l, n)
	case "ArcBand":
		// Its center is the tower, where the caller is not, so it is no use alone.
		if err := makeArcBand(l, n); err != nil {
			return nil, err
		}
	}
	return l, nil
}

func isEPSG(urn, code string) bool {
	return strings.HasSuffix(urn, ":"+code) || strings.HasSuffix(urn, "/"+code)
}

func pointAt(figures []float64) (*calls.Location, error) {
	if len(figures) < 2 || len(figures) > 3 || math.Abs(figures[0]) > 90 || math.Abs(figures[1]) > 180 || figures[0] == 0 && figures[1] == 0 {
		return nil, errCoordinates
	}
	l := &calls.Location{Lat: figures[0], Lon: figures[1], Shape: "point"}
	if len(figures) == 3 && math.Abs(figures[2]) < maxMeters {
		l.AltitudeM = &figures[2]
	}
	return l, nil
}

func makeCircle(l *calls.Location, n *node) error {
	radius, ok := length(n.child("radius"))
	if !ok || radius == 0 {
		return errSize
	}
	l.Shape, l.UncertaintyM = "circle", &radius
	if n.name == "Sphere" && l.AltitudeM != nil {
		l.AltitudeUncertaintyM = &radius
	}
	return nil
}

func makeEllipse(l *calls.Location, n *node) error {
	major, majorOK := length(n.child("semiMajorAxis"))
	minor, minorOK := length(n.child("semiMinorAxis"))
	orientation, orientationOK := angle(n.child("orientation"))
	if !majorOK || !minorOK || !orientationOK || major == 0 {
		return errSize
	}
	l.Shape, l.UncertaintyM = "ellipse", new(max(major, minor))
	l.Outline = ellipseOutline(point{l.Lat, l.Lon}, major, minor, orientation)
	if vertical, ok := length(n.child("verticalAxis")); ok && l.AltitudeM != nil {
		l.AltitudeUncertaintyM = &vertical
	}
	return nil
}

func makeArcBand(l *calls.Location, n *node) error {
	inner, innerOK := length(n.child("innerRadius"))
	outer, outerOK := length(n.child("outerRadius"))
	start, startOK := angle(n.child("startAngle"))
	opening, openingOK := angle(n.child("openingAngle"))
	if !innerOK || !outerOK || !startOK || !openingOK || outer < inner || outer == 0 || opening <= 0 {
		return errSize
	}
	tower := point{l.Lat, l.Lon}
	middle := tower
	if opening <= math.Pi { // A wider band wraps round its tower.
		middle = travel(tower, start+opening/2, (inner+outer)/2)
	}
	setArea(l, "arc_band", middle, slices.Concat(arc(tower, outer, start, opening), arc(tower, inner, start+opening, -opening)))
	return nil
}

func readPolygon(n *node) (*calls.Location, error) {
	corners, err := readCorners(n)
	if err != nil {
		return nil, err
	}
	var outline []point
	for _, figures := range corners {
		corner, err := pointAt(figures)
		if err != nil {
			return nil, err
		}
		outline = append(outline, point{corner.Lat, corner.Lon})
	}
	if len(outline) > 1 && outline[0] == outline[len(outline)-1] {
		outline = outline[:len(outline)-1]
	}
	if len(outline) < 3 || len(outline) > maxCorners {
		return nil, fmt.Errorf("its outline must have 3 to %d corners", maxCorners)
	}
	l, _ := pointAt(corners[0])
	setArea(l, "polygon", centroid(outline), outline)
	if *l.UncertaintyM > maxMeters { // as when heights that were not announced are read as degrees
		return nil, errCoordinates
	}
	if height, ok := length(n.child("height")); ok && l.AltitudeM != nil {
		l.AltitudeM, l.AltitudeUncertaintyM = new(*l.AltitudeM+height/2), new(height/2)
	}
	return l, nil
}

func readCorners(polygon *node) (corners [][]float64, err error) {
	ring := first(polygon.find("exterior"))
	for _, n := range ring.find("pos", "posList", "coordinates") {
		if n.name == "coordinates" {
			for tuple := range strings.FieldsSeq(string(n.content)) {
				figures, err := commaFigures(tuple)
				if err != nil {
					return nil, err
				}
				corners = append(corners, figures)
			}
			continue
		}
		figures, err := numbers(n)
		if err != nil {
			return nil, err
		}
		if n.name == "pos" {
			corners = append(corners, figures)
			continue
		}
		dimensions := 2
		if isEPSG(polygon.attribute("srsName"), "4979") || polygon.name == "Prism" || n.attribute("srsDimension") == "3" {
			dimensions = 3
		}
		if len(figures)%dimensions != 0 {
			return nil, errCoordinates
		}
		corners = slices.AppendSeq(corners, slices.Chunk(figures, dimensions))
	}
	return corners, nil
}

func setArea(l *calls.Location, shape string, middle point, outline []point) {
	radius := 0.0
	for _, corner := range outline {
		radius = max(radius, distance(middle, corner))
	}
	l.Lat, l.Lon, l.Shape, l.Outline, l.UncertaintyM = middle[0], middle[1], shape, outline, new(math.Ceil(radius))
}

func numbers(n *node) (figures []float64, err error) {
	if n == nil {
		return nil, errCoordinates
	}
	for _, word := range strings.Fields(string(n.content)) {
		figure, err := number(word)
		if err != nil {
			return nil, err
		}
		figures = append(figures, figure)
	}
	return figures, nil
}

// number refuses NaN, infinity and the other forms that only Go would read.
func number(text string) (float64, error) {
	figure, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.Trim(text, "+-.0123456789eE") != "" {
		return 0, errCoordinates
	}
	return figure, nil
}

// length is in meters.
func length(n *node) (float64, bool) {
	meters, err := number(n.text())
	unit := n.attribute("uom")
	return meters, err == nil && meters >= 0 && meters <= maxMeters && (unit == "" || isEPSG(unit, "9001"))
}

// angle is in radians, clockwise from north.
func angle(n *node) (float64, bool) {
	figure, err := number(n.text())
	switch unit := n.attribute("uom"); {
	case unit == "" || isEPSG(unit, "9102"):
		figure = radians(figure)
	case !isEPSG(unit, "9101"):
		return 0, false
	}
	return figure, err == nil && math.Abs(figure) <= 2*math.Pi+1e-3
}
