package views

import (
	"context"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// rows are the parts of a long panel of which few change at a time. Those with the same layout match one for one.
type rows struct {
	layout string
	list   []row
}

// row is an element with an id, and a comparable value that changes whenever it may.
type row struct {
	inputs any
	render func(Console) templ.Component
}

func changedRows(ctx context.Context, v Console, before, after []row) (changed []rendering) {
	for index, row := range after {
		if row.inputs != before[index].inputs {
			changed = append(changed, renderHTML(ctx, row.render(v)))
		}
	}
	return changed
}

func positionsInputs(v Console) any {
	return [...]string{v.scene.colleagues().layout, callID(v.Mine), string(v.Desk.Role)}
}

// positions lists them in order, with any that is still staffed after a reload took it away.
func (v Console) positions() []calls.Position {
	all := slices.AppendSeq(slices.Clone(v.Floor.Rules().Positions), maps.Keys(v.Floor.Desks))
	slices.Sort(all)
	return slices.Compact(all)
}

func (v Console) colleagueRows() rows {
	type inputs struct {
		status
		user, call string
	}
	list := []row{{len(v.Floor.Desks), signedInCount}}
	var layout []byte
	for _, position := range v.positions() {
		layout = strconv.AppendInt(append(layout, ' '), int64(position), 10)
		var shown inputs
		if desk := v.Floor.Desks[position]; desk != nil {
			shown = inputs{v.deskStatus(desk), desk.User, callID(v.Floor.Speaking(desk))}
		}
		list = append(list, row{shown, func(v Console) templ.Component { return positionRow(v, position) }})
	}
	return rows{string(layout), list}
}

func (v Console) trunkRows() rows {
	chips := v.trunkChips()
	list := []row{{idleTrunks(chips), func(Console) templ.Component { return trunksHeading(chips) }}}
	var layout strings.Builder
	for index, chip := range chips {
		layout.WriteString(chip.Name)
		layout.WriteByte(' ')
		list = append(list, row{chip, func(Console) templ.Component { return trunkItem(index, chip) }})
	}
	return rows{layout.String(), list}
}
