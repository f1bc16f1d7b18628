package tty

import (
	"slices"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

func newCallerEar(mode Mode) *ear {
	e := &ear{}
	e.Modem = NewCaller(mode, e.listener())
	return e
}

// converse joins two modems by a line that loses 20 dB and returns each one's own sound 10 dB louder than that.
func converse(a, b *ear, seconds float64) {
	for range int(seconds * second / audio.FrameSamples) {
		var fromA, fromB audio.Frame
		a.ReadFrame(&fromA)
		b.ReadFrame(&fromB)
		x, y := fromPCM(fromA[:]), fromPCM(fromB[:])
		a.hear(silence(0.02).plus(y, 0, -20).plus(x, 0, -10))
		b.hear(silence(0.02).plus(x, 0, -20).plus(y, 0, -10))
	}
}

func TestAConversationInEitherMode(t *testing.T) {
	for mode, want := range map[Mode][2]string{
		Baudot: {"FIRE AT 12 OAK\nAPT $3 GA", "ANYONE HURT?"},
		ASCII:  {"Fire at 12 Oak\nApt #3 ga", "Anyone hurt?"},
	} {
		caller, center := newCallerEar(mode), newEar()
		caller.say(t, "Fire at 12 Oak\nApt #3 ga")
		converse(caller, center, 7)
		center.say(t, "Anyone hurt?")
		converse(caller, center, 4)
		if got := [2]string{center.received, caller.received}; got != want || center.mode != mode || center.sent != want[1] {
			t.Errorf("%s: detected %q, read %q, sent %q", mode, center.mode, got, center.sent)
		}
	}
}

func TestASCIIIsFullDuplex(t *testing.T) {
	caller, center := newCallerEar(ASCII), newEar()
	converse(caller, center, 2)
	var text string
	for char := range '~' - ' ' + 1 {
		text += string(' ' + char)
	}
	caller.say(t, text+"\b")
	center.say(t, text)
	if converse(caller, center, 5); center.received != text+"\b" || caller.received != text {
		t.Errorf("the center read %q and the caller %q", center.received, caller.received)
	}
}

func TestOurCarrierAnswersTheCallersAndEndsWithIt(t *testing.T) {
	l := loop{ear: newEar()}
	l.run(tones(1.5, -25, 1270))
	if l.mode != ASCII || l.baud != asciiBaud || !l.ReadFrame(new(audio.Frame)) {
		t.Fatalf("a caller's carrier gave mode %q at %v baud, or no answer", l.mode, l.baud)
	}
	if l.run(speech(t, seeded(1), 4)); l.ReadFrame(new(audio.Frame)) {
		t.Error("our carrier outlived the caller's")
	}
}

func TestChoosingASCIIRaisesTheCarrierAndStillReadsBaudot(t *testing.T) {
	l := loop{ear: newEar(), delaySeconds: 0.05, gainDB: -10}
	l.SetMode(ASCII)
	l.run(slices.Concat(silence(5), device{}.says(seeded(1), "HELP GA")))
	if l.received != "HELP GA" || !l.ReadFrame(new(audio.Frame)) {
		t.Errorf("read %q, or the carrier is off", l.received)
	}
	l.say(t, "50% sure")
	if l.SetMode(Baudot); l.Pending() != "50/ SURE" {
		t.Errorf("after a change to Baudot, %q is pending", l.Pending())
	}
}

func TestStoredASCIIMessagesArePaced(t *testing.T) {
	l := loop{ear: newEar()}
	l.SetMode(ASCII)
	l.run(silence(1))
	if err := l.SendStored(strings.Repeat("x", 50)); err != nil {
		t.Fatal(err)
	}
	if l.run(silence(3)); len(l.sent) < 18 || len(l.sent) > 21 {
		t.Errorf("%d characters went in three seconds", len(l.sent))
	}
}

func TestASCIIOnANoisyLine(t *testing.T) {
	rng := seeded(1)
	text := strings.ToLower(message(rng) + message(rng))
	l := loop{ear: newCallerEar(ASCII)}
	l.say(t, text)
	l.run(silence(7))
	for _, snr := range []float64{20, 6} {
		if got := ourReading(l.out.atLevel(callerLevel).noisy(rng, snr)); got != text {
			t.Errorf("at %v dB, read %q", snr, got)
		}
	}
}
