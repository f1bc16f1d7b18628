package sheet

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/parts/textfile"
)

const (
	separators   = ",;\t|:"
	maxLineBytes = 64 << 10
	dosEndOfFile = "\x1a"
)

func readCSV(data []byte, options Options) (*Table, error) {
	text, note, err := textfile.DecodeAs(data, options.CodePage)
	if err != nil {
		return nil, err
	}
	text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(strings.TrimRight(text, dosEndOfFile))
	for line := range strings.Lines(text) {
		if len(line) > maxLineBytes {
			return nil, fmt.Errorf("a line of the file is longer than the limit of %d KiB", maxLineBytes>>10)
		}
	}
	for _, separator := range separators {
		table, err := split(text, separator, false, options)
		if _, misquoted := errors.AsType[*csv.ParseError](err); misquoted {
			table, err = split(text, separator, true, options)
		}
		if table.Header != nil || errors.Is(err, errTooManyCells) {
			table.Note = strings.TrimSpace(note + " " + table.Note)
			return table, err
		}
	}
	return nil, ErrNoHeader
}

// split reads the text with one separator. Lenient, it takes quotation marks inside a cell as text.
func split(text string, separator rune, lenient bool, options Options) (*Table, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, lenient, separator != '\t'
	table := &Table{}
	for {
		cells, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return table, err
		}
		line, _ := reader.FieldPos(0)
		if lenient && table.Header != nil && strings.Contains(strings.Join(cells, ""), "\n") {
			return table, fmt.Errorf("a quotation mark on line %d is not closed at the end of its cell", line)
		}
		if err := table.add(line, cells, options); err != nil {
			return table, err
		}
	}
	for index, row := range table.Rows {
		table.Rows[index].Spills = slices.ContainsFunc(row.Cells[len(table.Header):], filled)
	}
	return table, nil
}
