package calls

import (
	"strings"
	"testing"
	"time"
)

// answeredOnHookflashTrunk is a floor as a journal gives it back: its times have no monotonic reading.
func answeredOnHookflashTrunk(t *testing.T) (do func(Command) *Call, taker Actor) {
	floor := NewFloor(Rules{
		Groups: []TrunkGroup{{"911", Emergency, []int{1}, ByHookflash}}, Positions: []Position{1}, HoldRecall: time.Hour, AnnounceAfter: time.Hour,
	})
	do = func(command Command) *Call {
		t.Helper()
		now := time.Now()
		if _, restart := command.(Restart); !restart {
			now = now.Round(0)
		}
		var err error
		if floor, _, err = floor.Do(command, now); err != nil {
			t.Fatal(err)
		}
		return floor.Calls["c"]
	}
	taker = Actor{"taker", CallTaker, 1}
	do(SignIn{taker})
	do(Arrive{Call: "c", Group: "911", ANI: ANI{Number: "8025550142"}})
	do(Act{taker, Answer{Call: "c"}})
	return do, taker
}

func TestARestoredCallsTimersIgnoreTheWallClock(t *testing.T) {
	do, _ := answeredOnHookflashTrunk(t)
	before, after := do(Tick{}), do(Restart{})
	if after.State != Talking || !after.Since.Equal(before.Since) || !strings.Contains(after.Since.String(), " m=") {
		t.Errorf("the call is %s since %v; before the restart, since %v", after.State, after.Since, before.Since)
	}
}

func TestACallerWhoseLineIsLostIsCalledBack(t *testing.T) {
	do, _ := answeredOnHookflashTrunk(t)
	if call := do(Restart{Lost: []PartyLost{{"c", Caller}}}); call.Live() || !call.Callback.Open {
		t.Errorf("the call is %s, with callback %+v", call.State, call.Callback)
	}
}

func TestARefusedHookflashReachesTheCallTaker(t *testing.T) {
	do, taker := answeredOnHookflashTrunk(t)
	refusal := FlashRefused{About{Call: "c"}}
	if call := do(refusal); call.Notice != flashRefusedNotice {
		t.Errorf("the notice is %q", call.Notice)
	}
	do(Act{taker, Transfer{"c", Destination{Label: "Police", Code: "*11"}}})
	if call := do(refusal); call.State != Talking || call.Parties[1].Live() || call.Notice != "Police: "+NoFlash {
		t.Errorf("the call is %s with parties %+v and notice %q", call.State, call.Parties, call.Notice)
	}
}
