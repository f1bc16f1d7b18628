package audio_test

import (
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func keysIn(samples []int16) (keys string) {
	var detector audio.KeyDetector
	for ; len(samples) >= audio.FrameSamples; samples = samples[audio.FrameSamples:] {
		if key := detector.Feed((*audio.Frame)(samples)); key != 0 {
			keys += string(key)
		}
	}
	return keys
}

func TestEveryKeyIsHeardOnceThoughOffPitchUnevenAndNoisy(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		var samples []int16
		for _, row := range []float64{697, 770, 852, 941} {
			for _, column := range []float64{1209, 1336, 1477, 1633} {
				length, level, off := 520+random.IntN(3000), -28+20*random.Float64(), 0.985+0.03*random.Float64()
				low, high := audio.Chord(length, level, row*off), audio.Chord(length, level-4+8*random.Float64(), column*off)
				for i := range low {
					low[i] += high[i] + int16(random.NormFloat64()*audio.Amplitude(level-25))
				}
				samples = slices.Concat(samples, low, make([]int16, 480+random.IntN(160)))
			}
		}
		if got := keysIn(samples); got != "123A456B789C*0#D" {
			t.Fatalf("heard %q", got)
		}
	}
}

func TestALostPacketDoesNotDoubleAKey(t *testing.T) {
	for lead := range 160 {
		key := audio.KeyTone('5', 2400, -12)
		clear(key[1000:1160])
		if got := keysIn(slices.Concat(make([]int16, lead), key, make([]int16, 560), key)); got != "55" {
			t.Fatalf("two presses were heard as %q", got)
		}
	}
}

func TestOtherTonesAreNoKeys(t *testing.T) {
	for _, hertz := range [][]float64{{350, 440}, {440, 480}, {480, 620}, {1400}, {1800}, {1270}, {1070}, {697}, {1336}, {770, 852, 1336}, {733, 1270}} {
		if got := keysIn(audio.Chord(audio.Rate, -15, hertz...)); got != "" {
			t.Errorf("%v Hz was heard as %q", hertz, got)
		}
	}
}

func TestSpeechIsNoKey(t *testing.T) {
	espeak, sox := testkit.Program(t, "espeak-ng", "espeak-ng"), testkit.Program(t, "sox", "sox")
	const words = "Oh no, please hurry, my father fell off the ladder and he is not moving. We are at four nineteen Orchard Hill Road, " +
		"the yellow house. Aaah! Help! Are you there? I can hear the sirens now."
	seconds := 0
	for _, voice := range []string{"m1", "m3", "m7", "f1", "f2", "f4", "f5"} {
		for _, pitch := range []int{20, 50, 75, 99} {
			script := fmt.Sprintf(`"$0" -v en-us+%s -p %d --stdout "$2" | "$1" -R -t wav - -t raw -r 8000 -e signed -b 16 -L - gain -6 highpass 300`, voice, pitch)
			raw, err := exec.Command("sh", "-c", script, espeak, sox, words).Output()
			samples := make([]int16, len(raw)/2)
			if _, _ = binary.Decode(raw, binary.LittleEndian, samples); err != nil || len(samples) < 5*audio.Rate {
				t.Fatalf("%d samples: %v", len(samples), err)
			}
			if seconds += len(samples) / audio.Rate; keysIn(samples) != "" {
				t.Errorf("voice %s at pitch %d pressed %q", voice, pitch, keysIn(samples))
			}
		}
	}
	t.Logf("%d s of speech", seconds)
}

func BenchmarkKeyDetector(b *testing.B) {
	var detector audio.KeyDetector
	frame := (*audio.Frame)(audio.Chord(audio.FrameSamples, -15, 1000))
	for b.Loop() {
		detector.Feed(frame)
	}
}
