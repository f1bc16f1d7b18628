package tty

import (
	"math"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

const (
	hop          = audio.FrameSamples / 2
	detectorBins = 5 // around each tone, 50 Hz apart
)

// detectorTuning has each filter's Goertzel coefficient, and its sine.
var detectorTuning = func() (tuning [2]struct{ twiceCos, sin [detectorBins]float32 }) {
	for tone, hertz := range nominalHz {
		for bin := range detectorBins {
			sin, cos := math.Sincos(radians(hertz + float64(bin-detectorBins/2)*audio.Rate/audio.FrameSamples))
			tuning[tone].twiceCos[bin], tuning[tone].sin[bin] = float32(2*cos), float32(sin)
		}
	}
	return tuning
}()

// detector listens, at a tenth of the receiver's cost, for what every Baudot character has and speech
// seldom does: one tone falling just as the other rises. It decides only when the receiver must listen.
type detector struct {
	halves   [2][detectorBins]complex64 // the last hop's sums
	energy   float32                    // and its energy
	earlier  [2]toneLevels              // one and two hops ago
	peaks    [2]float64                 // each tone's recent level
	evidence float64
}

// toneLevels describes the 20 ms that end with one hop.
type toneLevels struct {
	level [2]float64
	trust float64 // 1 if the sound near the tones is the tones themselves, and is not drowned
}

// suspects takes a frame, and reports whether a character may just have passed.
func (d *detector) suspects(frame *audio.Frame) bool {
	const enough = 0.4 // a clean change of tone gives about 1
	d.weigh(d.measure((*[hop]int16)(frame[:hop])))
	d.weigh(d.measure((*[hop]int16)(frame[hop:])))
	if d.evidence < enough {
		return false
	}
	d.evidence = 0
	return true
}

func (d *detector) weigh(now toneLevels) {
	then := d.earlier[1]
	d.earlier = [2]toneLevels{now, d.earlier[0]}
	for tone, level := range now.level {
		d.peaks[tone] = max(0.98*d.peaks[tone], level, faintest)
	}
	markPeak, spacePeak := max(d.peaks[mark], d.peaks[space]/greatestTilt), max(d.peaks[space], d.peaks[mark]/greatestTilt)
	exchange := (then.level[mark] - now.level[mark]) * (now.level[space] - then.level[space]) / (markPeak * spacePeak)
	if exchange > 0 {
		exchange *= min(now.trust, then.trust)
	}
	if d.evidence = 0.99*d.evidence + exchange; d.evidence < 1e-3 {
		d.evidence = 0
	}
}

func (d *detector) measure(samples *[hop]int16) (g toneLevels) {
	var sound [hop]float32
	var squares int64
	for i, sample := range samples {
		sound[i] = float32(sample)
		squares += int64(sample) * int64(sample)
	}
	whole := float64(d.energy+float32(squares)) / hop
	if d.energy = float32(squares); whole < faintest*faintest/4 {
		d.halves = [2][detectorBins]complex64{}
		return g
	}
	var tonal, band float64
	for tone := range d.halves {
		half := goertzel(&sound, tone)
		var best, before float64
		for bin := range half {
			sum := half[bin] + d.halves[tone][bin]
			if bin%2 == 1 { // an odd filter turns half a circle in a hop
				sum = half[bin] - d.halves[tone][bin]
			}
			p := float64(real(sum)*real(sum)+imag(sum)*imag(sum)) / (hop * hop)
			if before+p > best { // a tone between two filters is in both
				best = before + p
			}
			band, before = band+p, p
		}
		d.halves[tone], g.level[tone], tonal = half, math.Sqrt(best), tonal+best
	}
	g.trust = ramp(tonal/(band+1), 0.5, 0.7) * ramp(tonal/whole, 0, 0.1)
	return g
}

// goertzel runs one tone's filters side by side, in variables so that they stay in registers.
func goertzel(sound *[hop]float32, tone int) (sums [detectorBins]complex64) {
	k := &detectorTuning[tone].twiceCos
	var a1, a2, b1, b2, c1, c2, d1, d2, e1, e2 float32
	for i := 0; i < hop; i += 2 {
		x, y := sound[i], sound[i+1]
		a2, b2, c2, d2, e2 = x-a2+k[0]*a1, x-b2+k[1]*b1, x-c2+k[2]*c1, x-d2+k[3]*d1, x-e2+k[4]*e1
		a1, b1, c1, d1, e1 = y-a1+k[0]*a2, y-b1+k[1]*b2, y-c1+k[2]*c2, y-d1+k[3]*d2, y-e1+k[4]*e2
	}
	last, before := [...]float32{a1, b1, c1, d1, e1}, [...]float32{a2, b2, c2, d2, e2}
	for bin := range sums {
		sums[bin] = complex(last[bin]-before[bin]*k[bin]/2, before[bin]*detectorTuning[tone].sin[bin])
	}
	return sums
}
