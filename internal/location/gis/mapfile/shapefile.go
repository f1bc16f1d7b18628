package mapfile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"io"
	"strings"

	"github.com/answerpoint/answerpoint/internal/location/gis/crs"
	"github.com/answerpoint/answerpoint/internal/parts/textfile"
)

// The layout is that of Esri's Shapefile Technical Description.
const (
	shpHeaderBytes = 100
	shpPoint       = 1
	shpLine        = 3
	shpPolygon     = 5
	shpPoints      = 8
)

// shpType drops the height or the measure that 10 or 20 adds to a type.
func shpType(code uint32) uint32 {
	if code >= 30 {
		return code
	}
	return code % 10
}

func (m members) shapefile(name string) *Table {
	t := &Table{Name: m.title(name), Format: "shapefile"}
	// A fault here comes again if this is the layer that is read.
	if header, _ := m.start(name, shpHeaderBytes); len(header) == shpHeaderBytes {
		t.Holds = map[uint32]string{shpPoint: APoint, shpPoints: APoint, shpLine: ALine, shpPolygon: APolygon}[shpType(binary.LittleEndian.Uint32(header[32:]))]
	}
	t.read = func(_ context.Context, shapes bool, visit func(Record) error) error {
		return m.readShapefile(t, strings.TrimSuffix(name, ".shp"), shapes, visit)
	}
	return t
}

// start gives the beginning of a member, or nothing if there is no such member.
func (m members) start(name string, limit int64) ([]byte, error) {
	if m[name] == nil {
		return nil, nil
	}
	content, err := m.opener(name)()
	if err != nil {
		return nil, err
	}
	return io.ReadAll(io.LimitReader(content, limit))
}

func (m members) text(name string) (string, error) {
	data, err := m.start(name, crs.MaxText+1)
	if err != nil {
		return "", err
	}
	text, err := io.ReadAll(textfile.NewReader(bytes.NewReader(data)))
	return strings.Trim(string(text), "\x00 \t\r\n"), err
}

func (m members) readShapefile(t *Table, stem string, shapes bool, visit func(Record) error) error {
	if m[stem+".dbf"] == nil {
		return Faultf("The archive has no %s.dbf, which holds the shapefile's fields. Zip all of its files together.", t.Name)
	}
	content, err := m.opener(stem + ".dbf")()
	if err != nil {
		return err
	}
	rows, err := openDBF(content)
	if err != nil {
		return err
	}
	codePage, cpgErr := m.text(stem + ".cpg")
	if t.declared = encodingNamed(codePage); t.declared == nil {
		t.declared = encodingNamed(languageDrivers[rows.language])
	}
	t.System, err = m.text(stem + ".prj")
	if err := errors.Join(err, cpgErr, t.setColumns(rows.names)); err != nil {
		return err
	}
	if !shapes {
		return rows.each(func(_ int, values []string) error { return visit(Record{Values: values}) })
	}
	if content, err = m.opener(stem + ".shp")(); err != nil {
		return err
	}
	shp, err := Keep(content)
	if err != nil {
		return err
	}
	defer shp.Close()
	offsets, err := m.offsets(stem, shp.SectionReader)
	if err != nil {
		return err
	}
	if len(offsets) != rows.count {
		return Faultf("The shapefile has %d shapes but %d rows of fields, so its files do not belong together. Export it again.", len(offsets), rows.count)
	}
	return rows.each(func(index int, values []string) error {
		shapes, err := shapesAt(shp.SectionReader, offsets[index])
		if err != nil {
			return err
		}
		return visit(Record{Values: values, Shapes: shapes})
	})
}

// offsets prefers the index, since an edited shape may have moved to the end and left its old self behind.
func (m members) offsets(stem string, shp *io.SectionReader) (offsets []int64, err error) {
	index, err := m.start(stem+".shx", shpHeaderBytes+8*maxRows+1)
	if err != nil {
		return nil, err
	}
	for at := shpHeaderBytes; at+8 <= len(index); at += 8 {
		offsets = append(offsets, 2*int64(binary.BigEndian.Uint32(index[at:])))
	}
	for at := int64(shpHeaderBytes); len(index) == 0 && at < shp.Size() && len(offsets) <= maxRows; {
		length, err := recordLength(shp, at)
		if err != nil {
			return nil, err
		}
		offsets, at = append(offsets, at), at+8+length
	}
	return offsets, nil
}

func recordLength(shp *io.SectionReader, offset int64) (int64, error) {
	var header [8]byte
	if _, err := shp.ReadAt(header[:], offset); err != nil {
		return 0, err
	}
	length := 2 * int64(binary.BigEndian.Uint32(header[4:]))
	switch {
	case offset+8+length > shp.Size():
		return 0, io.ErrUnexpectedEOF
	case length > maxFeatureBytes:
		return 0, errLargeFeature
	}
	return length, nil
}

func shapesAt(shp *io.SectionReader, offset int64) ([]Shape, error) {
	length, err := recordLength(shp, offset)
	if err != nil || length == 0 {
		return nil, err
	}
	c := &cursor{rest: make([]byte, length), order: binary.LittleEndian}
	if _, err := shp.ReadAt(c.rest, offset+8); err != nil {
		return nil, err
	}
	const boxBytes = 32
	var shapes []Shape
	switch kind := shpType(c.uint32()); kind {
	case 0:
	case shpPoint:
		shapes = pointShapes(c.points(1, 2))
	case shpPoints:
		c.take(boxBytes)
		shapes = pointShapes(c.points(c.count(16), 2))
	case shpLine, shpPolygon:
		c.take(boxBytes)
		// An area's rings stay together, since each hole takes its ground out again whichever ring it is in.
		shapes = []Shape{{map[uint32]string{shpLine: ALine, shpPolygon: APolygon}[kind], c.shpParts()}}
	default:
		return nil, Faultf("The shapefile has shapes of type %d, which are not points, lines or polygons.", kind)
	}
	return shapes, c.err
}

func (c *cursor) shpParts() (parts [][]Point) {
	starts := make([]int, c.count(4+16))
	count := c.count(16)
	for index := range starts {
		starts[index] = int(c.uint32())
	}
	points := c.points(count, 2)
	for index, start := range starts {
		end := len(points)
		if index+1 < len(starts) {
			end = starts[index+1]
		}
		if start < 0 || start > end || end > len(points) {
			c.err = errBadShape
			return nil
		}
		parts = append(parts, points[start:end:end])
	}
	return parts
}
