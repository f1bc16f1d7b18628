package gis

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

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
	if err := recognize(bytes.TrimSpace(start)); err != nil {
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

func recognize(start []byte) error {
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

// NAD 83 (4269, 6318) is within two meters of WGS 84.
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
