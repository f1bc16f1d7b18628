package tty

import (
	"math"
	"math/cmplx"
)

// The two tones, as indices.
const (
	mark = iota
	space
)

const (
	tick        = 16  // samples between measurements
	windowTicks = 10  // each measurement covers 20 ms, a little under a bit
	keptTicks   = 512 // measurements kept
	filterTaps  = 40  // puts a null on the other tone
	bins        = 17  // filters for each tone, reaching 6 % either way and a little more
	binHz       = 15
)

var nominalHz = [2]float64{markHz, spaceHz}

// spectrum is the power in each filter around one tone.
type spectrum [bins]float32

func binOffset(bin float64) float64 { return (bin - bins/2) * binHz }

// measurement describes the 20 ms that end with one tick.
type measurement struct {
	level   [2]float64 // each tone's amplitude, at its best frequency
	band    float64    // the power of everything near either tone
	spectra [2]spectrum
}

// bank is a row of filters matched to one bit, at every frequency that either tone may have.
type bank struct {
	now    int // the next tick
	kept   [keptTicks]measurement
	weight [2]spectrum // favors the frequencies that the sender is known to use

	taps        [2][filterTaps]complex128
	turn, leave [2][bins]complex128
	sums        [2][bins]complex128
	recent      [windowTicks][2]complex128
}

// restart forgets everything and goes on from the given tick.
func (b *bank) restart(now int) {
	*b = bank{now: now}
	for tone, hertz := range nominalHz {
		for i := range filterTaps {
			hann := square(math.Sin(math.Pi * (float64(i) + 0.5) / filterTaps))
			b.taps[tone][i] = cmplx.Rect(4*hann/filterTaps, -radians(hertz)*float64(i))
		}
		for bin := range bins {
			angle := radians(hertz+binOffset(float64(bin))) * tick
			b.turn[tone][bin], b.leave[tone][bin] = cmplx.Rect(1, angle), cmplx.Rect(1, angle*windowTicks)
			b.weight[tone][bin] = 1
		}
	}
}

// favor turns down other frequencies, but not so far that another sender would go unheard.
func (b *bank) favor(hertz [2]float64) {
	for tone := range hertz {
		for bin := range bins {
			off := math.Abs(nominalHz[tone] + binOffset(float64(bin)) - hertz[tone])
			b.weight[tone][bin] = float32(0.45 + 0.55*ramp(off, 2*binHz, binHz/2))
		}
	}
}

func (b *bank) at(t int) *measurement { return &b.kept[t&(keptTicks-1)] }

// advance measures one more tick, if the sound for it has settled.
func (b *bank) advance(h *history) bool {
	first := b.now*tick - (filterTaps-tick)/2
	if first+filterTaps > h.end-mendDelay {
		return false
	}
	var low, high complex128
	for i := range filterTaps {
		x := h.at(first + i)
		low += scale(b.taps[mark][i], x)
		high += scale(b.taps[space][i], x)
	}
	slot := &b.recent[b.now%windowTicks]
	entering, leaving := [2]complex128{low, high}, *slot
	*slot = entering
	m := b.at(b.now)
	m.band = max(0, b.at(b.now-1).band+(power(low)+power(high)-power(leaving[mark])-power(leaving[space]))/windowTicks)
	for tone := range entering {
		var best float32
		for bin := range bins {
			sum := b.sums[tone][bin]*b.turn[tone][bin] + entering[tone] - leaving[tone]*b.leave[tone][bin]
			b.sums[tone][bin] = sum
			p := float32(power(sum) * (1.0 / (windowTicks * windowTicks)))
			m.spectra[tone][bin] = p
			if p *= b.weight[tone][bin]; p > best {
				best = p
			}
		}
		m.level[tone] = math.Sqrt(float64(best))
	}
	b.now++
	return true
}

// bitTick is the measurement centered on bit i of a character. Start and length are in ticks.
func bitTick(start int, length float64, i int) int {
	return start + int((float64(i)+0.5)*length+windowTicks/2-0.5+100) - 100 // rounds down below zero too
}

// peakHz is the offset of the strongest frequency, found between the filters.
func (s *spectrum) peakHz() float64 {
	best := 1
	for bin := 2; bin < bins-1; bin++ {
		if s[bin] > s[best] {
			best = bin
		}
	}
	below, at, above := float64(s[best-1]), float64(s[best]), float64(s[best+1])
	curve := max(2*at-below-above, 1e-9)
	return binOffset(float64(best) + max(-1, min(1, (above-below)/(2*curve))))
}
