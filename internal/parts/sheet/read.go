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
	// CodePage is for CSV that is not Unicode. See textfile.DecodeAs.
	CodePage string
}

// Read finds the table in a CSV or xlsx file. Its errors are fit to show.
func Read(data []byte, options Options) (*Table, error) {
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
	case t.Header == nil:
		if options.IsHeader(cells) {
			t.Header = cells
		}
	case !slices.Equal(cells, t.Header): // printed lists repeat their header
		t.Rows = append(t.Rows, Row{Number: number, Cells: append(cells, make([]string, max(0, len(t.Header)-len(cells)))...)})
	}
	return nil
}

func filled(cell string) bool { return cell != "" }
