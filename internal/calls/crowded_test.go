package calls

import (
	"fmt"
	"testing"
	"time"
)

func TestACrowdedFloorKeepsOnlyTheEndedCallsThatAreStillNeeded(t *testing.T) {
	now, floor := time.Unix(1000, 0), NewFloor(Rules{HoldRecall: time.Hour})
	for n := range crowded {
		id := CallID(fmt.Sprint("live", n))
		floor.Calls[id] = &Call{ID: id, State: Held, Since: now}
	}
	found := Lookup{ALI: ALI{Status: ALIFound}}
	for _, call := range []*Call{
		{ID: "done", Lookup: found}, {ID: "abandoned", Lookup: found, Callback: Callback{Open: true}}, {ID: "asking", Lookup: Lookup{ALI: ALI{Status: ALIPending}}},
	} {
		call.State, call.ChangedAt = Ended, now
		floor.Calls[call.ID] = call
	}
	floor, _, _ = floor.Do(Tick{}, now.Add(2*time.Second))
	if floor.Calls["done"] != nil || len(floor.Calls) != crowded+2 {
		t.Errorf("%d calls are left, and the finished one is %v", len(floor.Calls), floor.Calls["done"])
	}
}
