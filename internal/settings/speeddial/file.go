package speeddial

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/parts/sheet"
	"github.com/answerpoint/answerpoint/internal/settings"
)

// maxProblems bounds how many bad rows are listed.
const maxProblems = 100

// withholds reads a cell under Send location, as spreadsheets write yes and no.
var withholds = map[string]bool{"": false, "yes": false, "y": false, "true": false, "1": false, "no": true, "n": true, "false": true, "0": true}

// Export writes the list as CSV that is safe in a spreadsheet, and that Read reads back unchanged.
func Export(w io.Writer, list List) error {
	rows := [][]string{{"Name", "Number", "Code", "Group"}}
	// The column is there only when it says something, for the sake of programs that read the other four.
	anyWithheld := slices.ContainsFunc(list, func(dial settings.SpeedDial) bool { return dial.NoLocation })
	if anyWithheld {
		rows[0] = append(rows[0], "Send location")
	}
	for _, dial := range list {
		row := []string{dial.Name, exportNumber(dial.Number), dial.Code, dial.Group}
		if anyWithheld {
			row = append(row, map[bool]string{false: "yes", true: "no"}[dial.NoLocation])
		}
		rows = append(rows, row)
	}
	return sheet.WriteCSV(w, rows)
}

// File is a spreadsheet of speed dials in which every row is good.
type File struct {
	Notes []string // what was guessed or left out

	dials    List
	all      []Column
	roles    map[Role][]Column
	contacts bool // it is an address book
}

// BadRows refuses a file, and says what is wrong row by row.
type BadRows struct {
	Count int
	First []string // at most maxProblems
}

// Summary is the refusal without the rows.
func (b *BadRows) Summary() string {
	return fmt.Sprintf("Nothing was imported. Rows to mend: %d.", b.Count)
}

func (b *BadRows) Error() string { return b.Summary() + "\n" + strings.Join(b.First, "\n") }

// Read reads a CSV or xlsx file. If it finds the columns and then refuses
// the file, it still gives a File, of which only Columns and Source are of use.
func Read(data []byte, choices Choices) (*File, error) {
	table, err := sheet.Read(data, sheet.Options{IsHeader: isHeader, IsData: isData, CodePage: choices.CodePage})
	switch {
	case errors.Is(err, sheet.ErrNoHeader):
		return nil, settings.Invalid("Nothing was imported: the file needs a header row with the columns Name and Number, and the speed dials under it.")
	case err != nil:
		return nil, settings.Invalid("Nothing was imported: %v.", err)
	case len(table.Rows) > MaxDials:
		return nil, errFull
	}
	file := &File{all: columnsOf(table), roles: map[Role][]Column{}}
	if table.Note != "" {
		file.Notes = append(file.Notes, table.Note)
	}
	if err := file.findColumns(choices.Columns); err != nil {
		return file, err
	}
	return file, file.readRows(table.Rows)
}

func (f *File) readRows(rows []sheet.Row) error {
	type sighting struct {
		row  int
		dial settings.SpeedDial
	}
	seen, bad, repeats := map[key]sighting{}, &BadRows{}, 0
	var doubts, numberless, several []string
	for _, row := range rows {
		numbers := f.numbersIn(row)
		if f.contacts && len(numbers) == 0 && f.cell(row, CodeRole) == "" && !row.Spills {
			numberless = append(numberless, cmp.Or(f.nameIn(row), fmt.Sprint("row ", row.Number)))
			continue
		}
		dial, err := f.readRow(row, append(numbers, "")[0])
		earlier, twice := seen[keyOf(dial)]
		if err == nil && twice && (earlier.dial.Number != dial.Number || earlier.dial.Code != dial.Code) {
			err = settings.Invalid("%q is on row %d too, with another number. Give them different names.", dial.Name, earlier.row)
		} else if err == nil && twice && earlier.dial.NoLocation != dial.NoLocation {
			err = settings.Invalid("%q is on row %d too, with another answer under Send location.", dial.Name, earlier.row)
		}
		switch {
		case err != nil:
			if bad.Count++; bad.Count <= maxProblems {
				bad.First = append(bad.First, fmt.Sprintf("Row %d: %v", row.Number, err))
			}
		case twice:
			repeats++
		default:
			seen[keyOf(dial)], f.dials = sighting{row.Number, dial}, append(f.dials, dial)
			if doubt := settings.DoubtNumber(dial.Number); doubt != "" {
				doubts = append(doubts, fmt.Sprintf("Row %d: check the number of %q. %s", row.Number, dial.Name, doubt))
			}
			if len(numbers) > 1 {
				several = append(several, dial.Name)
			}
		}
	}
	if bad.Count > 0 {
		return bad
	}
	f.noteRows(repeats, doubts, numberless, several)
	return nil
}

func (f *File) noteRows(repeats int, doubts, numberless, several []string) {
	if f.Notes = append(f.Notes, doubts[:min(len(doubts), maxProblems)]...); len(doubts) > maxProblems {
		f.Notes = append(f.Notes, fmt.Sprintf("More numbers to check: %d.", len(doubts)-maxProblems))
	}
	if repeats > 0 {
		f.Notes = append(f.Notes, fmt.Sprintf("Rows left out because they repeat an earlier one: %d.", repeats))
	}
	if len(numberless) > 0 {
		f.Notes = append(f.Notes, fmt.Sprintf("Contacts left out because they have no number to call: %d, %.200q.", len(numberless), strings.Join(numberless, ", ")))
	}
	if len(several) > 0 {
		f.Notes = append(f.Notes, fmt.Sprintf("Contacts with several numbers, of which one is taken: %d, %.200q.", len(several), strings.Join(several, ", ")))
	}
}

func (f *File) readRow(row sheet.Row, number string) (dial settings.SpeedDial, err error) {
	if row.Spills {
		return dial, settings.Invalid("There are more cells than the header has. Put quotation marks around a name or number that holds the separator.")
	}
	code, extension, area := f.cell(row, CodeRole), f.cell(row, ExtensionRole), f.cell(row, areaCodeRole)
	for _, cell := range []*string{&number, &code, &extension, &area} {
		if *cell, err = restoreDigits(*cell); err != nil {
			return dial, err
		}
	}
	if local, _ := cleanNumber(number); area != "" && strings.IndexByte(local+",", ',') == 7 {
		number = area + " " + number
	}
	if extension != "" {
		number += " x" + strings.TrimLeft(extension, "EXText. ")
	}
	withheld, known := withholds[strings.ToLower(strings.TrimSpace(f.cell(row, locationRole)))]
	if !known {
		return dial, settings.Invalid("Send location must be yes or no, not %.40q.", f.cell(row, locationRole))
	}
	return clean(settings.SpeedDial{
		Name: f.nameIn(row), Number: number, Code: code, Group: f.groupIn(row), NoLocation: withheld,
	})
}
