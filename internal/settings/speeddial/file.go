package speeddial

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/parts/sheet"
	"github.com/answerpoint/answerpoint/internal/settings"
)

// maxProblems bounds how many bad rows are listed.
const maxProblems = 100

type column int

const (
	nameColumn column = iota
	numberColumn
	codeColumn
	groupColumn
	extensionColumn
	locationColumn
)

var (
	notLetters = regexp.MustCompile(`\(.*\)|[^\pL]`)
	// headings match a column's heading once it is down to its letters, in lower case.
	headings = [...]*regexp.Regexp{
		nameColumn:      regexp.MustCompile(`^((agency|contact|display|full|speeddial)?name|agency|contact|label|nombre|nom)$`),
		numberColumn:    regexp.MustCompile(`^((tele)?phone(number|no|num)?|tel(no)?|(dial|contact)?number|n[uú]m[eé]ro|t[eé]l[eé](fono|phone))$`),
		codeColumn:      regexp.MustCompile(`^(star|tandem|transfer|speeddial)?code$`),
		groupColumn:     regexp.MustCompile(`^(group(name)?|category|grupo|groupe)$`),
		extensionColumn: regexp.MustCompile(`^(ext|extn|extension)$`),
		locationColumn:  regexp.MustCompile(`^sendlocation$`),
	}
	// withholds reads a cell under Send location, as spreadsheets write yes and no.
	withholds = map[string]bool{"": false, "yes": false, "y": false, "true": false, "1": false, "no": true, "n": true, "false": true, "0": true}
)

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

	dials   List
	columns map[column]int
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

// Read reads a CSV or xlsx file. codePage may be empty: see textfile.DecodeAs.
func Read(data []byte, codePage string) (*File, error) {
	table, err := sheet.Read(data, sheet.Options{IsHeader: isHeader, CodePage: codePage})
	switch {
	case errors.Is(err, sheet.ErrNoHeader):
		return nil, settings.Invalid("Nothing was imported: the file needs a header row with the columns Name and Number, and the speed dials under it.")
	case err != nil:
		return nil, settings.Invalid("Nothing was imported: %v.", err)
	case len(table.Rows) > MaxDials:
		return nil, errFull
	}
	file := &File{columns: map[column]int{}}
	if table.Note != "" {
		file.Notes = append(file.Notes, table.Note)
	}
	if err := file.findColumns(table.Header); err != nil {
		return nil, err
	}
	return file, file.readRows(table.Rows)
}

func columnOf(heading string) column {
	letters := notLetters.ReplaceAllString(strings.ToLower(plain(heading)), "")
	return column(slices.IndexFunc(headings[:], func(pattern *regexp.Regexp) bool { return pattern.MatchString(letters) }))
}

func isHeader(cells []string) bool {
	has := func(wanted column) bool {
		return slices.ContainsFunc(cells, func(cell string) bool { return len(cell) < 100 && columnOf(cell) == wanted })
	}
	return len(cells) > 1 && has(nameColumn) && (has(numberColumn) || has(codeColumn))
}

func (f *File) findColumns(header []string) error {
	isName := func(heading string) bool { return strings.EqualFold(heading, "Name") }
	var ignored []string
	for index, heading := range header {
		column := columnOf(heading)
		earlier, twice := f.columns[column]
		switch {
		case heading == "":
		case column < 0, column == nameColumn && !isName(heading) && slices.ContainsFunc(header, isName):
			ignored = append(ignored, heading)
		case twice:
			return settings.Invalid("Nothing was imported: the columns %q and %q mean the same. Rename or delete the one that is not wanted.", header[earlier], heading)
		default:
			f.columns[column] = index
		}
	}
	if len(ignored) > 0 {
		f.Notes = append(f.Notes, fmt.Sprintf("Columns left out: %.200q.", strings.Join(ignored, ", ")))
	}
	return nil
}

func (f *File) has(wanted column) bool {
	_, found := f.columns[wanted]
	return found
}

func (f *File) readRows(rows []sheet.Row) error {
	type sighting struct {
		row  int
		dial settings.SpeedDial
	}
	seen, bad, repeats := map[key]sighting{}, &BadRows{}, 0
	for _, row := range rows {
		dial, err := f.readRow(row)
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
		}
	}
	if bad.Count > 0 {
		return bad
	}
	if repeats > 0 {
		f.Notes = append(f.Notes, fmt.Sprintf("Rows left out because they repeat an earlier one: %d.", repeats))
	}
	return nil
}

func (f *File) readRow(row sheet.Row) (dial settings.SpeedDial, err error) {
	if row.Spills {
		return dial, settings.Invalid("There are more cells than the header has. Put quotation marks around a name or number that holds the separator.")
	}
	var cells [len(headings)]string
	for column, index := range f.columns {
		cells[column] = row.Cells[index]
	}
	for _, column := range []column{numberColumn, codeColumn, extensionColumn} {
		if cells[column], err = restoreDigits(cells[column]); err != nil {
			return dial, err
		}
	}
	if cells[extensionColumn] != "" {
		cells[numberColumn] += " x" + strings.TrimLeft(cells[extensionColumn], "EXText. ")
	}
	withheld, known := withholds[strings.ToLower(strings.TrimSpace(cells[locationColumn]))]
	if !known {
		return dial, settings.Invalid("Send location must be yes or no, not %.40q.", cells[locationColumn])
	}
	return clean(settings.SpeedDial{
		Name: cells[nameColumn], Number: cells[numberColumn], Code: cells[codeColumn], Group: cells[groupColumn], NoLocation: withheld,
	})
}
