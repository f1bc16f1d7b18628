package ali

import (
	"fmt"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Formats are those that one host sends. There is at least one.
type Formats []*Format

// FindFormats looks up each name.
func FindFormats(names []string, find func(name string) (*Format, error)) (list Formats, err error) {
	for _, name := range names {
		format, err := find(name)
		if err != nil {
			return nil, err
		}
		list = append(list, format)
	}
	return list, nil
}

// Parse reads a record by the format that fits it. If several fit, it is read by one that
// says all that the others do. If none does, they disagree, and the record is left raw.
func (list Formats) Parse(text string) calls.ALI { return list.read(text).ALI }

func (list Formats) read(text string) reading {
	var fitting []reading
	var names, misfits []string
	for _, format := range list {
		if r, err := format.fit(text); err == nil {
			fitting, names = append(fitting, r), append(names, format.Name)
		} else {
			misfits = append(misfits, fmt.Sprintf("%s (%v)", format.Name, err))
		}
	}
	if fitting == nil {
		return unread(text, "This record does not fit format "+strings.Join(misfits, " or "))
	}
	for _, r := range fitting {
		if !slices.ContainsFunc(fitting, r.departsFrom) {
			return r
		}
	}
	return unread(text, "This record fits formats "+strings.Join(names, " and ")+", which read it differently")
}

func unread(text, why string) reading {
	fault := why + ". Read it as it came, and verify the address."
	return reading{ALI: calls.ALI{Status: calls.ALIFound, Raw: text, Fault: fault, VerifyLocation: true}}
}

// departsFrom reports that another reading has a value which this one lacks or contradicts.
func (r reading) departsFrom(other reading) bool {
	return !slices.EqualFunc(r.facts(), other.facts(), func(own, theirs string) bool { return theirs == "" || theirs == own })
}

func (r reading) facts() []string {
	return []string{
		r.Number, r.pilot, r.labeledCallback, r.Class, r.Name, r.Category, r.HouseNumber, r.Street, r.Location, r.Community, r.State,
		r.ESN, r.Police, r.Fire, r.EMS, r.Company, degrees(r.Lat, 2), degrees(r.Lon, 3),
		whole(r.UncertaintyM), whole(r.Confidence), whole(r.AltitudeM), whole(r.AltitudeUncertaintyM),
	}
}
