package tty

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// errorRates gives each reader's character errors, in percent, over the same messages.
func (l line) errorRates(t testing.TB, messages int, readers ...func(sound) string) []float64 {
	rng, rates, total := seeded(1), make([]float64, len(readers)), 0
	for range messages {
		text := message(rng)
		s := l.carry(t, rng, l.device.says(rng, text))
		for i, read := range readers {
			rates[i] += float64(edits(text, strings.Join(strings.Fields(erased(read(s))), " ")))
		}
		total += len(text)
	}
	for i := range rates {
		rates[i] *= 100 / float64(total)
	}
	return rates
}

func ourReading(s sound) string { return newEar().hear(s).received }

func TestBadLinesAreRead(t *testing.T) {
	for _, l := range lines() {
		t.Run(l.name, func(t *testing.T) {
			t.Parallel()
			if rate := l.errorRates(t, 4, ourReading)[0]; rate > l.allowed {
				t.Errorf("%.1f %% of characters are wrong, over the %.1f %% allowed", rate, l.allowed)
			}
		})
	}
}

const promised = 150 * millisecond

func TestDetectionTakesFourCharactersAtMostAndLosesNone(t *testing.T) {
	for name, d := range map[string]device{
		"buffered": {}, "50 baud": {baud: 50}, "no shift": {startsShift: true},
		"typed": {typed: true, noLead: true, noHold: true}, "off tune": {markOff: -0.05, spaceOff: -0.05},
	} {
		for i, text := range []string{"HELP ME", "    ", "911 FIRE", "TOM GA", "EEEE"} {
			rng := seeded(uint64(i))
			s, ends := d.send(rng, text)
			e := newEar().hear(s.noisy(rng, 5))
			if e.mode != Baudot || e.received != text || e.detectedAt > ends[3]+promised {
				t.Errorf("%s: %q gave %q, %s at %d; the fourth code ended at %d", name, text, e.received, e.mode, e.detectedAt, ends[3])
			}
			if want := map[bool]float64{true: foreignBaud, false: usBaud}[d.baud == 50]; e.baud != want {
				t.Errorf("%s: %q was taken for %v baud", name, text, e.baud)
			}
		}
	}
}

func TestASlowTypistLosesNothing(t *testing.T) {
	rng, d := seeded(1), device{startsShift: true, noLead: true}
	var s sound
	for _, char := range "HELP" {
		s = slices.Concat(s, d.says(rng, string(char)), silence(3))
	}
	if got := ourReading(s); got != "HELP" {
		t.Errorf("read %q", got)
	}
}

func TestEachCharacterAppearsPromptly(t *testing.T) {
	rng, worst := seeded(1), 0
	for _, d := range []device{{}, {stop: 1}, {baud: 50}, {baud: 43}, {typed: true, noLead: true}} {
		const text = "MY NEIGHBOR HAS FALLEN ON THE STAIRS"
		s, ends := d.send(rng, text)
		e := newEar().hear(s.noisy(rng, 5))
		if e.received != text {
			t.Fatalf("%+v: read %q", d, e.received)
		}
		for i := 3; i < len(text); i++ {
			worst = max(worst, e.receivedAt[i]-ends[i+1])
		}
	}
	t.Logf("the longest wait after a first stop bit was %d ms", worst/millisecond)
	if worst > promised {
		t.Error("that is too long")
	}
}

func TestAShortReplyIsDeliveredOnlyWhenExpected(t *testing.T) {
	for _, text := range []string{"Y", "GA", "NO"} {
		rng := seeded(1)
		s := device{startsShift: true}.says(rng, text).noisy(rng, 10)
		if e := newEar().hear(s); e.mode != "" || e.received != "" {
			t.Errorf("%q alone was detected", text)
		}
		e := newEar()
		e.Expect()
		if e.hear(s); e.mode != Baudot || e.received != text {
			t.Errorf("expected %q gave %q", text, e.received)
		}
	}
}

func TestSoundThatBeginsAndEndsAbruptly(t *testing.T) {
	const text = "SMOKE IN THE HALL"
	s, ends := device{noLead: true, startsShift: true}.send(seeded(1), text)
	if got := ourReading(slices.Concat(s[ends[0]-7*176:ends[len(ends)-1]], silence(0.3))); got != text {
		t.Errorf("cut at the first start bit and last stop bit: read %q", got)
	}
	for cut := ends[0]; cut < ends[1]; cut += 100 {
		if got := ourReading(s[cut:]); !strings.HasSuffix(got, "E IN THE HALL") {
			t.Errorf("cut at %d: read %q", cut, got)
		}
	}
}

func TestAnotherDeviceCanTakeOver(t *testing.T) {
	rng := seeded(1)
	other := device{baud: 50, markOff: 0.04, spaceOff: -0.03, level: -35, twist: 6}
	s := slices.Concat(device{}.says(rng, "FIRST ONE "), other.says(rng, "SECOND 22 "), device{}.says(rng, "FIRST AGAIN"))
	if got := ourReading(s); got != "FIRST ONE SECOND 22 FIRST AGAIN" {
		t.Errorf("read %q", got)
	}
}

// melody plays struck or held notes of the given lengths, with overtones.
func melody(rng *rand.Rand, seconds float64, notes []float64, lengths ...float64) (s sound) {
	for len(s) < int(seconds*audio.Rate) {
		hertz, length := notes[rng.IntN(len(notes))], lengths[rng.IntN(len(lengths))]
		note, decay := tones(length, -20, hertz).plus(tones(length, -28, 2*hertz), 0, 0), 6*float64(rng.IntN(2))
		for i := range note {
			note[i] *= math.Exp(-decay * float64(i) / audio.Rate)
		}
		s = append(s, note...)
	}
	return s
}

func pairs(rng *rand.Rand, low, high []float64, on, off float64) (s sound) {
	for range 100 {
		s = slices.Concat(s, tones(on, -10, low[rng.IntN(len(low))], high[rng.IntN(len(high))]), silence(off))
	}
	return s
}

func TestOtherSoundsAreNoTTY(t *testing.T) {
	rng := seeded(1)
	var chromatic []float64
	for semitone := range 24 {
		chromatic = append(chromatic, 523.25*math.Pow(2, float64(semitone)/12))
	}
	mf := []float64{700, 900, 1100, 1300, 1500, 1700}
	siren, phase := silence(20), 0.0
	for i := range siren {
		phase += radians(1400 + 600*math.Sin(radians(0.3+float64(i)/50000)*float64(i)))
		siren[i] = 5000 * math.Sin(phase)
	}
	for name, s := range map[string]sound{
		"music":           melody(rng, 60, chromatic, 0.1, 0.125, 0.25, 0.5),
		"F6 and A6":       melody(rng, 30, []float64{1396.9, 1760}, 0.09, 0.11, 0.25),
		"DTMF":            pairs(rng, []float64{697, 770, 852, 941}, []float64{1209, 1336, 1477, 1633}, 0.05, 0.045),
		"MF":              pairs(rng, mf, mf, 0.06, 0.06),
		"MF with no gaps": pairs(rng, mf[:3], mf[3:], 0.035, 0),
		"ringback":        slices.Repeat(slices.Concat(tones(2, -16, 440, 480), silence(4)), 3),
		"busy":            slices.Repeat(slices.Concat(tones(0.5, -20, 480, 620), silence(0.5)), 10),
		"intercept":       slices.Repeat(slices.Concat(tones(0.274, -20, 913.8), tones(0.274, -20, 1370.6), tones(0.38, -20, 1776.7)), 10),
		"steady 1400 Hz":  tones(20, -20, 1400),
		"beeping 1400 Hz": slices.Repeat(slices.Concat(tones(0.11, -20, 1400), silence(0.022)), 100),
		"slow beeps":      slices.Repeat(slices.Concat(tones(0.5, -20, 1400), silence(0.022)), 60),
		"fax":             slices.Repeat(slices.Concat(tones(0.5, -15, 1100), silence(1), tones(2, -15, 2100)), 4),
		"siren":           siren,
		"noise":           silence(60).noisy(rng, 0),
	} {
		for _, s := range []sound{s, s.noisy(rng, 0), slices.Clone(s).lossy(rng, 0.05)} {
			if e := newEar().hear(s); e.mode != "" {
				t.Errorf("%s was taken for %s at %d ms: %q", name, e.mode, e.detectedAt/millisecond, e.received)
			}
		}
	}
}

func TestSpeechGivesNoText(t *testing.T) {
	rng := seeded(1)
	talk := speech(t, rng, 90)
	if e := newEar().hear(talk); e.mode != "" {
		t.Errorf("speech was taken for %s", e.mode)
	}
	e := newEar()
	e.Expect()
	if e.hear(talk); e.mode != "" {
		t.Errorf("with a TTY expected, speech gave %q", e.received)
	}
	if got := ourReading(slices.Concat(device{}.says(rng, "VCO PLS GA"), talk)); got != "VCO PLS GA" {
		t.Errorf("speech after text gave %q", got)
	}
}
