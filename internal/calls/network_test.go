package calls

import (
	"fmt"
	"testing"
)

func TestRebidAsksAVehicleThatHasBeenAnswered(t *testing.T) {
	r := newRoom(t, func(rules *Rules) { rules.HasALI = false })
	r.report(Arrive{Call: "a", Group: "sip", ANI: ANI{Number: "8025550142", Status: ANIOK}, Network: Network{Vehicle: Vehicle{Askable: true}}})
	equal(t, "asking while it rings", r.CanRebid(r.Calls["a"]), false)
	r.act(1, Answer{"a"})
	vehicle := func() Vehicle { return r.Calls["a"].Network.Vehicle }
	r.report(VehicleAnswered{About: About{Call: "a"}})
	equal(t, "an answer that nobody asked for", vehicle(), Vehicle{Askable: true})
	r.act(1, Rebid{"a"})
	equal(t, "asked", vehicle(), Vehicle{Askable: true, AskedAt: r.now})
	r.report(VehicleAnswered{About{Call: "a"}, "the request did not reach it"})
	r.report(VehicleAnswered{About: About{Call: "a"}})
	r.report(VehicleAnswered{About{Call: "a"}, "a late fault"})
	equal(t, "answered after all", vehicle(), Vehicle{Askable: true, AskedAt: r.now, AnsweredAt: r.now})
	r.hangUp("a")
	equal(t, "asking once it has gone", r.CanRebid(r.Calls["a"]), false)
}

func TestAnAlertRingsOnceAndItsUpdatesJoinIt(t *testing.T) {
	r, count := newRoom(t, nil), 0
	alert := func(name, thread string) {
		count++
		r.report(AlertArrives{Arrive{
			Call: CallID(fmt.Sprint(count)), Group: "sip", ANI: FailedANI(), Network: Network{Alert: name, AlertThread: thread},
			Data: CallData{Rows: []DataRow{{AlertLabel, name, "Alert"}}},
		}})
	}
	for _, name := range []string{"smoke", "smoke", "fire", "fire", "smoke"} {
		alert(name, "kitchen")
	}
	first := r.expect("1", Ringing, 0)
	equal(t, "the one call", fmt.Sprintf("%d %s %s", len(r.Calls), first.Medium, first.Data.Latest(AlertLabel)), "1 data fire")
	alert("flood", "cellar")
	alert("unreadable", "")
	alert("unreadable too", "")
	equal(t, "the calls", len(r.Calls), 4)

	r.act(1, Answer{"1"})
	r.act(1, Release{Call: "1"})
	alert("fire", "kitchen")
	equal(t, "the calls after a late repeat", len(r.Calls), 4)
	for update := range maxAlertUpdates + 2 {
		alert(fmt.Sprint("again ", update), "kitchen")
	}
	equal(t, "the calls after too many updates", len(r.Calls), 6)
}
