package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/xuri/excelize/v2"
)

const maxSheets = 30

var (
	errNotWorkbook = errors.New("the file is damaged, or is not an .xlsx workbook. Save it again as .xlsx or CSV")

	storedNumber = regexp.MustCompile(`^\d+(\.\d+)?([Ee][+-]?\d+)?$`)
	// dressedNumber is how a number format for quantities shows a value: with thousands, decimals or an exponent.
	dressedNumber = regexp.MustCompile(`^[\d,]*(,\d{3}|\.\d+|(\.\d+)?E\+\d+)$`)
)

func readWorkbook(data []byte, options Options) (*Table, error) {
	if err := checkArchive(data); err != nil {
		return nil, err
	}
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: maxUnpacked, UnzipXMLSizeLimit: maxUnpacked})
	if err != nil || len(book.GetSheetList()) == 0 {
		return nil, errNotWorkbook
	}
	defer book.Close()
	if len(book.GetSheetList()) > maxSheets {
		return nil, fmt.Errorf("the workbook has more than the limit of %d sheets. Save the list as CSV", maxSheets)
	}
	var found *Table
	var foundOn string
	var used usage
	for _, name := range book.GetSheetList() {
		if visible, _ := book.GetSheetVisible(name); !visible {
			continue
		}
		table := &Table{usage: used}
		if err := table.readWorksheet(book, name, options); err != nil {
			return nil, err
		}
		used = table.usage
		if len(table.Rows) > 0 && found != nil {
			return nil, fmt.Errorf("the sheets %q and %q both hold a list. Hide or delete all but one", foundOn, name)
		}
		if len(table.Rows) > 0 {
			found, foundOn = table, name
		}
	}
	if found == nil {
		return nil, ErrNoHeader
	}
	return found, nil
}

// readWorksheet walks the sheet twice over, for each cell's stored value and for what it shows.
func (t *Table) readWorksheet(book *excelize.File, name string, options Options) error {
	var walks [2]*excelize.Rows
	for index := range walks {
		rows, err := book.Rows(name)
		if err != nil {
			return errNotWorkbook
		}
		defer rows.Close()
		walks[index] = rows
	}
	for number := 1; walks[0].Next() && walks[1].Next(); number++ {
		cells, storedErr := walks[0].Columns(excelize.Options{RawCellValue: true})
		shown, shownErr := walks[1].Columns()
		if storedErr != nil || shownErr != nil {
			return errNotWorkbook
		}
		for index := range min(len(cells), len(shown)) {
			cells[index] = meant(cells[index], shown[index])
		}
		if err := t.add(number, cells, options); err != nil {
			return err
		}
	}
	if walks[0].Error() != nil {
		return errNotWorkbook
	}
	return nil
}

// meant prefers what a cell shows, which has its leading zeros and reveals a
// date, unless the format has rounded the number or dressed it as a quantity.
func meant(stored, shown string) string {
	if storedNumber.MatchString(stored) && (strings.ContainsAny(stored, "Ee") || dressedNumber.MatchString(strings.TrimSpace(shown))) {
		return stored
	}
	return shown
}
