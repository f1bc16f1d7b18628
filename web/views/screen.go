package views

import (
	"context"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// panel is a part of the console that is sent whole when it changes. Its root element has an id.
//
// With only render set, it is rendered when the position's own desk or call changes, and on each thorough update.
type panel struct {
	render func(Console) templ.Component
	// also gives a comparable value whose changes are to be shown at once too.
	also func(Console) any
	// inputs gives a comparable value that changes whenever the panel may. It is rendered at no other time.
	inputs func(Console) any
	// shared gives all that the panel takes from the position. Consoles that agree on it share one rendering of each scene.
	shared func(Console) any
	// unhurried makes a shared panel wait for a thorough update.
	unhurried bool
	// rows gives the parts that are sent by themselves while the inputs stay the same.
	rows func(Console) rows
}

func nothing(Console) any { return nil }

var panels = slices.Concat([]panel{
	{render: cues, also: func(v Console) any { return [...]string{v.ringTone(), v.alarmTone(), v.textCalls()} }},
	{render: ringingPanel, shared: func(v Console) any { return v.scene.addressee(v.Desk.Position) }},
	{render: callPanel},
	{render: answerKey, shared: func(v Console) any { return v.Next != nil }},
	{render: keyBar, also: func(v Console) any { return callID(v.toRetrieve()) }},
	{render: statusPanel},
	{render: equipmentPanel, shared: func(v Console) any { return [...]any{v.Desk.Headset, v.Floor.Rules().Phones[v.Desk.Position] != ""} }},
	{render: heldPanel, shared: nothing},
	{render: abandonedPanel, shared: func(v Console) any { return v.nextAbandoned() }},
	{render: positionsPanel, inputs: positionsInputs, rows: func(v Console) rows { return v.scene.colleagues() }},
	{render: trunksPanel, inputs: func(v Console) any { return v.scene.trunks().layout }, rows: func(v Console) rows { return v.scene.trunks() }},
	{render: textHead},
	{render: textLog, inputs: func(v Console) any { return v.Call }},
	{render: messagesPanel},
	{render: partiesPanel},
	{render: selectivePanel},
	{render: speedDialList, inputs: func(v Console) any { _, version := v.Settings.SpeedDials.Versioned(); return version }},
	{render: noticeLine, also: func(v Console) any { return v.Floor.Broadcast }},
	{render: nightSwitch},
}, locationPanels, mapPanels, recallPanels)

// Screen remembers what one browser is showing.
type Screen struct {
	shown []shownPanel
	own   own
}

type shownPanel struct {
	begun  bool
	html   string
	inputs any
	rows   []row
}

// own is the part of the floor that is a position's own. Desks and calls never change; others take their places.
type own struct {
	desk              *calls.Desk
	call              *calls.Call
	claimant          calls.Position
	lacksAudio, night bool
}

func ownOf(v Console) own {
	o := own{desk: v.Desk, call: v.Call, lacksAudio: v.Call != nil && v.Floor.LacksAudio(v.Call), night: v.Floor.NightService}
	if place := v.scene.groupOf[v.Call]; place > 0 {
		o.claimant = calls.Claimant(v.scene.abandoned[place-1])
	}
	return o
}

// variant names one rendering of a shared panel.
type variant struct {
	panel  int
	shared any
}

type rendering struct {
	html string
	err  error
}

func renderHTML(ctx context.Context, component templ.Component) rendering {
	var html strings.Builder
	err := component.Render(ctx, &html)
	return rendering{html.String(), err}
}

// Update gives the HTML of each part that has changed since the last call. A thorough one also
// catches up with what a position's own panels take from elsewhere: the time, settings and the map's other calls.
func (s *Screen) Update(ctx context.Context, v Console, thorough bool) (changed []string, err error) {
	if s.shown == nil {
		s.shown = make([]shownPanel, len(panels))
	}
	own := ownOf(v)
	thorough, s.own = thorough || own != s.own, own
	// A shared rendering must not fail because the console that began it has gone.
	ctx = templ.InitializeContext(context.WithoutCancel(ctx))
	for index := range panels {
		for _, part := range s.shown[index].update(ctx, v, index, thorough) {
			if part.err != nil {
				return nil, part.err
			}
			changed = append(changed, part.html)
		}
	}
	return changed, nil
}

func (shown *shownPanel) update(ctx context.Context, v Console, index int, thorough bool) []rendering {
	p, before := panels[index], *shown
	switch {
	case p.inputs != nil:
		shown.inputs, thorough = p.inputs(v), false
	case p.also != nil:
		shown.inputs = p.also(v)
	}
	if p.rows != nil {
		shown.rows = p.rows(v).list
	}
	var whole rendering
	switch {
	case p.unhurried && !thorough:
		return nil
	case p.shared != nil:
		whole = v.scene.rendered.get(variant{index, p.shared(v)}, func() rendering { return renderHTML(ctx, p.render(v)) })
	case thorough || !before.begun || shown.inputs != before.inputs:
		whole = renderHTML(ctx, p.render(v))
	default:
		return changedRows(ctx, v, before.rows, shown.rows)
	}
	if shown.begun = true; p.rows != nil { // the whole is large, and out of date with the next row
		return []rendering{whole}
	}
	if shown.html = whole.html; whole.html == before.html && whole.err == nil {
		return nil
	}
	return []rendering{whole}
}
