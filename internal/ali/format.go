package ali

import (
	"errors"
	"fmt"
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
	// LabelLine is the first line on which labels are looked for, so that AVENUE X is not a longitude.
	LabelLine int `json:"label_line,omitempty"`
	// List names fields that come one to a line from ListLine on, perhaps with blank lines between.
	List     []string `json:"list,omitempty"`
	ListLine int      `json:"list_line,omitempty"`
	// ListWidth, if set, puts the list side by side on ListLine, which then ends the record.
	ListWidth int `json:"list_width,omitempty"`
	// A record fits only if it passes every check and holds no text in Once twice.
	Checks []Check  `json:"checks,omitempty"`
	Once   []string `json:"once,omitempty"`
	// Blank is a record with nothing filled in, for Compose to write on.
	Blank []string `json:"blank,omitempty"`
	// Variants are other layouts of the same format, tried in order when a record does not fit this one.
	Variants []*Format `json:"variants,omitempty"`
}

// Field finds a value by line and column, or after a label on any line.
// With a label, line and column say only where Compose writes the value.
// Fields of one name are joined with nothing between, for text that wraps.
type Field struct {
	Name   string `json:"name"`
	Line   int    `json:"line,omitempty"`
	Column int    `json:"column,omitempty"`
	Label  string `json:"label,omitempty"`
	// Width 0 runs to the end of the line or, after a label, to the next label or double space.
	Width int `json:"width,omitempty"`
	// Shape is a regular expression that the value must match if there is one.
	Shape string `json:"shape,omitempty"`
	// Indent is how many of its columns Compose leaves blank before the value.
	Indent int `json:"indent,omitempty"`
	// Mask is how Compose writes a phone number, with # for each digit.
	Mask string `json:"mask,omitempty"`
}

// Check is a regular expression that a line must match once its trailing spaces are gone.
type Check struct {
	Line    int    `json:"line"`
	Pattern string `json:"pattern"`
}

var fieldNames = []string{
	"number", "pilot", "callback", "class", "name", "house_number", "house_suffix", "direction", "street",
	"location", "community", "state", "esn", "lat", "lon", "uncertainty_m", "police", "fire", "ems",
	"company", "confidence", "altitude_m", "altitude_uncertainty_m",
}

const (
	maxPosition = 255
	maxRules    = 200
)

// Validate names the first thing wrong with a format that was defined as data.
func (f *Format) Validate() error {
	if len(f.Fields)+len(f.List)+len(f.Checks)+len(f.Once) > maxRules {
		return fmt.Errorf("it has more than %d fields and checks", maxRules)
	}
	if slices.Contains(f.Variants, nil) {
		return errors.New("one of its variants is empty")
	}
	positions, names := []int{f.FirstLine, f.ListLine, f.ListWidth, f.LabelLine}, slices.Clone(f.List)
	for _, field := range f.Fields {
		positions, names = append(positions, field.Line, field.Column, field.Width, field.Indent), append(names, field.Name)
		if _, err := compile(field.Shape); err != nil {
			return fmt.Errorf("the shape of %s: %w", field.Name, err)
		}
	}
	for _, check := range f.Checks {
		if _, err := compile(check.Pattern); err != nil {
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
