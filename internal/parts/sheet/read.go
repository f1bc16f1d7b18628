package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// MaxBytes bounds a file that Read will take.
const MaxBytes = 4 << 20

const (
	maxCells = 500_000
	maxText  = 4 * MaxBytes // a workbook can repeat one text in every cell
)

var (
	// ErrNoHeader means that no row of the file was the header that the caller looks for.
	ErrNoHeader = errors.New("the file has no header row")

	errTooManyCells = fmt.Errorf("the file has more than the limit of %d cells or %d MiB of text", maxCells, maxText>>20)
)

// Table is a header and the rows under it that are not blank.
type Table struct {
	Header []string
	Rows   []Row
	Note   string // what had to be guessed, for the user to check

	usage
	above Row // the last row before the table
}

// usage is how much of a file has been read out.
type usage struct{ cells, textBytes int }

// Row is one row, with its number in the file. It is at least as long as the header.
type Row struct {
	Number int
	Cells  []string
	// Spills means that a line of CSV has more cells than the header, as when a separator was not quoted.
	Spills bool
}

// Options say how to find the table in a file.
type Options struct {
	// IsHeader recognizes the header, which may stand below a title. It also settles the separator and the worksheet.
	IsHeader func(cells []string) bool
	// IsData, if set, recognizes the first row of a table whose header IsHeader does not, or which has none.
	IsData func(cells []string) bool
	// CodePage is for CSV that is not Unicode. See textfile.DecodeAs.
	CodePage string
}

// Read finds the table in a CSV or xlsx file. Its errors are fit to show.
func Read(data []byte, options Options) (*Table, error) {
	table, err := read(data, Options{IsHeader: options.IsHeader, CodePage: options.CodePage})
	if errors.Is(err, ErrNoHeader) && options.IsData != nil {
		return read(data, Options{IsData: options.IsData, CodePage: options.CodePage})
	}
	return table, err
}

func read(data []byte, options Options) (*Table, error) {
	switch {
	case len(data) > MaxBytes:
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", MaxBytes>>20)
	case len(data) == 0:
		return nil, errors.New("the file is empty")
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		return readWorkbook(data, options)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, errors.New("this is an old .xls workbook, or one with a password. Save it as .xlsx with no password, or as CSV")
	}
	return readCSV(data, options)
}

// add takes the file's next row.
func (t *Table) add(number int, cells []string, options Options) error {
	if t.cells += max(len(cells), len(t.Header)); t.cells > maxCells && len(cells) > 0 {
		return errTooManyCells
	}
	for index, cell := range cells {
		if t.textBytes += len(cell); t.textBytes > maxText {
			return errTooManyCells
		}
		cells[index] = unprotect(strings.TrimSpace(cell))
	}
	switch {
	case !slices.ContainsFunc(cells, filled):
		t.cells -= max(0, len(t.Header)-len(cells))
	case t.Header == nil && options.IsData != nil:
		t.seekData(Row{Number: number, Cells: cells}, options)
	case t.Header == nil:
		if options.IsHeader(cells) {
			t.Header = cells
		}
	case !slices.Equal(cells, t.Header): // printed lists repeat their header
		t.Rows = append(t.Rows, Row{Number: number, Cells: append(cells, make([]string, max(0, len(t.Header)-len(cells)))...)})
	}
	return nil
}

// seekData begins the table at its first row of data. The row above is the header, unless it is a title of one cell.
func (t *Table) seekData(row Row, options Options) {
	if !options.IsData(row.Cells) {
		t.above = row
		return
	}
	t.Header = make([]string, max(len(row.Cells), len(t.above.Cells)))
	t.Note = fmt.Sprintf("The file has no header row, and was read from row %d on.", row.Number)
	if len(slices.DeleteFunc(slices.Clone(t.above.Cells), func(cell string) bool { return !filled(cell) })) > 1 {
		copy(t.Header, t.above.Cells)
		t.Note = fmt.Sprintf("Row %d was taken for the header.", t.above.Number)
	}
	row.Cells = append(row.Cells, make([]string, len(t.Header)-len(row.Cells))...)
	t.Rows = append(t.Rows, row)
}

// ColumnLetter is what a spreadsheet calls the column at an index: A, B, and on to AA.
func ColumnLetter(index int) string {
	if index < 26 {
		return string(rune('A' + index))
	}
	return ColumnLetter(index/26-1) + ColumnLetter(index%26)
}

func filled(cell string) bool { return cell != "" }
