package gis

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// The limits on one layer's file.
const (
	MaxFileBytes = 512 << 20
	MaxFeatures  = 500_000
	MaxPoints    = 10_000_000
)

const exportAdvice = "Export it as GeoJSON in WGS 84 (EPSG:4326)."

// Fault is something wrong with a file or a setting, in words fit to show.
type Fault string

func (f Fault) Error() string { return string(f) }

func faultf(format string, args ...any) error { return Fault(fmt.Sprintf(format, args...)) }

// reader gathers the features of one file.
type reader struct {
	*json.Decoder
	kind         Kind
	features     []Feature
	seen, points int
	remarks      []remark
	firstFields  []string
}

// remark counts the features that one thing is true of.
type remark struct {
	words        string
	count, first int
}

// Read reads a FeatureCollection, or features one after another. The notes tell what was left out, and why.
func Read(kind Kind, file io.Reader) (layer *Layer, notes []string, err error) {
	text := bufio.NewReaderSize(transform.NewReader(file, unicode.BOMOverride(transform.Nop)), 64<<10)
	start, err := text.Peek(512)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, nil, err
	}
	if err := recognise(bytes.TrimSpace(start)); err != nil {
		return nil, nil, err
	}
	r := &reader{Decoder: json.NewDecoder(text), kind: kind}
	for err = r.object(); err == nil && r.More(); {
		err = r.object()
	}
	if err == nil {
		err = r.end()
	}
	if err != nil {
		return nil, nil, r.explain(err)
	}
	for _, remark := range r.remarks {
		notes = append(notes, fmt.Sprintf("%d of %d %s (the first is feature %d).", remark.count, r.seen, remark.words, remark.first))
	}
	switch {
	case r.seen == 0:
		return nil, nil, Fault("The file has no features. It must be a GeoJSON FeatureCollection.")
	case len(r.features) == 0:
		return nil, nil, faultf("Nothing in the file can be used as %s: %s Its fields are: %.400s.",
			kind.Title(), strings.Join(notes, " "), strings.Join(r.firstFields, ", "))
	}
	return NewLayer(kind, r.features), notes, nil
}

func recognise(start []byte) error {
	if len(start) == 0 {
		return Fault("The file is empty.")
	}
	for prefix, what := range map[string]string{
		"PK": "a ZIP archive", "\x1f\x8b": "a gzip archive", "\x00\x00\x27": "a shapefile", "SQLite": "a GeoPackage", "<": "XML, such as KML or GML",
		"{\x00": "UTF-16 with no byte-order mark", "\x00{": "UTF-16 with no byte-order mark",
	} {
		if bytes.HasPrefix(start, []byte(prefix)) {
			return faultf("The file is %s. %s", what, exportAdvice)
		}
	}
	if start[0] != '{' {
		return faultf("The file is not GeoJSON, which begins with {. %s", exportAdvice)
	}
	return nil
}

func (r *reader) explain(err error) error {
	_, syntax := errors.AsType[*json.SyntaxError](err)
	_, mismatch := errors.AsType[*json.UnmarshalTypeError](err)
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return faultf("The file is cut short after %d features. Export or copy it again.", r.seen)
	case syntax:
		return faultf("The file is not valid JSON after %d features: %v.", r.seen, err)
	case mismatch:
		return faultf("Feature %d is not laid out as GeoJSON: it needs a geometry with numbers for coordinates, and properties.", r.seen)
	}
	return err
}

// object streams one top-level object, since a county's file can be larger than is wise to hold.
func (r *reader) object() error {
	if err := r.open('{'); err != nil {
		return err
	}
	members := map[string]json.RawMessage{}
	for r.More() {
		token, err := r.Token()
		if err != nil {
			return err
		}
		if name, _ := token.(string); name == "features" {
			err = r.list()
		} else {
			err = r.member(name, members)
		}
		if err != nil {
			return err
		}
	}
	if _, err := r.Token(); err != nil || members["geometry"] == nil {
		return err
	}
	lone, err := json.Marshal(members)
	if err != nil {
		return err
	}
	return r.feature(lone)
}

// end makes sure that the file is over, since More is false after an error too.
func (r *reader) end() error {
	if _, err := r.Token(); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

func (r *reader) open(bracket json.Delim) error {
	token, err := r.Token()
	if err == nil && token != bracket {
		return faultf("The file is not laid out as GeoJSON: %v is missing after %d features.", bracket, r.seen)
	}
	return err
}

// NAD 83 (4269, 6318) is within two metres of WGS 84.
var degreeSystems = regexp.MustCompile(`(?i)CRS:?8[34]|\b(4326|4979|4269|6318)\b`)

func (r *reader) member(name string, members map[string]json.RawMessage) error {
	var value json.RawMessage
	if err := r.Decode(&value); err != nil {
		return err
	}
	switch name {
	case "geometry", "properties":
		members[name] = value
	case "geometryType", "spatialReference":
		return faultf("The file is Esri JSON. %s", exportAdvice)
	case "arcs":
		return faultf("The file is TopoJSON. %s", exportAdvice)
	case "exceededTransferLimit":
		if string(value) == "true" {
			return errPartial
		}
	case "crs":
		var crs struct{ Properties struct{ Name string } }
		if json.Unmarshal(value, &crs) == nil && crs.Properties.Name != "" && !degreeSystems.MatchString(crs.Properties.Name) {
			return faultf("The file's coordinate system is %.80s, which is projected or on another datum. %s", crs.Properties.Name, exportAdvice)
		}
	}
	if name == "properties" && partialMark.Match(value) {
		return errPartial
	}
	return nil
}

var partialMark = regexp.MustCompile(`"exceededTransferLimit"\s*:\s*true`)

const errPartial Fault = "The file holds only part of the layer: the server that made it says exceededTransferLimit. Export the whole layer."

func (r *reader) list() error {
	if err := r.open('['); err != nil {
		return err
	}
	var raw json.RawMessage
	for r.More() {
		if err := r.Decode(&raw); err != nil {
			return err
		}
		if err := r.feature(raw); err != nil {
			return err
		}
	}
	_, err := r.Token()
	return err
}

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
