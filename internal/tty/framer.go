package tty

import (
	"math"
	"slices"
)

const (
	frameBits = 7 // start, five data bits, and the one stop bit that every sender gives

	shortestBit, longestBit = 9.5, 11.9 // in ticks: 52.6 to 42 baud
	bitStep                 = 0.4
	longestFrame            = 84 // ticks
	// lookAhead is how many ticks after a character are heard before it is decided.
	lookAhead = 50

	faintest     = 12 // amplitude: about -65 dBm0
	greatestTilt = 7  // between the two tones' amplitudes
)

// A candidate is a place where a character may begin.
type candidate struct {
	start  int     // tick
	length float64 // of a bit, in ticks
	level  float64 // of its space tone
	gain   float64 // how much better it explains the sound than an idle line does
	total  float64 // the gain of the best run of characters that ends with it
	prev   *candidate
}

func (c *candidate) after(bits float64) int { return c.start + int(bits*c.length) }

// follows reports whether c comes after prev at the pace that prev kept, as from a buffer.
func (c *candidate) follows(prev *candidate) bool {
	gap := c.start - prev.start
	return prev.prev != nil && c.start < prev.after(9.5) && math.Abs(float64(gap-(prev.start-prev.prev.start))) <= 2
}

// framer finds where characters begin. It trusts no single edge: every tick is tried as a start
// on the evidence of the whole character, and the best run of characters that do not overlap wins.
type framer struct {
	length     float64 // the sender's bit, in ticks, or zero if unknown
	tilt       float64 // the sender's mark amplitude over its space amplitude
	rising     candidate
	candidates []*candidate
	decided    int // nothing that starts before this tick is still open
}

// step tries the start whose character the bank has just finished measuring.
func (f *framer) step(b *bank) {
	if c, peaked := f.climb(&f.rising, b, b.now-longestFrame); peaked {
		if len(f.candidates) == 32 {
			f.candidates[0].prev = nil
			f.candidates = slices.Delete(f.candidates, 0, 1)
		}
		f.candidates = append(f.candidates, f.link(c))
	}
}

// climb keeps the best of neighbouring starts in rising, and returns it once it is passed.
func (f *framer) climb(rising *candidate, b *bank, start int) (peak candidate, peaked bool) {
	if rising.gain > 0 && start > rising.start+4 {
		peak, peaked, *rising = *rising, true, candidate{}
	}
	first := b.at(bitTick(start, 11, 0))
	if level := first.level[space]; level < faintest || level*f.tilt < 0.7*first.level[mark] || square(level) < 0.1*first.band {
		return peak, peaked
	}
	for length := shortestBit; length < longestBit+bitStep/2; length += bitStep {
		if c := f.try(b, start, length); c.gain > rising.gain {
			*rising = c
		}
	}
	return peak, peaked
}

// try scores a character on as many of its bits as have arrived.
func (f *framer) try(b *bank, start int, length float64) candidate {
	var won [frameBits]float64
	var tones [frameBits]int
	var sum, count [2]float64
	var gain, tonal, band float64
	bits := 0
	for ; bits < frameBits; bits++ {
		t := bitTick(start, length, bits)
		if t >= b.now {
			break
		}
		m := b.at(t)
		lead, tone := m.level[space]*f.tilt-m.level[mark], mark
		switch {
		case bits == frameBits-1:
			if lead > 0 {
				gain -= lead
			}
		case bits == 0 || lead > 0:
			gain, tone = gain+lead, space
		}
		won[bits], tones[bits] = m.level[tone], tone
		sum[tone], count[tone] = sum[tone]+m.level[tone], count[tone]+1
		tonal, band = tonal+square(m.level[tone]), band+m.band
	}
	if gain <= 0 || tonal < 0.3*band {
		return candidate{}
	}
	mean := [2]float64{sum[mark] / max(count[mark], 1), sum[space] / count[space]}
	level := mean[space] * f.tilt
	if count[mark] > 0 && apart(mean[mark], level) > greatestTilt {
		return candidate{}
	}
	// A character has no holes, and does not begin in the middle of a space.
	for i, tone := range tones[:bits] {
		gain -= 2 * level * max(0, 0.5-won[i]/(mean[tone]+1e-9))
	}
	before := b.at(bitTick(start, length, -1))
	gain -= 0.5*max(0, before.level[space]*f.tilt-before.level[mark]) + 0.15*level
	if f.length > 0 {
		gain -= 0.3 * level * max(0, math.Abs(length-f.length)-bitStep/2)
	}
	return candidate{start: start, length: length, level: level, gain: gain}
}

// link joins a candidate to the best run that can come before it.
func (f *framer) link(c candidate) *candidate {
	for _, prev := range f.candidates {
		total := prev.total
		if c.start < prev.after(frameBits-0.35) {
			continue
		}
		if c.follows(prev) {
			total += 0.5 * min(c.level, prev.level)
		}
		if total > c.total {
			c.total, c.prev = total, prev
		}
	}
	c.total += c.gain
	return &c
}

// next returns the earliest character that is ready to be read, or nil.
func (f *framer) next(b *bank) *candidate {
	due := func(c *candidate) bool {
		return c.start >= f.decided && c.after(frameBits)+lookAhead <= b.now
	}
	if !slices.ContainsFunc(f.candidates, due) {
		return nil
	}
	var earliest *candidate
	for c := f.bestRun(b); c != nil && c.start >= f.decided; c = c.prev {
		if due(c) {
			earliest = c
		}
	}
	if earliest != nil {
		f.decided = earliest.after(frameBits - 1)
	} else {
		f.decided = max(f.decided, b.now-3*longestFrame)
	}
	return earliest
}

// bestRun returns the end of the best run. Characters still arriving count for what they have
// shown so far, or a wrong framing that reached into them would look better than the right one.
func (f *framer) bestRun(b *bank) *candidate {
	best := f.candidates[0]
	consider := func(c *candidate) {
		if c.total > best.total {
			best = c
		}
	}
	for _, c := range f.candidates {
		consider(c)
	}
	rising := f.rising
	for start := b.now - longestFrame + 1; start < b.now-windowTicks; start++ {
		if c, peaked := f.climb(&rising, b, start); peaked {
			consider(f.link(c))
		}
	}
	if rising.gain > 0 {
		consider(f.link(rising))
	}
	return best
}
