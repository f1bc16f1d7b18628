package gis

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

type geometry struct {
	Type        string
	Coordinates json.RawMessage
	Geometries  []geometry
}

func (r *reader) feature(raw []byte) error {
	if r.seen++; r.seen > MaxFeatures {
		return faultf("The file has more than the limit of %d features.", MaxFeatures)
	}
	if !utf8.Valid(raw) {
		return faultf("Feature %d has text that is not UTF-8. Export the file with UTF-8 encoding.", r.seen)
	}
	var parsed struct {
		Geometry   geometry
		Properties map[string]any
	}
	if err := json.Unmarshal(raw, &parsed); err != nil {
		return err
	}
	if r.seen == 1 {
		for name := range parsed.Properties {
			r.firstFields = append(r.firstFields, name)
		}
		slices.Sort(r.firstFields)
	}
	return r.shape(parsed.Geometry, fieldsOf(parsed.Properties))
}

func (r *reader) shape(g geometry, properties fields) error {
	for _, inner := range g.Geometries {
		if err := r.shape(inner, properties); err != nil {
			return err
		}
	}
	shape := strings.TrimPrefix(g.Type, "Multi")
	switch {
	case len(g.Geometries) > 0:
		return nil
	case g.Coordinates == nil:
		r.note(noPosition)
		return nil
	case !slices.Contains(r.kind.shapes(), shape):
		r.note("were left out because they are not a " + strings.Join(r.kind.shapes(), " or a "))
		return nil
	}
	groups, err := g.groups()
	if err != nil {
		return err
	}
	if len(groups) == 0 {
		r.note(noPosition)
	}
	for _, group := range groups {
		if err := r.add(shape, group, properties); err != nil {
			return err
		}
	}
	return nil
}

const noPosition = "were left out because they have no position"

func (k Kind) shapes() []string {
	switch k {
	case Addresses:
		return []string{"Point"}
	case Landmarks:
		return []string{"Point", "Polygon"}
	case Roads:
		return []string{"LineString"}
	case Water:
		return []string{"LineString", "Polygon"}
	}
	return []string{"Polygon"}
}

// groups gives each point, line or polygon of a geometry as a list of parts.
// A missing or null number becomes zero, and a height is dropped.
func (g geometry) groups() (groups [][][]Point, err error) {
	depth := map[string]int{"Point": 0, "MultiPoint": 1, "LineString": 1, "MultiLineString": 2, "Polygon": 2, "MultiPolygon": 3}[g.Type]
	nested := slices.Concat([]byte("[[["[depth:]), g.Coordinates, []byte("]]]"[depth:]))
	if err := json.Unmarshal(nested, &groups); err != nil || g.Type != "MultiPoint" {
		return groups, err
	}
	var points [][][]Point
	for _, p := range groups[0][0] {
		points = append(points, [][]Point{{p}})
	}
	return points, nil
}

func (r *reader) add(shape string, parts [][]Point, properties fields) error {
	least := map[string]int{"Point": 1, "LineString": 2, "Polygon": 3}[shape]
	placed := len(parts) > 0
	for _, part := range parts {
		if r.points += len(part); r.points > MaxPoints {
			return faultf("The file has more than the limit of %d points. Simplify its shapes.", MaxPoints)
		}
		placed = placed && len(part) >= least
		for _, p := range part {
			if err := r.check(p); err != nil {
				return err
			}
			placed = placed && p[0] != 0 && p[1] != 0
		}
	}
	if !placed {
		r.note(noPosition)
		return nil
	}
	feature, remark, usable := properties.describe(r.kind)
	if remark != "" {
		r.note(remark)
	}
	if usable {
		feature.Parts, feature.Area = parts, shape == "Polygon"
		r.features = append(r.features, feature)
	}
	return nil
}

func (r *reader) check(p Point) error {
	switch {
	case math.Abs(p[0]) > 180 || math.Abs(p[1]) > 180:
		return faultf("Feature %d is at %.10g, %.10g, which is not in degrees: the file is projected, as in State Plane, UTM or Web Mercator. %s", r.seen, p[0], p[1], exportAdvice)
	case p[1] > 85 || p[1] < -57: // with its axes swapped, the east of North America falls in Antarctica
		return faultf("Feature %d is at %v, %v: the axes look swapped. GeoJSON has the longitude first, then the latitude.", r.seen, p[0], p[1])
	}
	return nil
}

func (r *reader) note(words string) {
	index := slices.IndexFunc(r.remarks, func(known remark) bool { return known.words == words })
	if index < 0 {
		index, r.remarks = len(r.remarks), append(r.remarks, remark{words: words, first: r.seen})
	}
	r.remarks[index].count++
}
