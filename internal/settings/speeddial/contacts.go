package speeddial

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/answerpoint/answerpoint/internal/parts/sheet"
	"github.com/answerpoint/answerpoint/internal/settings"
)

// An address book, as Outlook and Google export one, has a name in several columns, and a column for each kind of phone.

// listMark stands between the values in one of Google's cells.
const listMark = ":::"

var (
	personHeading  = regexp.MustCompile(`^((first|given|middle|additional|last|family)name|surname)$`)
	companyHeading = regexp.MustCompile(`^(company|agency|organi[sz]ation1?)(name)?$`)
	phoneLabel     = regexp.MustCompile(`^phone\d+(label|type)$`)
	notAVoice      = regexp.MustCompile(`(?i)fax|pager`)
)

func (f *File) isGoogles() bool {
	return slices.ContainsFunc(f.all, func(c Column) bool { return phoneLabel.MatchString(c.key) })
}

// cell is a row's value for a role that has one column.
func (f *File) cell(row sheet.Row, role Role) string {
	if !f.has(role) {
		return ""
	}
	return row.Cells[f.roles[role][0].index]
}

// nameIn gives a person with their company, as in "Dana Reyes (Valley Rescue)", or whichever there is.
func (f *File) nameIn(row sheet.Row) string {
	if len(f.roles[NameRole]) == 1 {
		return f.cell(row, NameRole)
	}
	var first, last []string
	var company string
	for _, column := range f.roles[NameRole] {
		switch cell := row.Cells[column.index]; {
		case companyHeading.MatchString(column.key):
			company = cmp.Or(company, cell)
		case slices.Contains([]string{"lastname", "familyname", "surname"}, column.key):
			last = append(last, cell)
		default:
			first = append(first, cell)
		}
	}
	person := strings.Join(strings.Fields(strings.Join(append(first, last...), " ")), " ")
	if both := person + " (" + company + ")"; person != "" && company != "" && !strings.EqualFold(person, company) && utf8.RuneCountInString(both) <= settings.MaxName {
		return both
	}
	return cmp.Or(person, company)
}

// numbersIn lists a row's numbers, the best first, without those that are labeled as a fax or a pager.
func (f *File) numbersIn(row sheet.Row) (numbers []string) {
	for _, column := range f.roles[NumberRole] {
		stem := strings.TrimSuffix(column.key, "value")
		cell := row.Cells[column.index]
		if cell == "" || slices.ContainsFunc(f.all, func(c Column) bool {
			return (c.key == stem+"label" || c.key == stem+"type") && notAVoice.MatchString(row.Cells[c.index])
		}) {
			continue
		}
		for number := range strings.SplitSeq(cell, listMark) {
			numbers = append(numbers, strings.TrimSpace(number))
		}
	}
	return numbers
}

// groupIn takes the first of a contact's groups. Those that begin with a star are Google's own.
func (f *File) groupIn(row sheet.Row) string {
	cell := f.cell(row, GroupRole)
	if !f.contacts {
		return cell
	}
	for group := range strings.SplitSeq(strings.ReplaceAll(cell, listMark, ";"), ";") {
		if group = strings.TrimSpace(group); !strings.HasPrefix(group, "*") {
			return group
		}
	}
	return ""
}
