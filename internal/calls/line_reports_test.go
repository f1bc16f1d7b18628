package calls

import (
	"strings"
	"testing"
)

var onA = About{Call: "a"}

func TestKeysAreKeptUpToALimitThatShows(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	for range MaxKeys + 1 {
		r.report(KeyPressed{onA, Caller, "5"})
	}
	for _, bad := range []KeyPressed{{onA, Caller, "5"}, {onA, 1, "5"}, {onA, Caller, "<"}, {About{Call: "b"}, Caller, "5"}} {
		if r.try(bad) == nil {
			t.Errorf("%+v was taken", bad)
		}
	}
	equal(t, "the keys", r.Calls["a"].CallerKeys(), strings.Repeat("5", MaxKeys)+"…")
}

func TestAPoorLineIsAWarningAndItsFiguresOutlastTheCall(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.report(LineMeasured{About: onA, Quality: Quality{Packets: 90, Lost: 10, JitterMS: 4, PoorIn: true}})
	equal(t, "the warnings", strings.Join(r.Calls["a"].LineWarnings(), "|"), "Caller: poor line, you may miss words")
	r.hangUp("a")
	final := LineMeasured{About: onA, Quality: Quality{Packets: 190, Lost: 10, JitterMS: 4, PoorIn: true}, Final: true}
	r.report(final)
	equal(t, "the warnings", len(r.Calls["a"].LineWarnings()), 0)
	equal(t, "the figures", r.Calls["a"].Parties[Caller].Quality, final.Quality)
	equal(t, "the timeline", Narrate(final, nil), "Caller: 5.0% loss, 4 ms jitter")
}

func TestACallerWithNoAudioIsCalledBackAndTheirLineKept(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("cama")
	back := CallBack{"b", r.Calls["a"]}
	r.refuses(1, back, "still on the line")
	r.report(LineAudio{Call: "a", Missing: true})
	equal(t, "the offer", r.Calls["a"].OffersCallBack(), true)
	r.refuses(2, back, "still on the line")
	r.act(1, back)
	call := r.expect("a", Talking, 1)
	if second := call.Parties[1]; !call.Parties[Caller].Live() || !second.CalledBack || second.Number != "8025550142" || second.Via != ByBridge || call.OffersCallBack() {
		t.Errorf("the parties are %+v", call.Parties)
	}
}

func TestARestartMarksTheTextOfWhoeverCouldHaveBeenTyping(t *testing.T) {
	for name, c := range map[string]struct {
		before Command
		want   string
	}{
		"voice":          {Tick{}, ""},
		"real-time text": {RealTimeChanged{onA, true}, LostText},
		"Baudot":         {TTYDetected{onA, "baudot", 45.45}, LostText},
		"a silent call":  {Act{actorAt(1), SendText{Call: "a", Text: "GA"}}, LostText},
	} {
		r := newRoom(t, nil)
		r.talk("sip")
		r.report(c.before)
		r.report(Restart{})
		r.report(Restart{})
		equal(t, name, r.Calls["a"].TTY.Received(), c.want)
	}
}

func TestBackspaceDoesNotEraseALossMark(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.report(TextReceived{About: onA, Text: "he is " + LostText + "x\b\b\bbreathing"})
	equal(t, "the text", r.Calls["a"].TTY.Received(), "he is "+LostText+"breathing")
}

func transferOfAText(t *testing.T) *room {
	r := newRoom(t, nil)
	r.talk("sip")
	r.report(RealTimeChanged{onA, true})
	r.act(1, Transfer{"a", fire})
	r.party("a", 1, PartyConnected, "")
	return r
}

func TestAnAgencysTextIsItsOwnInTheTranscript(t *testing.T) {
	r := transferOfAText(t)
	r.report(PartyTextChanged{onA, 1, TextOpen})
	r.report(PartyTextUnanswered{"a", 1})
	r.report(TextReceived{About: onA, Text: "help"})
	r.report(PartyTextReceived{onA, 1, "where"})
	r.report(Restart{})
	call := r.Calls["a"]
	equal(t, "the caller's text", call.TTY.Received(), "help"+LostText)
	if line := call.TTY.Lines[1]; line.From != FromParty || line.Name != "Fire" || line.Text != "where"+LostText || len(call.LineWarnings()) > 0 {
		t.Errorf("the line is %+v, with warnings %q", line, call.LineWarnings())
	}
}

func TestACallerWhoTypesIsNotLeftWithAnAgencyThatCannotRead(t *testing.T) {
	typing, declining := TextReceived{About: onA, Text: "help"}, PartyTextUnanswered{"a", 1}
	for _, order := range [][2]Command{{typing, declining}, {declining, typing}} {
		r := transferOfAText(t)
		r.act(1, Release{"a"})
		r.report(order[0])
		r.expect("a", Transferred, 1)
		r.report(order[1])
		call := r.expect("a", Ringing, 0)
		equal(t, "the warning", strings.Join(call.LineWarnings(), "|"), "Fire cannot get the caller's text. Stay on and relay it")
		equal(t, "the agency", call.Parties[1].State, PartyConnected)
	}
}
