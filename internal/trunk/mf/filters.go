package mf

import (
	"math"
	"math/cmplx"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// Over 10 ms the six tones are orthogonal, and one that is 1.5 % off loses under 1 dB.
const (
	window        = 10 * millisecond
	hopsPerWindow = 4
	hop           = window / hopsPerWindow
	turnLag       = 2 // hops
)

// reading is the last 10 ms of the line. Powers are mean squares.
type reading struct {
	power [tones]float64
	turn  [tones]complex128 // each tone's phasor against itself turnLag hops ago
	total float64
}

// filterBank correlates the line with each tone over a sliding window.
type filterBank struct {
	carriers [window][tones]complex128
	parts    [hopsPerWindow][tones]complex128
	energies [hopsPerWindow]float64
	phasors  [hopsPerWindow][tones]complex128
	slot     int
}

func newFilterBank() *filterBank {
	var f filterBank
	for i := range f.carriers {
		for tone := range tones {
			f.carriers[i][tone] = cmplx.Rect(math.Sqrt2/window, -2*math.Pi*hertz(tone)*float64(i)/audio.Rate)
		}
	}
	return &f
}

// advance takes one hop of samples.
func (f *filterBank) advance(samples []int16) reading {
	var part [tones]complex128
	energy := 0.0
	for i, sample := range samples {
		x := float64(sample)
		energy += x * x
		for tone, carrier := range &f.carriers[f.slot*hop+i] {
			part[tone] += complex(x*real(carrier), x*imag(carrier))
		}
	}
	f.parts[f.slot], f.energies[f.slot] = part, energy

	var r reading
	var phasors [tones]complex128
	for slot := range hopsPerWindow {
		r.total += f.energies[slot] / window
		for tone := range tones {
			phasors[tone] += f.parts[slot][tone]
		}
	}
	earlier := &f.phasors[(f.slot+hopsPerWindow-turnLag)%hopsPerWindow]
	for tone, phasor := range phasors {
		r.power[tone] = real(phasor * cmplx.Conj(phasor))
		r.turn[tone] = phasor * cmplx.Conj(earlier[tone])
	}
	f.phasors[f.slot] = phasors
	f.slot = (f.slot + 1) % hopsPerWindow
	return r
}

// strongest ranks the three loudest tones.
func strongest(power [tones]float64) (first, second, third int) {
	var rank [3]int
	for place := range rank {
		for tone := range power {
			if power[tone] > power[rank[place]] {
				rank[place] = tone
			}
		}
		power[rank[place]] = -1
	}
	return rank[0], rank[1], rank[2]
}
