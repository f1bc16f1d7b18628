package calls

import (
	"fmt"
	"testing"
)

func TestCallersWhoAreTurnedAwayAreListedOnceAndWithinALimit(t *testing.T) {
	r, count := newRoom(t, nil), 0
	turnAway := func(ani ANI) *Call {
		count++
		id := CallID(fmt.Sprint("away", count))
		r.report(TurnAway{Call: id, Group: "911", ANI: ani, Reason: "broken"})
		return r.Calls[id]
	}
	known := ANI{Number: "8025550142", Status: ANIOK}
	if first := turnAway(known); !first.Refused || !first.Callback.Open {
		t.Errorf("the first call is %+v", first)
	}
	for _, ani := range []ANI{known, FailedANI()} {
		if call := turnAway(ani); !call.Refused || call.Callback.Open {
			t.Errorf("the call from %s is %+v", ani.Number, call)
		}
	}
	for n := range 2 * maxTurnedAway {
		turnAway(ANI{Number: fmt.Sprintf("%d5550142", 200+n), Status: ANIOK})
	}
	if listed := len(r.CallbackList()); listed != maxTurnedAway {
		t.Errorf("%d callers are listed", listed)
	}
}
