// Package mapfile reads the formats that counties keep their maps in: GeoJSON, shapefiles,
// GeoPackages and CSV, loose or in a ZIP archive. It gives their records as they are.
package mapfile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/answerpoint/answerpoint/internal/parts/textfile"
)

// The limits on one file.
const (
	MaxBytes    = 512 << 20
	MaxFeatures = 500_000

	maxFeatureBytes = 32 << 20
	maxColumns      = 1000
	maxTables       = 200
)

// Advice says what to do about a file that cannot be read.
const Advice = "Export the layer as a GeoPackage, a zipped shapefile or GeoJSON."

// Fault is something wrong with a file or a setting, in words fit to show.
type Fault string

func (f Fault) Error() string { return string(f) }

// Faultf words a Fault.
func Faultf(format string, args ...any) error { return Fault(fmt.Sprintf(format, args...)) }

// ErrTooLarge is a file beyond MaxBytes.
var ErrTooLarge = Faultf("The file is larger than the limit of %d MiB.", MaxBytes>>20)

var (
	errTooManyColumns = Faultf("The file has more than the limit of %d fields.", maxColumns)
	errTooManyTables  = Faultf("The file has more than the limit of %d layers. Export the one layer.", maxTables)
	errLargeFeature   = Faultf("A feature is larger than the limit of %d MiB. Simplify its shape.", maxFeatureBytes>>20)
)

// Point is an easting and a northing, or a longitude and a latitude.
type Point [2]float64

// The types of shape, by GeoJSON's names.
const (
	APoint   = "Point"
	ALine    = "LineString"
	APolygon = "Polygon"
)

// Shape is one point, a line in one or more parts, or an area's rings.
type Shape struct {
	Type  string
	Parts [][]Point
}

// Record is one feature or row.
type Record struct {
	// Values go by the table's Columns, and may be fewer. Table.Text decodes them.
	Values []string
	Shapes []Shape
	// Flaw says why the record cannot be trusted, as in "they have more cells than the header".
	Flaw string
}

// Table is one layer of a file. Its Columns and System are known once it has been read through.
type Table struct {
	Name, Format string
	Holds        string // the type of its shapes, if the file says
	Flat         bool   // it has no shapes, so its coordinates are among its values
	Columns      []string
	System       string // a code or well-known text, if the file says
	Alphabet

	read func(ctx context.Context, shapes bool, visit func(Record) error) error
}

// Each visits the records in order, numbered from 1. Without shapes it may be quicker.
func (t *Table) Each(ctx context.Context, shapes bool, visit func(number int, record Record) error) error {
	number := 0
	err := t.read(ctx, shapes, func(record Record) error {
		if number++; number > MaxFeatures {
			return Faultf("The file has more than the limit of %d features.", MaxFeatures)
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		return visit(number, record)
	})
	return explain(ctx, err, number)
}

// explain blames the file for whatever is not the machine's fault.
func explain(ctx context.Context, err error, read int) error {
	_, worded := errors.AsType[Fault](err)
	_, ofTheDisk := errors.AsType[*os.PathError](err)
	switch {
	case err == nil, worded, ofTheDisk:
		return err
	case ctx.Err() != nil:
		return ctx.Err()
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return Faultf("The file is cut short after %d features. Export or copy it again.", read)
	}
	return Faultf("The file is damaged after %d features: %.200q. Export or copy it again.", read, err.Error())
}

// File is an open file's layers.
type File struct {
	Tables []*Table

	closers []func() error
}

// Close frees whatever was unpacked.
func (f *File) Close() (err error) {
	for index := len(f.closers) - 1; index >= 0; index-- {
		err = errors.Join(err, f.closers[index]())
	}
	return err
}

// opener starts a file, or a member of an archive, from its beginning.
type opener func() (io.Reader, error)

// Open finds the layers of a file, whose format it tells from its content.
func Open(ctx context.Context, source *io.SectionReader) (*File, error) {
	if source.Size() > MaxBytes {
		return nil, ErrTooLarge
	}
	f := &File{}
	mark := make([]byte, 4)
	_, _ = source.ReadAt(mark, 0) // a shorter file is no archive
	var err error
	if string(mark) == "PK\x03\x04" || string(mark) == "PK\x05\x06" {
		err = f.addArchive(ctx, source)
	} else {
		err = f.add(ctx, "", func() (io.Reader, error) { return io.NewSectionReader(source, 0, source.Size()), nil })
	}
	if err != nil {
		_ = f.Close() // the first error is the one to tell
		return nil, explain(ctx, err, 0)
	}
	return f, nil
}

var otherFormats = []struct{ start, what string }{
	{"\x00\x00\x27\x0a", "one part of a shapefile. Put its .shp, .shx, .dbf, .prj and any .cpg in one ZIP archive."},
	{"\x03\x00\x00\x00", "one part of a file geodatabase. " + geodatabaseAdvice},
	{"\x00\x01\x00\x00Standard", "a personal geodatabase. " + Advice},
	{"\x1f\x8b", "a gzip archive. Unpack it, or use a ZIP archive."},
	{"7z\xbc\xaf", "a 7-Zip archive or a layer package. " + Advice},
	{"Rar!", "a RAR archive. Unpack it, or use a ZIP archive."},
	{"\xd0\xcf\x11\xe0", "an Excel workbook or an ArcMap document. Save a workbook as CSV. " + Advice},
	{"%PDF", "a PDF. " + Advice},
}

func (f *File) add(ctx context.Context, name string, open opener) error {
	raw, err := open()
	if err != nil {
		return err
	}
	head, err := io.ReadAll(io.LimitReader(raw, 4096))
	if err != nil {
		return err
	}
	for _, other := range otherFormats {
		if bytes.HasPrefix(head, []byte(other.start)) {
			return Fault("The file is " + other.what)
		}
	}
	decoded, _ := io.ReadAll(textfile.NewReader(bytes.NewReader(head))) // its last letter may be cut
	switch start := strings.TrimSpace(string(decoded)); {
	case bytes.HasPrefix(head, []byte("SQLite format 3")):
		return f.addGeoPackage(ctx, open)
	case start == "":
		return Fault("The file is empty.")
	case start[0] == '<':
		return Fault("The file is XML, such as KML or GML. " + Advice)
	case start[0] == '{':
		f.Tables = append(f.Tables, geoJSON(name, open))
	case start[0] == '[', strings.Contains(start, "\x00"):
		return errUnknown
	default:
		f.Tables = append(f.Tables, delimited(name, open))
	}
	return nil
}

const errUnknown Fault = "The file is not GeoJSON, a GeoPackage, a zipped shapefile, or CSV with a header row and coordinates."
