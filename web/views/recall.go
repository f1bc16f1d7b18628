package views

import (
	"github.com/answerpoint/answerpoint/internal/calls"
)

// WhoMayPlay is calls.Actor.MayPlay in words.
const WhoMayPlay = "Only supervisors, those who spoke on this call and whoever sits at their position may play it."

// MaxHoldReason bounds, in characters, the reason for a legal hold.
const MaxHoldReason = 200

// recallCardRows is how many calls the card has room for on a big screen.
const recallCardRows = 3

// None of these is one slipped finger away from a transfer, as Alt+Shift and a letter would be.
var recallKeys = []Key{
	{"recall", "Ctrl+L", "Play your call, or your last one"},
	{"recall-older", "Ctrl+H", "Play the call before"},
	{"recall-play", "Ctrl+Space", "Play or pause"},
	{"recall-back", "Ctrl+D", "Back 5 seconds"},
	{"recall-forward", "Ctrl+F", "Forward 5 seconds"},
	{"recall-speed", "Ctrl+S", "Slower"},
	{"recall-caller", "Ctrl+K", "The caller only"},
}

var recallPanels = []panel{{render: recallPanel, inputs: recallInputs}, {render: recallList, inputs: recallInputs}}

func recallInputs(v Console) any { return [2]any{v.Recorder.Recall(v.Desk.Position), callID(v.Mine)} }

// recalled lists the position's recent calls, with the one that it is on first.
func (v Console) recalled() []*calls.Call {
	var list []*calls.Call
	if v.Mine != nil {
		list = append(list, v.Mine)
	}
	if recall := v.Recorder.Recall(v.Desk.Position); recall != nil {
		for _, call := range recall.Calls {
			if string(call.ID) != callID(v.Mine) {
				list = append(list, call)
			}
		}
	}
	return list
}

func recallLabel(call *calls.Call) string {
	return Clock(call.StartedAt)[:len("15:04")] + " " + Number(call)
}

func recallLength(call *calls.Call) string {
	if call.Live() {
		return "live"
	}
	return Span(call.Since.Sub(call.StartedAt))
}
