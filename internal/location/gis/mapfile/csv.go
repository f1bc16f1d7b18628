package mapfile

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/parts/textfile"
)

const maxRowBytes = 1 << 20

var errLongRow = Faultf("A row is longer than the limit of %d MiB, as when a quotation mark is not closed.", maxRowBytes>>20)

// metered bounds what a decoder may read, and so hold, before it is next refilled.
type metered struct {
	io.Reader
	left int
	over error
}

func (m *metered) Read(p []byte) (int, error) {
	if m.left <= 0 {
		return 0, m.over
	}
	n, err := m.Reader.Read(p[:min(len(p), m.left)])
	m.left -= n
	return n, err
}

// lineFeeds turns every carriage return into a line feed. The empty lines that makes are passed over.
type lineFeeds struct{ io.Reader }

func (l lineFeeds) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	for index, b := range p[:n] {
		if b == '\r' || b == '\x1a' { // the second ends a file from DOS
			p[index] = '\n'
		}
	}
	return n, err
}

// rowsOf gives a function that reads the next row with anything in it.
func rowsOf(text io.Reader, separator rune, lenient bool) func() ([]string, error) {
	meter := &metered{Reader: lineFeeds{text}, over: errLongRow}
	reader := csv.NewReader(meter)
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, lenient, separator != '\t'
	return func() (cells []string, err error) {
		for err == nil && len(cells) == 0 {
			meter.left = maxRowBytes
			cells, err = reader.Read()
			for index, cell := range cells {
				if cells[index] = strings.TrimSpace(cell); strings.HasPrefix(cell, `="`) { // how a spreadsheet is made to keep zeros
					cells[index] = strings.Trim(cells[index][1:], `"`)
				}
			}
			for len(cells) > 0 && cells[len(cells)-1] == "" {
				cells = cells[:len(cells)-1]
			}
		}
		return cells, err
	}
}

// layout is how a file of text is divided, and how many rows stand above its header.
type layout struct {
	separator    rune
	above, names int
}

// layoutOf takes for the header the fullest row above the first that has coordinates, with the separator that makes it fullest.
func layoutOf(start []byte) (best layout) {
	for _, separator := range ",;\t|" {
		next, found := rowsOf(bytes.NewReader(start), separator, true), layout{separator: separator}
		for above := 0; ; above++ {
			cells, err := next()
			if err != nil {
				break
			}
			numbers, names := 0, 0
			for _, cell := range cells {
				if _, isNumber := Coordinate(cell); isNumber {
					numbers++
				} else if _, isPoint := PointInText(cell); isPoint {
					numbers += 2
				} else if cell != "" {
					names++
				}
			}
			if numbers >= 2 && found.names >= 2 {
				break
			}
			if numbers == 0 && names > found.names {
				found.above, found.names = above, names
			}
		}
		if found.names > best.names {
			best = found
		}
	}
	return best
}

func delimited(name string, open opener) *Table {
	t := &Table{Name: name, Format: "CSV", Holds: APoint, Flat: true}
	lenient := false
	t.read = func(_ context.Context, _ bool, visit func(Record) error) error {
		// Quotation marks are read strictly if the whole file allows it, since only then can a cell safely span lines.
		if t.Columns == nil {
			_, lenient = errors.AsType[*csv.ParseError](t.readRows(open, false, func(Record) error { return nil }))
		}
		return t.readRows(open, lenient, visit)
	}
	return t
}

func (t *Table) readRows(open opener, lenient bool, visit func(Record) error) error {
	content, err := open()
	if err != nil {
		return err
	}
	text := textfile.NewReader(content)
	start, _ := text.Peek(text.Size()) // an error comes again at the next read
	found := layoutOf(start)
	if found.names < 2 {
		return errUnknown
	}
	next := rowsOf(text, found.separator, lenient)
	var header []string
	for range found.above + 1 {
		if header, err = next(); err != nil {
			return err
		}
	}
	if err := t.setColumns(header); err != nil {
		return err
	}
	swallowed := func(cell string) bool {
		return strings.Contains(cell, "\n") || strings.Contains(cell, string(found.separator)+`"`)
	}
	for {
		cells, err := next()
		record := Record{Values: cells}
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		case lenient && slices.ContainsFunc(cells, swallowed):
			return Faultf("A quotation mark is not closed at the end of its cell, in the row that begins %.60q.", strings.Join(cells, " "))
		case slices.Equal(cells, header): // printed lists repeat it
			continue
		case len(cells) > len(header):
			record = Record{Flaw: "they have more cells than the header, as when a separator is not quoted"}
		}
		if err := visit(record); err != nil {
			return err
		}
	}
}

var (
	plainNumber = regexp.MustCompile(`^[-+]?(\d+[.,]?\d*|\.\d+)([eE][-+]?\d+)?$`)
	// Marks between thousands are believed only where they cannot be a decimal mark.
	groupedNumber = regexp.MustCompile(`^[-+]?\d{1,3}(?:(?:(,)\d{3})+(?:\.\d+|,\d{3})|(?:(\.)\d{3})+(?:,\d+|\.\d{3})|(?:([ '])\d{3})+(?:[.,]\d+)?)$`)
	pointText     = regexp.MustCompile(`(?i)^(?:MULTI)?POINT ?Z?M? ?\(+ ?(\S+) ([^\s),]+)[^,]*\)$`)
	otherNegative = regexp.MustCompile(`^(?:\(([\d.,]+)\)|([\d.,]+) ?[-WS])$`)
	numberSigns   = strings.NewReplacer("−", "-", "\u00a0", " ", "\u202f", " ", "’", "'", "°", "")
)

// Coordinate reads a number as spreadsheets write it, with a decimal point or comma, and perhaps a hemisphere.
func Coordinate(text string) (float64, bool) {
	if text = numberSigns.Replace(text); !plainNumber.MatchString(text) {
		text = otherNegative.ReplaceAllString(strings.TrimRight(text, " NE"), "-$1$2")
	}
	if !plainNumber.MatchString(text) {
		found := groupedNumber.FindStringSubmatch(text)
		if found == nil {
			return 0, false
		}
		text = strings.ReplaceAll(text, found[1]+found[2]+found[3], "")
	}
	number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	return number, err == nil
}

// PointInText reads well-known text such as "POINT (-72.57 44.26)".
func PointInText(text string) (Point, bool) {
	found := pointText.FindStringSubmatch(text)
	if found == nil {
		return Point{}, false
	}
	x, xRead := Coordinate(found[1])
	y, yRead := Coordinate(found[2])
	return Point{x, y}, xRead && yRead
}
