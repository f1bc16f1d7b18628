package tty

import (
	"math"
	"slices"
)

const (
	frameBits = 7 // start, five data bits, and the one stop bit that every sender gives

	shortestBit, longestBit = 9.5, 11.9 // in ticks: 52.6 to 42 baud
	usualBit                = 11
	bitStep                 = 0.4
	longestFrame            = 84 // ticks
	// lookAhead is how many ticks after a character are heard before it is decided.
	lookAhead = 50

	keptCandidates = 48

	faintest     = 12 // amplitude: about -65 dBm0
	greatestTilt = 7  // between the two tones' amplitudes
)

// A candidate is a place where a character may begin.
type candidate struct {
	start  int     // tick
	length float64 // of a bit, in ticks
	level  float64 // of its tones
	gain   float64 // how much better it explains the sound than an idle line does
	cost   float64 // of supposing a character at all
	stray  int     // the tick of a space just before it, which another character must explain, or zero
	total  float64 // the gain of the best run of characters that ends with it
	prev   *candidate
}

func (c *candidate) after(bits float64) int { return c.start + int(bits*c.length) }

// follows reports whether c comes after prev at the pace that prev kept, as from a buffer.
func (c *candidate) follows(prev *candidate) bool {
	gap := c.start - prev.start
	return prev.prev != nil && c.start < prev.after(9.5) && math.Abs(float64(gap-(prev.start-prev.prev.start))) <= 3
}

// slope follows how distinct the bits are from one start to the next.
type slope struct {
	start         int // the best so far, on the way up to a peak
	length        float64
	best, current float64
}

// framer finds where characters begin. It trusts no single edge: every tick is tried as a start
// on the evidence of the whole character, and the best run of characters that do not overlap wins.
type framer struct {
	// What is known of the sender.
	length float64 // of a bit, in ticks, or zero
	level  float64 // the mark's amplitude, or zero
	steady float64 // 1 if its bits arrive evenly loud, so that a weak one is suspect
	tilt   float64 // the mark's amplitude over the space's

	slope      slope
	candidates []*candidate
	decided    int // nothing that starts before this tick is still open
}

// step tries the start whose character the bank has just finished measuring.
func (f *framer) step(b *bank) {
	if c := f.climb(&f.slope, b, b.now-longestFrame); c != nil {
		if len(f.candidates) == keptCandidates {
			f.candidates[0].prev = nil
			f.candidates = slices.Delete(f.candidates, 0, 1)
		}
		f.candidates = append(f.candidates, f.link(c))
	}
}

// climb tries one more start, and returns a candidate if a peak has been passed.
func (f *framer) climb(s *slope, b *bank, start int) (peak *candidate) {
	if s.best > 0 && start > s.start+2 {
		peak, s.best = f.assess(b, s.start, s.length), 0
	}
	previous := s.current
	s.current = 0
	first := b.at(bitTick(start, usualBit, 0))
	level := first.level[space]
	if level*f.tilt < 0.7*first.level[mark] || square(level) < 0.1*first.band || level < faintest {
		return peak
	}
	for length := shortestBit; length < longestBit+bitStep/2; length += bitStep {
		fit := f.fit(b, start, length)
		if fit > s.current {
			s.current = fit
		}
		if fit > s.best && fit > previous {
			s.start, s.length, s.best = start, length, fit
		}
	}
	return peak
}

// fit is how distinct the bits are with this timing, less a little for an unlikely speed.
func (f *framer) fit(b *bank, start int, length float64) float64 {
	sum, bits := 0.0, 0
	before := b.at(bitTick(start, length, -1)).level[space] * f.tilt
	for ; bits < frameBits; bits++ {
		t := bitTick(start, length, bits)
		if t >= b.now {
			break
		}
		m := b.at(t)
		sum += distinct(bits, m.level[mark]-m.level[space]*f.tilt)
	}
	sum = sum/float64(max(bits, 1)) - before/frameBits
	if f.length > 0 {
		return sum * (1 - 0.15*math.Abs(length-f.length))
	}
	return sum * (1 - 0.03*math.Abs(length-usualBit))
}

// link joins a candidate to the best run that can come before it.
func (f *framer) link(c *candidate) *candidate {
	orphaned := 0.0
	if c.stray != 0 {
		orphaned = 0.5 * c.level
	}
	c.total, c.prev = -orphaned, nil
	for _, prev := range f.candidates {
		total := prev.total
		if c.start < prev.after(frameBits-0.35) {
			continue
		}
		if prev.after(frameBits) < c.stray {
			total -= orphaned
		}
		if c.follows(prev) {
			total += 0.6 * min(c.level, prev.level)
		}
		if total > c.total {
			c.total, c.prev = total, prev
		}
	}
	c.total += c.gain - c.cost
	return c
}

// next returns the earliest character that is ready to be read, or nil.
// The caller must settle or dismiss it.
func (f *framer) next(b *bank) (earliest *candidate) {
	f.decided = max(f.decided, b.now-3*longestFrame)
	due := func(c *candidate) bool {
		return c.start >= f.decided && c.after(frameBits)+lookAhead <= b.now
	}
	if !slices.ContainsFunc(f.candidates, func(c *candidate) bool { return due(c) && c.gain > c.cost/2 }) {
		return nil
	}
	for c := f.bestRun(b); c != nil && c.start >= f.decided; c = c.prev {
		if due(c) {
			earliest = c
		}
	}
	return earliest
}

// settle closes the time that a candidate covers.
func (f *framer) settle(c *candidate) { f.decided = c.after(frameBits - 1) }

// dismiss forgets a candidate that was no character, so that those it overlapped have their turn.
func (f *framer) dismiss(c *candidate) {
	at := slices.Index(f.candidates, c)
	if at < 0 {
		f.settle(c)
		return
	}
	later := slices.Clone(f.candidates[at+1:])
	f.candidates = f.candidates[:at]
	for _, c := range later {
		f.candidates = append(f.candidates, f.link(c))
	}
}

// bestRun returns the end of the best run. Characters still arriving count for what they have
// shown so far, or a wrong framing that reached into them would look better than the right one.
func (f *framer) bestRun(b *bank) (best *candidate) {
	consider := func(c *candidate) {
		if best == nil || c.total > best.total {
			best = c
		}
	}
	for _, c := range f.candidates {
		consider(c)
	}
	slope := f.slope
	for start := b.now - longestFrame + 1; start < b.now-windowTicks; start++ {
		if c := f.climb(&slope, b, start); c != nil {
			consider(f.link(c))
		}
	}
	return best
}
