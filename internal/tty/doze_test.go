package tty

import (
	"math"
	"slices"
	"testing"
)

func TestDozingChangesNeitherTheTextNorWhenItComes(t *testing.T) {
	for _, l := range lines() {
		t.Run(l.name, func(t *testing.T) {
			t.Parallel()
			rng := seeded(2)
			s := l.carry(t, rng, slices.Concat(silence(2), l.device.says(rng, "HELP 911")))
			awake := newEar()
			awake.baudot.awakeUntil = math.MaxInt
			if got, want := newEar().hear(s), awake.hear(s); got.received != want.received || got.detectedAt != want.detectedAt {
				t.Errorf("read %q at %d; awake, %q at %d", got.received, got.detectedAt, want.received, want.detectedAt)
			}
		})
	}
}

func TestCharactersThatWereSleptThroughAreReadOnceAnotherIsHeard(t *testing.T) {
	rng, d, e := seeded(1), device{startsShift: true, noLead: true}, newEar()
	for _, frame := range slices.Concat(silence(1), d.says(rng, "H"), silence(4), d.says(rng, "E"), silence(4)).frames() {
		e.baudot.detector = detector{} // so that it notices nothing
		e.WriteFrame(&frame)
	}
	if e.hear(d.says(rng, "LP")); e.received != "HELP" {
		t.Errorf("read %q", e.received)
	}
}

func TestTheReceiversDozeThroughMostOfSpeech(t *testing.T) {
	e, frames, baudot, ascii := newEar(), speech(t, seeded(1), 60).frames(), 0, 0
	for _, frame := range frames {
		if e.WriteFrame(&frame); e.baudot.workspace != nil {
			baudot++
		}
		if !e.ascii.dozing {
			ascii++
		}
	}
	if max(baudot, ascii) > len(frames)/4 {
		t.Errorf("of %d frames, Baudot's was awake for %d and ASCII's for %d", len(frames), baudot, ascii)
	}
}

func TestAStrayCharacterDoesNotHideALaterCarrier(t *testing.T) {
	e := newEar()
	e.ascii.held, e.ascii.level = []byte{'x'}, 1
	if e.hear(slices.Concat(silence(5), tones(1.5, -25, 1270))); e.mode != ASCII {
		t.Errorf("detected %q", e.mode)
	}
}
