package reports

import (
	"errors"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"

	"github.com/answerpoint/answerpoint/internal/parts/sheet"
)

// Write writes the report as "csv", one table after another, or as "xlsx", a sheet for each.
func (r *Report) Write(w io.Writer, format string) error {
	switch format {
	case "csv":
		return r.writeCSV(w)
	case "xlsx":
		return r.writeWorkbook(w)
	}
	return fmt.Errorf("a report cannot be written as %q", format)
}

func (r *Report) writeCSV(w io.Writer) error {
	rows := [][]string{{r.Center, r.Subject, r.Period}}
	for _, table := range r.Tables {
		rows = append(rows, nil, []string{table.Title, table.Note}, table.Columns)
		for _, row := range table.Rows {
			texts := make([]string, len(row))
			for index, cell := range row {
				texts[index] = Text(cell)
			}
			rows = append(rows, texts)
		}
	}
	return sheet.WriteCSV(w, rows)
}

func (r *Report) writeWorkbook(w io.Writer) error {
	book := excelize.NewFile()
	defer book.Close()
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err = errors.Join(err, book.SetSheetName(book.GetSheetName(0), r.Tables[0].Title)); err != nil {
		return err
	}
	for _, table := range r.Tables {
		if err := r.writeSheet(book, table, bold); err != nil {
			return err
		}
	}
	return book.Write(w)
}

// writeSheet gives text cells the type of text, so that none can be taken for a formula.
func (r *Report) writeSheet(book *excelize.File, table Table, bold int) error {
	name := table.Title
	_, err := book.NewSheet(name)
	problems := []error{
		err, book.SetColWidth(name, "A", "A", 38), book.SetColWidth(name, "B", "K", 22),
		book.SetCellStr(name, "A1", r.Center+": "+r.Subject+", "+r.Period), book.SetCellStr(name, "A2", table.Note),
		book.SetSheetRow(name, "A3", &table.Columns), book.SetRowStyle(name, 3, 3, bold),
	}
	for index, row := range table.Rows {
		problems = append(problems, book.SetSheetRow(name, fmt.Sprint("A", 4+index), &row))
	}
	return errors.Join(problems...)
}
