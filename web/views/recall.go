package views

import (
	"slices"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// WhoMayPlay is calls.Actor.MayPlay in words.
const WhoMayPlay = "Only supervisors, those who spoke on this call and whoever sits at their position may play it."

// MaxHoldReason bounds, in characters, the reason for a legal hold.
const MaxHoldReason = 200

// None of these is one slipped finger away from a transfer, as Alt+Shift and a letter would be.
var recallKeys = []Key{
	{"recall", "Ctrl+L", "Play the call on the screen, or your last one"},
	{"recall-older", "Ctrl+H", "Play the call before"},
	{"recall-play", "Ctrl+Space", "Play or pause"},
	{"recall-back", "Ctrl+D", "Back 5 seconds"},
	{"recall-forward", "Ctrl+F", "Forward 5 seconds"},
	{"recall-speed", "Ctrl+S", "Slower"},
	{"recall-caller", "Ctrl+K", "The caller only"},
}

var recallPanels = []panel{{render: recallPanel, inputs: recallInputs}, {render: recallList, inputs: recallInputs}}

func recallInputs(v Console) any {
	return [...]any{v.Recorder.Recall(v.Desk.Position), v.Desk.Screen, callID(v.Mine)}
}

// toRecall is the call on the screen, or nil if that one is not this person's to play. With a clear screen it is the last to have been left.
func (v Console) toRecall() *calls.Call {
	if v.Desk.Screen != "" && v.Call != nil {
		if actor := (calls.Actor{User: v.Desk.User, Role: v.Desk.Role, Position: v.Desk.Position}); actor.MayPlay(v.Call) {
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

func recallLabel(call *calls.Call) string { return Number(call) + " " + timeOfDay(call.StartedAt) }

func recallLength(call *calls.Call) string {
	if call.Live() {
		return "live"
	}
	return Span(call.Since.Sub(call.StartedAt))
}
