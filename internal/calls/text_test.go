package calls

import (
	"strings"
	"testing"
	"time"
)

func TestTheReviewBufferHoldsBothSidesAndFollowsTheCall(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	about := About{Call: "a"}
	long := strings.Repeat("ÑO ", 200)
	r.report(TextReceived{About: about, Text: long + "FIRX\bE GA"})
	r.report(TextSent{about, "WHERE Q GA", ""})
	r.act(1, Hold{"a"})
	r.report(TextReceived{About: about, Text: "\b22 MILL\n\nHURRY"})
	r.act(2, Retrieve{"a"})

	text := r.Calls["a"].TTY
	equal(t, "received", text.Received(), long+"FIRE GA22 MILL\nHURRY")
	equal(t, "the review's length", len([]rune(text.Review())), 511)
	if !strings.HasSuffix(text.Review(), "FIRE GA\nWHERE Q GA\n22 MILL\nHURRY") {
		t.Errorf("the review is %q", text.Review())
	}
}

func TestTypingAtOnceInRealTimeTextKeepsWordsWhole(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	about := About{Call: "a"}
	r.report(RealTimeChanged{about, true})
	for index := range 4 {
		r.report(TextReceived{About: about, Text: "help"[index : index+1]})
		r.report(TextSent{about, "okay"[index : index+1], ""})
		r.wait(300 * time.Millisecond)
	}
	equal(t, "the review", r.Calls["a"].TTY.Review(), "help\nokay")
}

func TestTextHasLimits(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("sip")
	r.refuses(1, SendText{"a", strings.Repeat("A", MaxWaitingText+1), false}, "At most 2000")
	line := TextReceived{About: About{Call: "a"}, Text: strings.Repeat("A", 999) + "\n"}
	for range MaxTranscript / 1000 {
		r.report(line)
	}
	if r.try(line) == nil || !strings.Contains(r.Calls["a"].TTY.Review(), "The transcript is full") {
		t.Error("the transcript grew past its limit, or did not say that it is full")
	}
}

func TestAnotherCentersQueueMessageDoesNotMuteATransfer(t *testing.T) {
	r := newRoom(t, nil)
	r.talk("cama")
	r.act(1, Transfer{"a", fire})
	r.report(TTYDetected{About{Call: "a"}, "baudot", 45.45})
	equal(t, "microphones closed", r.Calls["a"].TTY.MicrophonesClosed(), false)
}

func TestALineKeepsACodeForEachOfItsCharacters(t *testing.T) {
	var text TTY
	for _, keys := range [][2]string{{"4 9-", "R oa"}, {"\b\bOA", "\b\boa"}, {LostText, ""}, {"\bK\n-", "\bk\nS"}} {
		text.writeCoded(keys[0], keys[1], time.Time{})
	}
	if lines := text.Lines; len(lines) != 2 || lines[0].Text != "4 OA"+LostText+"K" || lines[0].Codes != "R oa?k" || lines[1].Codes != "S" {
		t.Errorf("got %+v", lines)
	}
}
