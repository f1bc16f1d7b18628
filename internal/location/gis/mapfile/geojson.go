package mapfile

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/answerpoint/answerpoint/internal/parts/textfile"
)

// jsonReader reads a FeatureCollection, or features one after another.
type jsonReader struct {
	*json.Decoder
	meter   *metered
	table   *Table
	columns map[string]int
	shapes  bool
	visit   func(Record) error
	seen    int
}

func geoJSON(name string, open opener) *Table {
	t, columns := &Table{Name: name, Format: "GeoJSON"}, map[string]int{}
	t.read = func(_ context.Context, shapes bool, visit func(Record) error) error {
		content, err := open()
		if err != nil {
			return err
		}
		meter := &metered{textfile.NewReader(content), maxFeatureBytes, errLargeFeature}
		r := &jsonReader{Decoder: json.NewDecoder(meter), meter: meter, table: t, columns: columns, shapes: shapes, visit: visit}
		for err = r.object(); err == nil && r.More(); {
			err = r.object()
		}
		if err == nil {
			err = r.end()
		}
		return r.explain(err)
	}
	return t
}

func (r *jsonReader) explain(err error) error {
	if _, syntax := errors.AsType[*json.SyntaxError](err); syntax {
		return Faultf("The file is not valid JSON after %d features: %v.", r.seen, err)
	}
	if _, mismatch := errors.AsType[*json.UnmarshalTypeError](err); mismatch {
		return Faultf("Feature %d is not laid out as GeoJSON: it needs a geometry with numbers for coordinates, and properties.", r.seen)
	}
	return err
}

// object streams one top-level object, since a county's file can be larger than is wise to hold.
func (r *jsonReader) object() error {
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
func (r *jsonReader) end() error {
	if _, err := r.Token(); !errors.Is(err, io.EOF) {
		return err
	}
	return nil
}

func (r *jsonReader) open(bracket json.Delim) error {
	token, err := r.Token()
	if err == nil && token != bracket {
		return Faultf("The file is not laid out as GeoJSON: %v is missing after %d features.", bracket, r.seen)
	}
	return err
}

func (r *jsonReader) member(name string, members map[string]json.RawMessage) error {
	var value json.RawMessage
	if err := r.Decode(&value); err != nil {
		return err
	}
	switch name {
	case "geometry", "properties":
		members[name] = value
	case "geometryType", "spatialReference":
		return Faultf("The file is Esri JSON. %s", Advice)
	case "arcs":
		return Faultf("The file is TopoJSON. %s", Advice)
	case "exceededTransferLimit":
		if string(value) == "true" {
			return errPartial
		}
	case "crs":
		var crs struct {
			Properties struct{ Name, Code, Href any }
		}
		if json.Unmarshal(value, &crs) == nil {
			r.table.System = cmp.Or(textOf(crs.Properties.Name), textOf(crs.Properties.Code), textOf(crs.Properties.Href))
		}
	}
	if name == "properties" && partialMark.Match(value) {
		return errPartial
	}
	return nil
}

var partialMark = regexp.MustCompile(`"exceededTransferLimit"\s*:\s*true`)

const errPartial Fault = "The file holds only part of the layer: the server that made it says exceededTransferLimit. Export the whole layer."

func (r *jsonReader) list() error {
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

func (r *jsonReader) feature(raw []byte) error {
	r.seen++
	r.meter.left = maxFeatureBytes
	if !utf8.Valid(raw) {
		return Faultf("Feature %d has text that is not UTF-8. Export the file with UTF-8 encoding.", r.seen)
	}
	var parsed struct {
		Geometry   geometry
		Properties map[string]any
	}
	err := json.Unmarshal(raw, &parsed)
	if err == nil {
		err = r.learnColumns(raw, parsed.Properties)
	}
	record := Record{Values: make([]string, len(r.columns))}
	if err == nil && r.shapes {
		record.Shapes, err = parsed.Geometry.shapes()
	}
	if err != nil {
		return err
	}
	for name, value := range parsed.Properties {
		record.Values[r.columns[name]] = textOf(value)
	}
	return r.visit(record)
}

// learnColumns keeps the file's order, which tells a direction before a street's name from one after it.
func (r *jsonReader) learnColumns(raw []byte, properties map[string]any) error {
	var names []string
	for name := range properties {
		if _, known := r.columns[name]; !known {
			names = append(names, name)
		}
	}
	if len(names) == 0 {
		return nil
	}
	if len(r.columns)+len(names) > maxColumns {
		return errTooManyColumns
	}
	raw = raw[max(0, bytes.Index(raw, []byte(`"properties"`))):]
	place := map[string]int{}
	for _, name := range names {
		place[name] = bytes.Index(raw, []byte(`"`+name+`"`))
	}
	slices.SortFunc(names, func(a, b string) int { return cmp.Or(place[a]-place[b], strings.Compare(a, b)) })
	for _, name := range names {
		r.columns[name] = len(r.columns)
		r.table.addColumn(name)
	}
	return nil
}

// shapes takes a missing or null number for zero, and drops a height.
func (g geometry) shapes() (shapes []Shape, err error) {
	for _, inner := range g.Geometries {
		more, err := inner.shapes()
		if err != nil {
			return nil, err
		}
		shapes = append(shapes, more...)
	}
	depth, known := map[string]int{"Point": 0, "MultiPoint": 1, "LineString": 1, "MultiLineString": 2, "Polygon": 2, "MultiPolygon": 3}[g.Type]
	if !known || g.Coordinates == nil {
		return shapes, nil
	}
	var groups [][][]Point
	if err := json.Unmarshal(slices.Concat([]byte("[[["[depth:]), g.Coordinates, []byte("]]]"[depth:])), &groups); err != nil {
		return nil, err
	}
	if g.Type == "MultiPoint" {
		return pointShapes(groups[0][0]), nil
	}
	for _, parts := range groups {
		shapes = append(shapes, Shape{strings.TrimPrefix(g.Type, "Multi"), parts})
	}
	return shapes, nil
}
