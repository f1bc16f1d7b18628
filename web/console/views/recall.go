package views

import (
	"slices"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/web/ui"
)

var recallPanels = []panel{{render: recallPanel, inputs: recallInputs}, {render: recallList, inputs: recallInputs}}

func recallInputs(v Console) any {
	return [...]any{v.Recorder.Recall(v.Desk.Position), v.Desk.Screen, callID(v.Mine)}
}

// toRecall is the call on the screen, or nil if that one is not this person's to play. With a clear screen it is the last to have been left.
func (v Console) toRecall() *calls.Call {
	if v.Desk.Screen != "" && v.Call != nil {
		if v.actor().MayPlay(v.Call) && !v.Call.Voiceless() {
			return v.Call
		}
		return nil
	}
	if recall := v.Recorder.Recall(v.Desk.Position); recall != nil && len(recall.Calls) > 0 {
		return slices.MaxFunc(recall.Calls, func(a, b *calls.Call) int { return a.Since.Compare(b.Since) })
	}
	return nil
}

// recalled lists the position's recent calls, with the one that Recall plays first.
func (v Console) recalled() []*calls.Call {
	var list []*calls.Call
	first := v.toRecall()
	if first != nil {
		list = append(list, first)
	}
	if recall := v.Recorder.Recall(v.Desk.Position); recall != nil {
		for _, call := range recall.Calls {
			if string(call.ID) != callID(first) {
				list = append(list, call)
			}
		}
	}
	return list
}

func recallLabel(call *calls.Call) string {
	return ui.Number(call) + " " + ui.TimeOfDay(call.StartedAt)
}

func recallLength(call *calls.Call) string {
	if call.Live() {
		return "live"
	}
	return ui.Span(call.Since.Sub(call.StartedAt))
}
