package views

import (
	"bytes"
	"context"
	"slices"

	"github.com/a-h/templ"
)

// panel is a part of the console that is sent whole when it changes. Its root element has an id.
type panel struct {
	render func(Console) templ.Component
	// inputs, if set, gives a comparable value that changes whenever the panel may, to spare rendering it.
	inputs func(Console) any
}

var panels = slices.Concat([]panel{
	{render: cues},
	{render: ringingPanel},
	{render: callPanel},
	{render: keyBar},
	{render: statusPanel},
	{render: equipmentPanel},
	{render: heldPanel},
	{render: abandonedPanel},
	{render: positionsPanel},
	{render: trunksPanel},
	{render: textHead},
	{render: textLog, inputs: func(v Console) any { return v.Call }},
	{render: messagesPanel},
	{render: partiesPanel},
	{render: selectivePanel},
	{render: speedDialList, inputs: func(v Console) any { _, version := v.Settings.SpeedDials.Versioned(); return version }},
	{render: noticeLine},
	{render: nightSwitch},
}, locationPanels, mapPanels, recallPanels)

// Screen remembers what one browser is showing.
type Screen struct {
	shown  []shownPanel
	buffer bytes.Buffer
}

type shownPanel struct {
	html   string
	inputs any
}

// Update gives the HTML of each panel that has changed since the last call.
func (s *Screen) Update(ctx context.Context, v Console) ([]string, error) {
	if s.shown == nil {
		s.shown = make([]shownPanel, len(panels))
	}
	var changed []string
	for index, panel := range panels {
		shown := &s.shown[index]
		if panel.inputs != nil {
			inputs := panel.inputs(v)
			if shown.html != "" && inputs == shown.inputs {
				continue
			}
			shown.inputs = inputs
		}
		s.buffer.Reset()
		if err := panel.render(v).Render(ctx, &s.buffer); err != nil {
			return nil, err
		}
		if string(s.buffer.Bytes()) != shown.html { //nolint:staticcheck // this form compares without copying
			shown.html = s.buffer.String()
			changed = append(changed, shown.html)
		}
	}
	return changed, nil
}
