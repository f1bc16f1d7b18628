package speeddial

import (
	"fmt"
	"slices"

	"github.com/answerpoint/answerpoint/internal/settings"
)

// Plan is what importing a file would do to the list.
type Plan struct {
	List           List // the list afterwards
	Added, Removed List
	Changed        []Change
	Unchanged      int
}

// Change is a speed dial before and after.
type Change struct{ Was, Now settings.SpeedDial }

// Summary counts what the plan does.
func (p Plan) Summary() string {
	return fmt.Sprintf("%d added, %d changed, %d removed, %d unchanged", len(p.Added), len(p.Changed), len(p.Removed), p.Unchanged)
}

// Plan works out the import. A row updates the speed dial of the same name and
// group, so that a second import changes nothing. With replace, the file becomes the whole list.
func (f *File) Plan(list List, version int64, replace bool) (plan Plan, err error) {
	if len(f.dials) == 0 && len(list) > 0 {
		return plan, settings.Invalid("Nothing was imported: the file has no speed dials under its header.")
	}
	byName := map[string][]int{}
	for index, dial := range list {
		name := keyOf(dial).name
		byName[name] = append(byName[name], index)
	}
	var imported List
	updated, matched := slices.Clone(list), make([]bool, len(list))
	for _, dial := range f.dials {
		dial.ID, dial.Revision = newID(), int(version)+1
		if index := f.match(list, byName[keyOf(dial).name], dial); index < 0 {
			plan.Added = append(plan.Added, dial)
		} else {
			if !replace {
				dial = f.keepUnstated(list[index], dial)
			}
			if !f.has(locationRole) { // even in replacing: a file that is silent must not start sending locations
				dial.NoLocation = list[index].NoLocation
			}
			dial = plan.update(list[index], dial)
			updated[index], matched[index] = dial, true
		}
		imported = append(imported, dial)
	}
	if !replace {
		plan.List, err = arrange(append(updated, plan.Added...))
		return plan, err
	}
	for index, dial := range list {
		if !matched[index] {
			plan.Removed = append(plan.Removed, dial)
		}
	}
	plan.List, err = arrange(imported)
	return plan, err
}

// match finds which of its namesakes in the list a row stands for, or -1. A file
// with no groups may mean one in any group, if there is no doubt which.
func (f *File) match(list List, namesakes []int, dial settings.SpeedDial) int {
	for _, index := range namesakes {
		if keyOf(list[index]) == keyOf(dial) {
			return index
		}
	}
	for _, index := range namesakes {
		if !f.has(GroupRole) && (len(namesakes) == 1 || list[index].Number == dial.Number) {
			return index
		}
	}
	return -1
}

// keepUnstated fills in what the file has no column for.
func (f *File) keepUnstated(was, now settings.SpeedDial) settings.SpeedDial {
	now.Group = was.Group
	if !f.has(NumberRole) || !f.has(CodeRole) && now.Number == "" && now.Code == was.Code {
		now.Number = was.Number
	}
	if !f.has(CodeRole) && now.Code == "" && was.Number != "" {
		now.Code = was.Code
	}
	return now
}

func (p *Plan) update(was, now settings.SpeedDial) settings.SpeedDial {
	revision := now.Revision
	if now.ID, now.Revision = was.ID, was.Revision; now == was {
		p.Unchanged++
		return was
	}
	now.Revision = revision
	p.Changed = append(p.Changed, Change{was, now})
	return now
}
