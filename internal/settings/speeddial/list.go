// Package speeddial edits, imports and exports the speed dials. Its functions
// take a list and give a new one, in which each group stands together.
package speeddial

import (
	"cmp"
	"crypto/rand"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
)

// The limits of the list.
const (
	MaxDials = 5000
	MaxGroup = 40 // characters
)

// List is the speed dials in the order of the console.
type List = []settings.SpeedDial

var (
	errDeleted = settings.Overtaken("Someone else has deleted this speed dial.")
	errNoGroup = settings.Overtaken("Someone else has renamed or emptied this group.")
	errFull    = settings.Invalid("The list can hold at most %d speed dials.", MaxDials)

	totalRow = regexp.MustCompile(`(?i)^((grand |sub-?)?totals?|sum):?$`)
)

// Describe gives all of a speed dial on one line.
func Describe(dial settings.SpeedDial) string {
	parts := []string{dial.Name, dial.Group, calls.FormatNumber(dial.Number), dial.Code}
	if dial.NoLocation {
		parts = append(parts, "gets no location")
	}
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), " · ")
}

// GetsNoLocation reports whether any speed dial with a number is set to get no location.
func GetsNoLocation(list List, number string) bool {
	return slices.ContainsFunc(list, func(dial settings.SpeedDial) bool { return dial.NoLocation && calls.SameNumber(dial.Number, number) })
}

// Find gives the index of a speed dial, or -1.
func Find(list List, id string) int {
	return slices.IndexFunc(list, func(dial settings.SpeedDial) bool { return dial.ID == id })
}

// key is what tells speed dials apart for a call taker, and so for an import.
type key struct{ group, name string }

func keyOf(dial settings.SpeedDial) key {
	return key{strings.ToLower(dial.Group), strings.ToLower(dial.Name)}
}

// clean checks a speed dial as it was typed. A code may stand in place of the number.
func clean(dial settings.SpeedDial) (_ settings.SpeedDial, err error) {
	if dial.Name, err = settings.CleanLabel("The name", dial.Name, settings.MaxName); err != nil {
		return dial, err
	}
	if dial.Group, err = settings.CleanLabel("The group", dial.Group, MaxGroup); err != nil {
		return dial, err
	}
	if dial.Number, err = cleanNumber(dial.Number); err != nil {
		return dial, err
	}
	if dial.Code, err = cleanCode(dial.Code); err != nil {
		return dial, err
	}
	if calls.IsCode(dial.Number) {
		if dial.Code != "" && dial.Code != dial.Number {
			return dial, settings.Invalid("There are two codes, %s and %s. Keep one.", dial.Number, dial.Code)
		}
		dial.Number, dial.Code = "", dial.Number
	}
	switch {
	case dial.Name == "":
		return dial, settings.Invalid("The name is missing.")
	case totalRow.MatchString(dial.Name):
		return dial, settings.Invalid("%q is what a spreadsheet calls a row of sums. Delete it, or give it a fuller name.", dial.Name)
	case dial.Number == "" && dial.Code == "":
		return dial, settings.Invalid("%q needs a number or a *NN code.", dial.Name)
	}
	return dial, nil
}

// Save adds a speed dial that has no ID, or else replaces the revision that it was
// read from. version is the list's. It also gives the speed dial as saved.
func Save(list List, version int64, typed settings.SpeedDial) (List, settings.SpeedDial, error) {
	dial, err := clean(typed)
	if err != nil {
		return nil, dial, err
	}
	others, place := slices.Clone(list), len(list)
	if dial.ID == "" {
		dial.ID = newID()
	} else {
		if others, err = Delete(list, dial.ID, dial.Revision); err != nil {
			return nil, dial, err
		}
		if place = Find(list, dial.ID); keyOf(list[place]).group != keyOf(dial).group {
			place = len(others)
		}
	}
	dial.Revision = int(version) + 1
	list, err = arrange(slices.Insert(others, place, dial))
	return list, dial, err
}

func newID() string { return strings.ToLower(rand.Text()[:12]) }

// Delete removes a speed dial, if it is still at the revision that the admin saw.
func Delete(list List, id string, revision int) (List, error) {
	index := Find(list, id)
	if index < 0 {
		return nil, errDeleted
	}
	if list[index].Revision != revision {
		return nil, settings.Overtaken("Someone else has just changed this speed dial to: %s.", Describe(list[index]))
	}
	return slices.Delete(slices.Clone(list), index, index+1), nil
}

// Move takes a speed dial some places down its group, or up if negative, and stops at the group's edge.
func Move(list List, id string, places int) (List, error) {
	for _, group := range Groups(list) {
		if index := Find(group, id); index >= 0 {
			start := Find(list, group[0].ID)
			return slices.Concat(list[:start], shifted(group, index, places), list[start+len(group):]), nil
		}
	}
	return nil, errDeleted
}

func shifted[T any](items []T, from, places int) []T {
	others := slices.Delete(slices.Clone(items), from, from+1)
	return slices.Insert(others, min(max(from+places, 0), len(others)), items[from])
}

// Groups cuts the list wherever the group changes. The parts share the list's memory.
func Groups(list List) (groups []List) {
	start := 0
	for index := range list {
		if index+1 == len(list) || list[index+1].Group != list[start].Group {
			groups, start = append(groups, list[start:index+1]), index+1
		}
	}
	return groups
}

// MoveGroup takes a whole group some places down the list, or up if negative.
func MoveGroup(list List, name string, places int) (List, error) {
	return changeGroup(list, name, func(groups []List, index int) []List { return shifted(groups, index, places) })
}

// SortGroup puts a group in alphabetical order, with Station 2 before Station 10.
func SortGroup(list List, name string) (List, error) {
	order := collate.New(language.English, collate.Numeric)
	return changeGroup(list, name, func(groups []List, index int) []List {
		slices.SortStableFunc(groups[index], func(a, b settings.SpeedDial) int { return order.CompareString(a.Name, b.Name) })
		return groups
	})
}

// RenameGroup renames a group, or merges it with the one that has the new name. version is the list's.
func RenameGroup(list List, version int64, name, typed string) (List, error) {
	renamed, err := settings.CleanLabel("The group", typed, MaxGroup)
	if err != nil {
		return nil, err
	}
	return changeGroup(list, name, func(groups []List, index int) []List {
		for member := range groups[index] {
			groups[index][member].Group, groups[index][member].Revision = renamed, int(version)+1
		}
		return groups
	})
}

func changeGroup(list List, name string, change func(groups []List, index int) []List) (List, error) {
	groups := Groups(slices.Clone(list))
	index := slices.IndexFunc(groups, func(group List) bool { return group[0].Group == name })
	if index < 0 {
		return nil, errNoGroup
	}
	return arrange(slices.Concat(change(groups, index)...))
}

// arrange checks a new list and, in place, gathers each group where it first
// appears, under one spelling. Those with no group come first, since they have no heading.
func arrange(list List) (List, error) {
	if len(list) > MaxDials {
		return nil, errFull
	}
	seen, spelling, rank := map[key]bool{}, map[string]string{"": ""}, map[string]int{"": -1}
	for index, dial := range list {
		key := keyOf(dial)
		if seen[key] {
			return nil, settings.Invalid("%s would have two speed dials named %q. A call taker could not tell them apart.", cmp.Or(dial.Group, "The list"), dial.Name)
		}
		seen[key] = true
		if _, known := spelling[key.group]; !known {
			spelling[key.group], rank[dial.Group] = dial.Group, index
		}
		list[index].Group = spelling[key.group]
	}
	slices.SortStableFunc(list, func(a, b settings.SpeedDial) int { return cmp.Compare(rank[a.Group], rank[b.Group]) })
	return list, nil
}
