package calls

import (
	"strings"
	"testing"
	"time"
)

func TestAnswerTakesTheOldestEmergencyAndHoldsTheCurrentCall(t *testing.T) {
	r := newRoom(t, nil)
	r.ring("office", "admin", "8025550105")
	r.ring("first", "sip", "8025550142")
	r.ring("second", "cama", "8025550129")
	for _, id := range []CallID{"first", "second", "office"} {
		r.act(1, Answer{})
		r.expect(id, Talking, 1)
	}
	r.expect("first", Held, 1)
	r.refuses(2, Answer{"office"}, "already been answered")
	r.refuses(2, Answer{}, "No call is ringing")
	r.refuses(2, Release{"office"}, "not on that call")
}

func TestAFullGroupRefusesAndRecordsTheNumber(t *testing.T) {
	r := newRoom(t, nil)
	r.ring("a", "refer", "8025550142")
	r.ring("b", "refer", "8025550129")
	refused := r.expect("b", Ended, 0)
	equal(t, "refused", refused.Refused, true)
	equal(t, "the number", refused.Number, "8025550129")
	r.hangUp("a")
	r.ring("c", "refer", "8025550129")
	equal(t, "the freed trunk", r.expect("c", Ringing, 0).Trunk, 6)
}

func TestALongHoldRingsAgainAndCanStillBeRetrieved(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.act(1, Mute{true})
	r.act(1, Hold{"a"})
	r.wait(time.Minute - time.Millisecond)
	r.expect("a", Held, 1)
	r.wait(time.Millisecond)
	equal(t, "the reason", r.expect("a", Ringing, 0).RingReason, "Held too long by position 01")
	r.act(1, Retrieve{"a"})
	r.expect("a", Talking, 1)
	equal(t, "muted", r.Desks[1].Muted, false)
}

func TestALostConsoleGivesUpItsCallsAfterFiveSeconds(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.ring("b", "sip", "8025550129")
	r.act(1, Answer{})
	r.wait(30 * time.Second)
	r.expect("b", Talking, 1) // no browser was ever there, so none is lost

	r.act(1, ReportConsole{})
	r.wait(4 * time.Second)
	r.act(1, ReportConsole{Connected: true})
	r.wait(4 * time.Second)
	r.act(1, ReportConsole{SilentFor: 2 * time.Second})
	r.wait(3*time.Second - time.Millisecond)
	r.expect("b", Talking, 1)
	r.wait(time.Millisecond)
	r.expect("a", Ringing, 0)
	r.expect("b", Ringing, 0)
}

func TestAPositionHasOneUser(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.refuses(1, SignOut{}, "Hold or release")
	relief := SignIn{Actor{"relief", CallTaker, 1}}
	if err := r.try(relief); err == nil || !strings.Contains(err.Error(), "in use by taker01") {
		t.Fatalf("signing in over a call: %v", err)
	}
	r.act(1, ReportConsole{})
	r.report(relief)
	r.expect("a", Ringing, 0)
	r.refuses(1, Answer{}, "no longer signed in")
}

func TestTheScreenKeepsTheAddress(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.ring("b", "sip", "8025550129")
	r.refuses(1, Show{"b"}, "keeps this caller's address")
	r.hangUp("a")
	r.wait(time.Hour)
	equal(t, "the screen", r.Desks[1].Screen, "a")
	equal(t, "abandoned", r.expect("a", Ended, 1).Abandoned, false)
	r.act(1, Show{})
	equal(t, "the filed call", r.Calls["a"], nil)
}

func TestAFailedRebidKeepsTheAddress(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.report(ALIAnswer{"a", ALI{Status: ALIFound, Street: "MILL ST"}})
	r.act(1, Rebid{"a"})
	r.report(ALIAnswer{"a", ALI{Status: ALIFailed}})
	equal(t, "the street", r.Calls["a"].ALI.Street, "MILL ST")
	equal(t, "the fault", r.Calls["a"].RebidFault, "The ALI database did not answer.")
}

func TestARecordLongAfterTheCallIsShownOnlyIfItIsThatPhones(t *testing.T) {
	r := newRoom(t, nil)
	r.ring("a", "sip", "8025550190")
	r.hangUp("a")
	r.wait(5 * time.Minute)
	r.report(ALIAnswer{"a", ALI{Status: ALIFound, Class: "WPH2", Street: "ROUTE 12", Callback: "8025550177"}})
	equal(t, "the next user of the routing number", r.Calls["a"].ALI.Street, "")
	r.report(ALIAnswer{"a", ALI{Status: ALIFound, Class: "RESD", Street: "MILL ST", Callback: "8025550190"}})
	equal(t, "a home phone", r.Calls["a"].ALI.Street, "MILL ST")
}

func TestARoutingNumberMayPassOnWhileTheAgencyStays(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.act(1, Transfer{"a", fire})
	r.hangUp("a")
	r.wait(time.Minute)
	r.report(ALIAnswer{"a", ALI{Status: ALIFound, Class: "WPH2", Street: "ROUTE 12", Callback: "8025550177"}})
	equal(t, "the next user of the routing number", r.expect("a", Talking, 1).ALI.Street, "")
}
