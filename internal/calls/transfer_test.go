package calls

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestAFailedTransferLeavesTheCallerWithUs(t *testing.T) {
	for _, group := range []string{"sip", "cama", "refer"} {
		t.Run(group, func(t *testing.T) {
			r := newRoom(t, nil)
			r.talk(group)
			r.act(1, Transfer{"a", fire})
			r.party("a", 1, PartyEnded, "busy")
			equal(t, "the notice", r.expect("a", Talking, 1).Notice, "Fire: busy")
		})
	}
}

func TestAFailedBlindTransferRingsAgain(t *testing.T) {
	for _, group := range []string{"sip", "refer"} {
		r := newRoom(t, nil)
		r.talk(group)
		r.act(1, Transfer{"a", fire})
		r.act(1, Release{"a"})
		r.expect("a", Transferred, 1)
		r.party("a", 1, PartyEnded, "no answer")
		equal(t, "the reason", r.expect("a", Ringing, 0).RingReason, "Transfer failed · Fire: no answer")
	}
}

func TestAnyPartyMayHangUpFirst(t *testing.T) {
	threeWay := func() *room {
		r := newRoom(t, nil)
		r.talk("sip")
		r.act(1, Transfer{"a", fire})
		r.party("a", 1, PartyConnected, "")
		return r
	}
	r := threeWay()
	r.hangUp("a")
	r.expect("a", Talking, 1)
	r.act(1, CallBack{"unused", r.Calls["a"]})
	equal(t, "the caller, dialed back in", r.Calls["a"].Parties[2].Number, "8025550142")

	for party := range 2 {
		r = threeWay()
		r.act(1, Release{"a"})
		r.party("a", party, PartyEnded, "hung up")
		equal(t, "abandoned", r.expect("a", Ended, 1).Abandoned, false)
	}
}

func TestATandemCarriesOneTransferAndASecondFlashDropsIt(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("cama")
	r.act(1, Transfer{"a", Destination{Code: "*33"}})
	r.refuses(1, Transfer{"a", police}, "one transfer at a time")
	r.act(1, Flash{"a"})
	equal(t, "the party", r.Calls["a"].Parties[1].State, PartyEnded)
	r.act(1, Transfer{"a", police})
	r.act(1, Release{"a"})
	r.expect("a", Ended, 1)
}

func TestTransfersThatCannotWorkAreRefused(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.refuses(1, Transfer{"a", Destination{Code: "*33"}}, "No number is set for *33")
	r.refuses(1, Transfer{"a", Destination{Number: "+18025550100"}}, "rings at this center")
	r.refuses(1, Dial{NewCall: "b", To: fire, Idle: true}, "just taken a call")
	r.refuses(2, Transfer{"a", fire}, "not on that call")
	for n := 1; n < MaxParties; n++ {
		r.act(1, Transfer{"a", Destination{Number: fmt.Sprint("802555011", n)}})
	}
	r.refuses(1, Transfer{"a", fire}, "at most 10")
}

func TestAnUnansweredHandOverNeverDropsTheCaller(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.act(1, Invite{"a", 2, true})
	r.wait(invitationTimeout)
	equal(t, "the notice", r.expect("a", Talking, 1).Notice, "Position 02: no answer")
	r.act(1, Invite{"a", 2, true})
	r.act(1, Release{"a"})
	r.expect("a", Ringing, 0)
}

func TestCleanNumber(t *testing.T) {
	for typed, want := range map[string]string{
		"(802) 555-0199": "8025550199", "+1 802.555.0199": "+18025550199", " *12 ": "*12", "802‑555‑0199,,42#": "8025550199,,42#",
		"": "", "*1": "", "*123": "", "sip:a@b": "", "802555\r\nVia: x": "", ",1": "", strings.Repeat("1", 49): "",
	} {
		got, err := CleanNumber(typed)
		if got != want || (err == nil) != (want != "") {
			t.Errorf("%q: got %q, %v; want %q", typed, got, err, want)
		}
	}
	rapid.Check(t, func(t *rapid.T) {
		number, err := CleanNumber(rapid.OneOf(rapid.String(), rapid.StringMatching(`[0-9+*#,() a\n-]{0,20}`)).Draw(t, "typed"))
		if again, _ := CleanNumber(number); err == nil && (again != number || strings.Trim(number, "0123456789+*#,") != "") {
			t.Fatalf("cleaned to %q, then %q", number, again)
		}
	})
}

func TestCallbackNumber(t *testing.T) {
	wireless := ALI{Status: ALIFound, Class: "WPH2"}
	withCallback := ALI{Status: ALIFound, Class: "WPH2", Callback: "8025550177"}
	for name, c := range map[string]struct {
		ani    ANI
		record ALI
		want   string
	}{
		"a home phone":               {ANI{Number: "8025550142", Status: ANIOK}, ALI{}, "8025550142"},
		"20 digits":                  {ANI{Number: "8025550177", Pseudo: "8025550190", Status: ANIOK}, wireless, "8025550177"},
		"a pANI, with ALI's number":  {ANI{Number: "8025550190", Status: ANIOK}, withCallback, "8025550177"},
		"a pANI alone":               {ANI{Number: "8025550190", Status: ANIOK}, wireless, "only a routing number was received"},
		"a pANI in both places":      {ANI{Number: "8025550190", Pseudo: "8025550190", Status: ANIOK}, ALI{}, "only a routing number was received"},
		"a pANI before ALI has come": {ANI{Number: "8025110190", Status: ANIOK}, ALI{}, "only a routing number was received"},
		"no service plan":            {ANI{Number: "9115550123", Pseudo: "8025550190", Status: ANIOK}, wireless, "the phone has no service plan"},
		"an end office":              {ANI{Number: "8029110123", Status: ANIESCO}, ALI{}, "no number was received"},
		"a failure":                  {FailedANI(), ALI{}, "no number was received"},
	} {
		number, whyNot := (&Call{Kind: Emergency, ANI: c.ani, Lookup: Lookup{ALI: c.record}}).CallbackNumber()
		equal(t, name, number+whyNot, c.want)
	}
}

func TestAbandonedCallsAreGroupedClaimedAndCleared(t *testing.T) {
	r := newRoom(t, nil)
	for index, number := range []string{"8025550142", NoNumber, "8025550142", NoNumber, "8025550129"} {
		r.ring(CallID(fmt.Sprint(index)), "sip", number)
		r.hangUp(CallID(fmt.Sprint(index)))
	}
	r.wait(24 * time.Hour)
	equal(t, "callers", len(r.CallbackList()), 4)

	r.act(1, CallBack{"back", r.Calls["2"]})
	r.refuses(2, CallBack{"again", r.Calls["0"]}, "Position 01 is dealing")
	r.refuses(2, CloseCallback{"0", "no_answer"}, "Position 01 is dealing")
	r.refuses(2, CallBack{"again", r.Calls["1"]}, "cannot be dialed")
	r.party("back", Caller, PartyEnded, "no answer")
	r.act(1, CloseCallback{"0", "no_answer"})
	equal(t, "the other call from that phone", r.Calls["2"].Callback.Outcome, "no_answer")

	r.ring("through", "sip", "8025550129")
	r.ring("unknown", "sip", NoNumber)
	equal(t, "callers while they ring", len(r.CallbackList()), 3)
	r.act(2, Answer{})
	r.act(3, Answer{})
	equal(t, "the caller who got through", r.Calls["4"].Callback.Outcome, CalledAgain)
	equal(t, "the callers with no number", len(r.CallbackList()), 2)
}
