package mf

import (
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}

// sender is a trunk's MF sender and the line after it. It shares no table with the receiver.
type sender struct {
	level, drift, twist, snr float64
	on, off                  int // milliseconds
}

func nominal() sender { return sender{level: -7, snr: 40, on: 60, off: 60} }

func (s sender) send(spill string, random *rand.Rand) []int16 {
	pairs := map[rune][2]float64{
		'1': {700, 900}, '2': {700, 1100}, '3': {900, 1100}, '4': {700, 1300}, '5': {900, 1300},
		'6': {1100, 1300}, '7': {700, 1500}, '8': {900, 1500}, '9': {1100, 1500}, '0': {1300, 1500},
		'*': {1100, 1700}, '#': {1500, 1700}, 'A': {900, 1700}, 'B': {1300, 1700}, 'C': {700, 1700},
	}
	line := make([]float64, 200*millisecond+random.IntN(audio.FrameSamples))
	for _, symbol := range spill {
		length := s.on * millisecond
		if symbol == '*' {
			length = 120 * millisecond
		}
		tone := make([]float64, length+s.off*millisecond)
		for side, f := range pairs[symbol] {
			amplitude, phase := audio.Amplitude(s.level+s.twist*(0.5-float64(side))), random.Float64()*2*math.Pi
			for i := range length {
				tone[i] += amplitude * math.Sin(phase+2*math.Pi*f*(1+s.drift)*float64(i)/audio.Rate)
			}
		}
		line = append(line, tone...)
	}
	line = append(line, make([]float64, 200*millisecond)...)
	samples, noise := make([]int16, len(line)), audio.Amplitude(s.level-s.snr)/math.Sqrt2
	for i, x := range line {
		samples[i] = audio.DecodeMuLaw(audio.EncodeMuLaw(audio.Clip(x + noise*random.NormFloat64())))
	}
	return samples
}

func decode(samples []int16) string {
	receiver, heard := NewReceiver(), ""
	for line, frame := audio.Play(samples), new(audio.Frame); line.ReadFrame(frame); {
		heard += receiver.Feed(frame)
	}
	return heard
}

func randomSpill(random *rand.Rand) string {
	spill := "*40"
	for range 10 {
		spill += string(rune('0' + random.IntN(10)))
	}
	return spill + "A"
}

func seeded() *rand.Rand { return rand.New(rand.NewPCG(1, 2)) }

func TestEverySymbolIsReadAsSent(t *testing.T) {
	for _, spill := range []string{"*1234567890#", "*48A", "*8#", "*11B", "*00C", "*408025550144#*8025119001#", "123"} {
		if got := decode(nominal().send(spill, seeded())); got != spill {
			t.Errorf("sent %s, read %s", spill, got)
		}
		if got := decode(Encode(spill + " -")); got != spill {
			t.Errorf("encoded %s, read %s", spill, got)
		}
	}
}

func TestPoorLines(t *testing.T) {
	for name, change := range map[string]func(*sender){
		"sharp":        func(s *sender) { s.drift = 0.015 },
		"flat":         func(s *sender) { s.drift = -0.015 },
		"twisted":      func(s *sender) { s.twist = 6 },
		"weak":         func(s *sender) { s.level = -22 },
		"fast":         func(s *sender) { s.on, s.off = 30, 30 },
		"slow":         func(s *sender) { s.on, s.off = 110, 110 },
		"noise, 0 dB":  func(s *sender) { s.snr = 0 },
		"all the same": func(s *sender) { *s = sender{level: -22, drift: 0.015, twist: -6, snr: 20, on: 35, off: 35} },
	} {
		s, random := nominal(), seeded()
		change(&s)
		for range 40 {
			spill := randomSpill(random)
			if got := decode(s.send(spill, random)); got != spill {
				t.Errorf("%s: sent %s, read %s", name, spill, got)
			}
		}
	}
}

func TestEchoDoesNotJoinDigits(t *testing.T) {
	const spill, delay = "*408025550100A", 50 * millisecond
	samples := nominal().send(spill, seeded())
	for i := len(samples) - 1; i >= delay; i-- {
		samples[i] += samples[i-delay] / 8
	}
	if got := decode(samples); got != spill {
		t.Errorf("read %s", got)
	}
}

func TestBadSymbolsAreDoubtful(t *testing.T) {
	for name, symbol := range map[string][]int16{
		"one tone":    audio.Chord(60*millisecond, -7, 900),
		"three tones": audio.Chord(60*millisecond, -10, 700, 900, 1300),
		"5 % off":     audio.Chord(60*millisecond, -7, 735, 945),
		"too short":   audio.Chord(15*millisecond, -7, 700, 900),
	} {
		if got := decode(slices.Concat(Encode("*12"), symbol, make([]int16, 60*millisecond), Encode("34#"))); got != "*12?34#" {
			t.Errorf("%s: read %s", name, got)
		}
	}
}

func TestOneLostPacketAnywhereIsSurvived(t *testing.T) {
	const spill = "*408025550100A"
	clean := nominal().send(spill, seeded())
	for at := 0; at+audio.FrameSamples < len(clean); at += 29 {
		samples := slices.Clone(clean)
		clear(samples[at : at+audio.FrameSamples])
		if got := decode(samples); got != spill {
			t.Errorf("packet lost at sample %d: read %s", at, got)
		}
	}
}

// wellFormed is generous: any count of digits between KP and some ST.
func wellFormed(spill string) bool {
	return len(spill) > 2 && spill[0] == '*' && strings.Trim(spill[1:len(spill)-1], "0123456789") == "" &&
		strings.ContainsAny(spill[len(spill)-1:], "#ABC")
}

func TestDamageNeverGivesAWrongNumber(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		s := nominal()
		s.on = rapid.SampledFrom([]int{35, 60, 68, 100}).Draw(t, "digit length")
		s.off, s.snr = s.on, rapid.SampledFrom([]float64{40, 10}).Draw(t, "SNR")
		for range 20 {
			spill := randomSpill(random)
			samples := s.send(spill, random)
			for range 1 + random.IntN(3) {
				length := (1 + random.IntN(12)) * 10 * millisecond
				at := random.IntN(len(samples) - length)
				if late := random.IntN(3) == 0; late {
					samples = slices.Insert(samples, at, make([]int16, length)...)
				} else {
					clear(samples[at : at+length])
				}
			}
			if got := decode(samples); got != spill && wellFormed(got) {
				t.Fatalf("sent %s, read %s", spill, got)
			}
		}
	})
}

func TestASpillThatStopsIsDoubtful(t *testing.T) {
	if got := decode(slices.Concat(Encode("*4080"), make([]int16, 5*audio.Rate), Encode("25#"))); got != "*4080?25#" {
		t.Errorf("read %s", got)
	}
}

func TestOtherTonesGiveNothing(t *testing.T) {
	pairs := [][]float64{{440, 480}, {480, 620}, {350, 440}, {1004}, {1400}, {1800}, {1270}, {1070}}
	for _, row := range []float64{697, 770, 852, 941} {
		pairs = append(pairs, []float64{row, 1209}, []float64{row, 1633})
	}
	for _, pair := range pairs {
		if got := decode(append(audio.Chord(audio.Rate/5, -10, pair...), make([]int16, audio.Rate/5)...)); got != "" {
			t.Errorf("%v Hz read as %s", pair, got)
		}
	}
}

func TestSpeechGivesNothing(t *testing.T) {
	espeak, path := testkit.Program(t, "espeak-ng", "espeak-ng"), filepath.Join(t.TempDir(), "speech.wav")
	const words = "Oh no, please hurry, our barn is on fire at four eighteen North Orchard Hill Road and my father is far inside."
	for _, voice := range []string{"en-us", "en-us+f2", "en-us+f4", "es+f3"} {
		for _, pitch := range []string{"30", "60", "80", "99"} {
			if out, err := exec.Command(espeak, "-v", voice, "-p", pitch, "-w", path, words).CombinedOutput(); err != nil {
				t.Fatalf("espeak-ng: %v: %s", err, out)
			}
			recording, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			samples, err := wav.Read(strings.NewReader(string(recording)))
			if err != nil || len(samples) < audio.Rate {
				t.Fatalf("%d samples: %v", len(samples), err)
			}
			if got := decode(samples); got != "" {
				t.Errorf("voice %s at pitch %s read as %s", voice, pitch, got)
			}
		}
	}
}

func BenchmarkFeed(b *testing.B) {
	receiver, line := NewReceiver(), audio.Loop(Encode("*408025550142A"))
	var frame audio.Frame
	for b.Loop() {
		line.ReadFrame(&frame)
		receiver.Feed(&frame)
	}
}
