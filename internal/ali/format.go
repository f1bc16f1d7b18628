package ali

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Format describes a carrier's record layout as data. Lines and columns count from 0.
type Format struct {
	Name string `json:"name"`
	// FirstLine is the number of the first line that is not blank, however many
	// blank ones come before it.
	FirstLine int     `json:"first_line"`
	Fields    []Field `json:"fields"`
	// List names fields that come one to a line from ListLine on, perhaps with blank lines between.
	List     []string `json:"list,omitempty"`
	ListLine int      `json:"list_line,omitempty"`
	// A record fits only if it passes every check and holds no text in Once twice.
	Checks []Check  `json:"checks,omitempty"`
	Once   []string `json:"once,omitempty"`
}

// Field finds a value by line and column, or after a label on any line.
// Fields of one name are joined with nothing between, for text that wraps.
type Field struct {
	Name   string `json:"name"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
	Label  string `json:"label,omitempty"`
	// Width 0 runs to the end of the line or, after a label, to the next label or double space.
	Width int `json:"width,omitempty"`
}

// Check is a regular expression that a line must match once its trailing spaces are gone.
type Check struct {
	Line    int    `json:"line"`
	Pattern string `json:"pattern"`
}

var fieldNames = []string{
	"number", "pilot", "callback", "class", "name", "house_number", "house_suffix", "direction", "street",
	"location", "community", "state", "esn", "lat", "lon", "uncertainty_m", "police", "fire", "ems",
}

const (
	maxPosition = 255
	maxRules    = 100
)

// FormatNamed gives a copy of a built-in format.
func FormatNamed(name string) (*Format, error) {
	if f := format30W(); strings.EqualFold(strings.TrimSpace(name), f.Name) {
		return f, nil
	}
	return nil, fmt.Errorf("there is no ALI format named %q; the built-in one is 30W", name)
}

func format30W() *Format {
	return &Format{
		Name:      "30W",
		FirstLine: 1,
		Fields: []Field{
			{Name: "number", Line: 1, Width: 14},
			{Name: "class", Line: 1, Column: 15, Width: 4},
			{Name: "name", Line: 2},
			{Name: "house_number", Line: 3, Width: 10},
			{Name: "house_suffix", Line: 3, Column: 11, Width: 4},
			{Name: "pilot", Line: 3, Column: 19},
			{Name: "direction", Line: 4, Width: 2},
			{Name: "street", Line: 4, Column: 3, Width: 22},
			{Name: "street", Line: 5},
			{Name: "callback", Label: "CALLBK=", Width: 13},
			{Name: "location", Line: 6, Width: 20},
			{Name: "esn", Line: 6, Column: 26, Width: 5},
			{Name: "state", Line: 7, Width: 2},
			{Name: "community", Line: 7, Column: 3},
			{Name: "lat", Line: 9, Width: 11},
			{Name: "lon", Line: 9, Column: 12, Width: 11},
			{Name: "uncertainty_m", Line: 9, Column: 24},
		},
		List:     []string{"police", "fire", "ems"},
		ListLine: 11,
		Checks: []Check{
			{1, `^\(\d{3}\) \d{3}-\d{4}( .{0,4}| .{4} [\d/: ]{1,14})?$`},
			{3, `^(.{0,10}|.{10} .{1,4}|.{10} .{4}  P#[-\d ]{0,12})$`},
			{4, `^([NSEWO ]{0,2}|[NSEWO ]{2} .{1,22})$`},
			{5, `^.{0,32}$`},
			{6, `^(.{0,20}|.{20}  .{1,3}|.{20}  .{3} [\d ]{1,5})$`},
			{7, `^(([A-Za-z]{2}|  )( .{1,29})?)?$`},
			{8, `^(.{0,18}|.{18}TEL=.*)$`},
			{10, `^PSAP=`},
		},
		Once: []string{"PSAP=", "TEL=", "CALLBK="},
	}
}

// Validate names the first thing wrong with a format that was defined as data.
func (f *Format) Validate() error {
	if len(f.Fields)+len(f.List)+len(f.Checks)+len(f.Once) > maxRules {
		return fmt.Errorf("it has more than %d fields and checks", maxRules)
	}
	positions, names := []int{f.FirstLine, f.ListLine}, slices.Clone(f.List)
	for _, field := range f.Fields {
		positions, names = append(positions, field.Line, field.Column, field.Width), append(names, field.Name)
	}
	for _, check := range f.Checks {
		if _, err := regexp.Compile(check.Pattern); err != nil {
			return fmt.Errorf("the check on line %d: %w", check.Line, err)
		}
		positions = append(positions, check.Line)
	}
	for _, name := range names {
		if !slices.Contains(fieldNames, name) {
			return fmt.Errorf("there is no field named %q; there are %s", name, strings.Join(fieldNames, ", "))
		}
	}
	if slices.Min(positions) < 0 || slices.Max(positions) > maxPosition {
		return fmt.Errorf("lines, columns and widths must be from 0 to %d", maxPosition)
	}
	if !slices.Contains(names, "number") {
		return errors.New("it needs a number field, which ties a record to its call")
	}
	return nil
}
