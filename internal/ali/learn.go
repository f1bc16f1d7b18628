package ali

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const (
	maxMarks = 40
	maxLabel = 20
)

var (
	phoneFields = []string{"number", "pilot", "callback"}
	// fixedLabel is text that is taken to be in every record, such as ESN= or P#.
	fixedLabel = regexp.MustCompile(`\b[A-Za-z]+[#=:]`)
	anyDigit   = regexp.MustCompile(`\d`)
	// shapes catch a record whose lines have slipped. Each applies if the sample's own value has it.
	shapes = map[string]string{"house_number": `^[A-Za-z]?\d`, "direction": `^[NSEWO]{1,2}$`, "state": `^[A-Za-z]{2}$`, "esn": `^\d+$`}
)

// Mark is where someone has pointed a field out in a sample record.
type Mark struct {
	Name   string `json:"name"`
	Line   int    `json:"line"`
	Column int    `json:"column"`
	Width  int    `json:"width"`
	// Label is the text before a value that does not keep to one column.
	Label string `json:"label"`
}

// Learn makes a format from one record and its marks. The next record's values
// will be longer or shorter, so each field takes the blanks beside it, and a
// record with text where the sample had a gap between fields does not fit.
func Learn(name, sample string, marks []Mark) (*Format, error) {
	if strings.TrimSpace(sample) == "" {
		return nil, errors.New("it needs a sample record")
	}
	if len(sample) > maxFrame || len(marks) > maxMarks {
		return nil, fmt.Errorf("a sample may have %d characters and %d marks at most", maxFrame, maxMarks)
	}
	f := &Format{Name: name, LabelLine: maxPosition}
	f.FirstLine = max(0, slices.IndexFunc(splitLines(sample), func(line string) bool { return strings.TrimSpace(harmless(line)) != "" }))
	p := f.page(sample)
	marks = slices.SortedFunc(slices.Values(marks), func(a, b Mark) int { return cmp.Or(cmp.Compare(a.Line, b.Line), cmp.Compare(a.Column, b.Column)) })
	if err := checkMarks(p, marks); err != nil {
		return nil, err
	}
	f.Blank = make([]string, max(len(p), marks[len(marks)-1].Line+1))
	for line := range f.Blank {
		f.learnLine(p, line, slices.DeleteFunc(slices.Clone(marks), func(m Mark) bool { return m.Line != line }))
	}
	for _, m := range marks {
		next := m.Line + 1
		if m.Name == "street" && p.cut(next, 0, 0) == "" && !slices.ContainsFunc(marks, func(other Mark) bool { return other.Line == next }) {
			f.expect(next, `^$`) // text here may be the rest of a longer street
		}
	}
	if err := f.Validate(); err != nil {
		return nil, err
	}
	if phones, err := f.values(sample); err != nil {
		return nil, fmt.Errorf("the sample does not fit its own marks: %w", err)
	} else if phoneNumber(phones["number"]) == "" {
		return nil, errors.New("the text marked as the phone number is not ten digits")
	}
	return f, nil
}

func checkMarks(p page, marks []Mark) error {
	if !slices.ContainsFunc(marks, func(m Mark) bool { return m.Name == "number" }) {
		return errors.New("mark the phone number, which ties a record to its call")
	}
	for index, m := range marks {
		name := strings.ReplaceAll(m.Name, "_", " ")
		switch {
		case min(m.Line, m.Column) < 0 || m.Width < 1 || max(m.Line, m.Column, m.Width) > maxPosition:
			return fmt.Errorf("the mark for %s is outside the record", name)
		case index > 0 && marks[index-1].Line == m.Line && marks[index-1].Column+marks[index-1].Width > m.Column:
			return fmt.Errorf("the mark for %s overlaps the one before it", name)
		case len(m.Label) > maxLabel:
			return fmt.Errorf("the label of %s is over %d characters", name, maxLabel)
		case m.Label != "" && !strings.HasSuffix(strings.TrimRight(p.cut(m.Line, 0, max(m.Column, 1)), ":= "), strings.TrimRight(m.Label, ":= ")):
			return fmt.Errorf("the label %q does not come just before %s", m.Label, name)
		}
	}
	return nil
}

// learnLine adds one line's fields, checks and fixed text. The marks are in order.
func (f *Format) learnLine(p page, line int, marks []Mark) {
	unmarked, blank := page{[]rune(p.cut(line, 0, 0))}, page{nil}
	for _, m := range marks {
		unmarked = unmarked.put(0, m.Column, strings.Repeat(" ", m.Width))
	}
	labeled := slices.ContainsFunc(marks, func(m Mark) bool { return m.Label != "" })
	rest := plainColumns(unmarked[0])
	for _, at := range fixedLabel.FindAllStringIndex(rest, -1) {
		label := rest[at[0]:at[1]]
		blank = blank.put(0, at[0], label)
		if labeled || len(marks) == 0 {
			f.expect(line, regexp.QuoteMeta(label))
		} else {
			f.expect(line, fmt.Sprintf(`^.{%d}%s`, at[0], regexp.QuoteMeta(label)))
		}
	}
	taken := 0 // the columns that earlier fields reach
	for index, m := range marks {
		value := strings.TrimSpace(p.cut(line, m.Column, m.Width))
		field := Field{Name: m.Name, Line: line, Column: m.Column, Label: m.Label}
		if shape := shapes[m.Name]; shape != "" && (value == "" || regexp.MustCompile(shape).MatchString(value)) {
			field.Shape = shape
		}
		if slices.Contains(phoneFields, m.Name) && phoneNumber(value) != "" {
			field.Mask = anyDigit.ReplaceAllString(value, "#")
		}
		if m.Label != "" {
			f.LabelLine = min(f.LabelLine, line)
			f.expect(line, `(^| )`+regexp.QuoteMeta(m.Label))
			blank = blank.put(0, max(0, strings.LastIndex(rest[:m.Column], m.Label)), m.Label)
			taken = m.Column + m.Width
		} else {
			taken = f.widen(&field, plainColumns([]rune(p.cut(line, 0, 0))), marks[index:], taken)
		}
		f.Fields = append(f.Fields, field)
	}
	f.Blank[line] = string(blank[0])
}

// widen gives the first mark's field the blanks on either side, short of one that parts it from its neighbor.
func (f *Format) widen(field *Field, text string, marks []Mark, taken int) (end int) {
	isBlank := func(column int) bool { return column >= len(text) || text[column] == ' ' }
	start, end := marks[0].Column, marks[0].Column+marks[0].Width
	for start > taken && isBlank(start-1) && (start == 1 || start-1 > taken && isBlank(start-2)) {
		start--
	}
	if start > 0 && isBlank(start-1) {
		f.expectGap(field.Line, start-1)
	}
	field.Column = start
	next := maxPosition
	if len(marks) > 1 {
		next = marks[1].Column
	} else if end >= len(text) {
		return end // it runs to the end of the line
	}
	for end+1 < next && isBlank(end) && isBlank(end+1) {
		end++
	}
	if end < next && isBlank(end) {
		f.expectGap(field.Line, end)
	}
	field.Width = end - start
	return end
}

func (f *Format) expectGap(line, column int) {
	f.expect(line, fmt.Sprintf(`^(.{0,%[1]d}$|.{%[1]d} )`, column))
}

func (f *Format) expect(line int, pattern string) {
	if check := (Check{line, pattern}); !slices.Contains(f.Checks, check) {
		f.Checks = append(f.Checks, check)
	}
}

// plainColumns has one byte for each character, so that an index is a column.
func plainColumns(line []rune) string {
	return strings.Map(func(r rune) rune { return min(r, '~') }, string(line))
}
