package demo

import (
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestAnAgencyHangsUpOnlyOnceItHasBeenLeftWithTheCaller(t *testing.T) {
	const police = "8025550181"
	now := time.Now()
	with := func(state calls.State, ago time.Duration) *calls.Call {
		agency := calls.Party{Destination: calls.Destination{Number: police}, Via: calls.ByBridge, State: calls.PartyConnected}
		return &calls.Call{State: state, Since: now.Add(-ago), Parties: []calls.Party{{State: calls.PartyConnected}, agency}}
	}
	left := with(calls.Transferred, transferredTalk)
	for name, c := range map[string]struct {
		calls map[calls.CallID]*calls.Call
		want  bool
	}{
		"left a while ago":     {map[calls.CallID]*calls.Call{"a": left}, true},
		"just left":            {map[calls.CallID]*calls.Call{"a": with(calls.Transferred, time.Second)}, false},
		"on a second call too": {map[calls.CallID]*calls.Call{"a": left, "b": with(calls.Talking, time.Hour)}, false},
		"on no call":           {nil, false},
	} {
		if got := talkIsOver(&calls.Floor{Calls: c.calls}, police, now); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
