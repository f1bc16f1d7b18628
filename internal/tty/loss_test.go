package tty

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// hearLossy loses runs of so many packets, and says so as a tap does.
func (e *ear) hearLossy(rng *rand.Rand, s sound, share float64, run int) *ear {
	left := 0
	for _, frame := range s.frames() {
		if left == 0 && rng.Float64() < share/float64(run) {
			left = run
		}
		if left > 0 {
			left, frame = left-1, audio.Frame{}
			e.Missed(audio.FrameSamples)
		}
		e.WriteFrame(&frame)
	}
	return e
}

func TestTextThatLostPacketsHaveChangedIsMarked(t *testing.T) {
	testkit.Slow(t)
	for _, run := range []int{1, 2, 3, 10, 50} {
		var wrong, unmarked, marks, characters int
		for seed := range uint64(60) {
			rng := seeded(seed)
			text := message(rng)
			e := newEar().hearLossy(rng, append(device{typed: seed%2 == 0}.says(rng, text), silence(1)...), 0.02, run)
			marks, characters = marks+strings.Count(e.received, Lost), characters+len(text)
			if strings.ReplaceAll(e.received, Lost, "") == text {
				continue
			}
			if wrong++; !strings.Contains(e.received, Lost) {
				unmarked++
				t.Errorf("runs of %d: %q was read as %q", run, text, e.received)
			}
		}
		t.Logf("runs of %d: %d of 60 messages changed, %d of them unmarked; %d marks in %d characters", run, wrong, unmarked, marks, characters)
		if run == 1 && marks*15 > characters {
			t.Errorf("single lost packets, which are nearly always mended, left %d marks in %d characters", marks, characters)
		}
	}
}

func TestLossMarksNothingOnAVoiceCall(t *testing.T) {
	rng := seeded(1)
	if e := newEar().hearLossy(rng, tones(20, -20, 300, 600), 0.2, 10); e.received != "" || e.mode != "" {
		t.Errorf("read %q as %q", e.received, e.mode)
	}
}

func TestLossOnAnASCIICallIsMarked(t *testing.T) {
	caller, e := NewCaller(ASCII, Listener{}), newEar()
	e.SetMode(ASCII)
	for i := range 500 {
		if i == 200 {
			_ = caller.Send("he is not breathing")
		}
		var up, down audio.Frame
		caller.ReadFrame(&up)
		if e.ReadFrame(&down); strings.HasSuffix(e.received, "is ") {
			up = audio.Frame{}
			e.Missed(audio.FrameSamples)
		}
		caller.WriteFrame(&down)
		e.WriteFrame(&up)
	}
	if !strings.HasPrefix(e.received, "he is "+Lost) || !strings.HasSuffix(e.received, "thing") {
		t.Errorf("read %q", e.received)
	}
}
