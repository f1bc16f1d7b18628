package ali

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Stray bytes in these fields, or digits that run past their edges, would make a wrong place.
var (
	placeFields  = []string{"house_number", "house_suffix", "direction", "street", "community", "state"}
	figureFields = []string{"lat", "lon", "uncertainty_m", "confidence", "altitude_m", "altitude_uncertainty_m"}
)

// page is a record's lines, numbered as its format counts them.
type page [][]rune

// blanks are a host's padding, and the spaces of a record that was pasted from a document.
var blanks = strings.NewReplacer("\x00", " ", "\u00a0", " ")

func (f *Format) page(text string) page {
	lines := splitLines(blanks.Replace(text))
	for len(lines) > 0 && strings.TrimSpace(lines[0]) == "" {
		lines = lines[1:]
	}
	p := make(page, f.FirstLine, f.FirstLine+len(lines))
	for _, line := range lines {
		p = append(p, []rune(strings.TrimRight(line, " ")))
	}
	return p
}

// cut is padded to its width, since hosts drop the spaces at the end of a line.
func (p page) cut(line, column, width int) string {
	var text []rune
	if line < len(p) && column < len(p[line]) {
		text = p[line][column:]
	}
	if width == 0 {
		return string(text)
	}
	return fmt.Sprintf("%-*.*s", width, width, string(text))
}

// values gives the text of each field, or says how the record departs from the format.
func (f *Format) values(text string) (map[string]string, error) {
	if err := f.Validate(); err != nil {
		return nil, fmt.Errorf("the format is faulty: %w", err)
	}
	p := f.page(text)
	if err := f.check(p, text); err != nil {
		return nil, err
	}
	values := f.takeLabeled(p)
	for _, field := range f.Fields {
		if field.Label == "" && (!slices.Contains(figureFields, field.Name) || !p.overruns(field)) {
			values[field.Name] += p.cut(field.Line, field.Column, field.Width)
		}
	}
	f.readList(p, values)
	for _, name := range fieldNames {
		clean := harmless(values[name])
		if clean != values[name] && slices.Contains(placeFields, name) {
			return nil, fmt.Errorf("its %s holds stray characters", strings.ReplaceAll(name, "_", " "))
		}
		if clean != values[name] && slices.Contains(figureFields, name) {
			clean = ""
		}
		values[name] = squeeze(clean)
	}
	for _, field := range f.Fields {
		if value := values[field.Name]; value != "" && field.Shape != "" && !matches(field.Shape, value) {
			return nil, fmt.Errorf("its %s is not as expected", strings.ReplaceAll(field.Name, "_", " "))
		}
	}
	return values, nil
}

func (f *Format) check(p page, text string) error {
	for _, check := range f.Checks {
		if !matches(check.Pattern, p.cut(check.Line, 0, 0)) {
			return fmt.Errorf("line %d is not as expected", check.Line)
		}
	}
	if f.ListWidth > 0 && slices.ContainsFunc(p[min(f.ListLine+1, len(p)):], func(line []rune) bool { return len(line) > 0 }) {
		return fmt.Errorf("it goes on after line %d", f.ListLine)
	}
	for _, mark := range f.Once {
		if strings.Count(text, mark) > 1 {
			return fmt.Errorf("it has %s twice", mark)
		}
	}
	return nil
}

// overruns reports a figure that continues past either edge of its field.
func (p page) overruns(field Field) bool {
	joined := func(column int) bool {
		return column > 0 && strings.Trim(p.cut(field.Line, column-1, 2), "+-.0123456789") == ""
	}
	return joined(field.Column) || field.Width > 0 && joined(field.Column+field.Width)
}

// takeLabeled reads labeled fields and blanks them, so that a field whose
// columns they borrow does not read them too. A label found twice gives nothing.
func (f *Format) takeLabeled(p page) map[string]string {
	values := map[string]string{}
	var taken [][]rune
	for _, field := range f.Fields {
		if field.Label == "" {
			continue
		}
		var found [][]rune
		for _, line := range p[min(f.LabelLine, len(p)):] {
			for column := range line {
				if labelAt(line, column, field.Label) {
					found = append(found, f.labeled(line[column:], field))
				}
			}
		}
		if len(found) == 1 {
			values[field.Name] += strings.TrimLeft(strings.TrimPrefix(string(found[0]), field.Label), ":= ")
			taken = append(taken, found[0])
		}
	}
	for _, span := range taken {
		copy(span, []rune(strings.Repeat(" ", len(span))))
	}
	return values
}

// labeled is the label that starts the line, with its value.
func (f *Format) labeled(line []rune, field Field) []rune {
	end := len([]rune(field.Label))
	for end < len(line) && strings.ContainsRune(":= ", line[end]) && field.Width == 0 {
		end++
	}
	if field.Width > 0 {
		return line[:min(end+field.Width, len(line))]
	}
	for ; end < len(line); end++ {
		nextLabel := slices.ContainsFunc(f.Fields, func(next Field) bool { return next.Label != "" && labelAt(line, end, next.Label) })
		if nextLabel || line[end] == ' ' && line[end-1] == ' ' {
			break
		}
	}
	return line[:end]
}

// labelAt finds a label only as a word of its own: X is not in EXIT.
func labelAt(line []rune, column int, text string) bool {
	label := []rune(text)
	end := column + len(label)
	if end > len(line) || !slices.Equal(line[column:end], label) || column > 0 && line[column-1] != ' ' {
		return false
	}
	return end == len(line) || !unicode.IsLetter(line[end-1]) || !unicode.IsLetter(line[end])
}

// readList leaves the list empty when one of its lines is missing and nothing shows which.
func (f *Format) readList(p page, values map[string]string) {
	if f.ListWidth > 0 {
		f.readListAcross(p, values)
		return
	}
	lines := p[min(f.ListLine, len(p)):]
	filled := slices.DeleteFunc(slices.Clone(lines), func(line []rune) bool { return len(line) == 0 })
	if len(filled) >= len(f.List) {
		lines = filled
	} else if len(lines) != len(f.List) {
		return
	}
	for i, name := range f.List {
		values[name] = string(lines[i])
	}
}

// readListAcross goes by the columns or, where a host has other ones, by the gaps. If neither shows which name is which, it reads none.
func (f *Format) readListAcross(p page, values map[string]string) {
	var names []string
	for i := range f.List {
		width := f.ListWidth
		if i == len(f.List)-1 {
			width = 0
		}
		names = append(names, strings.TrimRight(p.cut(f.ListLine, i*f.ListWidth, width), " "))
	}
	if slices.ContainsFunc(names, func(name string) bool { return strings.HasPrefix(name, " ") || strings.Contains(name, "   ") }) {
		names = slices.DeleteFunc(strings.Split(p.cut(f.ListLine, 0, 0), "  "), func(name string) bool { return name == "" })
	}
	if len(names) == len(f.List) {
		for i, name := range f.List {
			values[name] = names[i]
		}
	}
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }
