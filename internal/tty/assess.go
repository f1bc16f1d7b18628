package tty

import "math"

// An outline is a character as the bank saw it. Levels are on the mark's scale.
type outline struct {
	bits        int // that have arrived
	tones       [frameBits]int
	levels      [frameBits]float64
	mean        [2]float64
	loudest     float64
	startLead   float64 // space less mark in the start bit
	explained   float64 // the space that an idle line would leave unexplained
	tonal, band float64
}

func (f *framer) outline(b *bank, start int, length float64) (o outline) {
	var count [2]float64
	for ; o.bits < frameBits && bitTick(start, length, o.bits) < b.now; o.bits++ {
		m := b.at(bitTick(start, length, o.bits))
		levels := [2]float64{m.level[mark], m.level[space] * f.tilt}
		lead := levels[space] - levels[mark]
		tone := toneOf(o.bits, -lead)
		if o.bits == 0 {
			o.startLead = lead
		}
		if tone == space {
			o.explained += lead
		} else {
			o.explained -= max(0, lead)
		}
		o.tones[o.bits], o.levels[o.bits], o.loudest = tone, levels[tone], max(o.loudest, levels[tone])
		count[tone]++
		o.mean[tone] += (levels[tone] - o.mean[tone]) / count[tone]
		o.tonal, o.band = o.tonal+square(m.level[tone]), o.band+m.band
	}
	if count[mark] == 0 {
		o.mean[mark] = o.mean[space]
	}
	return o
}

// assess scores a character on as many of its bits as have arrived, or returns nil if it is hopeless.
func (f *framer) assess(b *bank, start int, length float64) *candidate {
	o := f.outline(b, start, length)
	if o.explained <= 0 || o.tonal < 0.3*o.band || apart(o.mean[mark], o.mean[space]) > greatestTilt {
		return nil
	}
	level, due := o.mean[space], o.mean
	oddSpeed := 0.1 * math.Abs(length-usualBit)
	if f.length > 0 { // the tilt is known, so each tone says how loud the other must be
		level = max((o.mean[mark]+o.mean[space])/2, 0.7*min(o.loudest, f.level))
		due = [2]float64{level, level}
		oddSpeed = 0.6 * max(0, math.Abs(length-f.length)-bitStep/2)
	}
	before, earlier := b.at(bitTick(start, length, -1)), b.at(bitTick(start, length, -2))
	fromSilence := ramp(before.level[mark]/due[mark], 0.6, 0.25)
	strict := fromSilence * f.steady

	// A character has no holes, but for a lost packet. Out of silence its start bit is whole,
	// though after a carrier a codec may weaken it.
	var holes, deepest float64
	for i := 1; i < o.bits; i++ {
		hole := max(0, 0.55+0.25*strict-o.levels[i]/due[o.tones[i]])
		holes, deepest = holes+hole, max(deepest, hole)
	}
	faults := 2*holes - 1.5*deepest*(1-fromSilence)
	faults += 3*fromSilence*max(0, 0.6+0.25*strict-o.levels[0]/level) + 6*max(0, 0.15-o.startLead/level)

	// It does not begin in mid-space.
	spaceBefore := (before.level[space]*f.tilt - before.level[mark]) / level
	missedStart := ramp(spaceBefore, 0.03, 0.2) * ramp(earlier.level[mark]/due[mark], 0.25, 0.6)
	faults += 0.5 * max(missedStart, min(1, spaceBefore-0.3))

	gain := o.explained*length/usualBit - level*(faults+oddSpeed)
	if gain <= -0.2*level {
		return nil
	}
	if level < f.level { // speech and echo must not displace the sender
		gain, level = gain*level/f.level, level*level/f.level
	}
	c := &candidate{start: start, length: length, level: level, gain: gain, cost: level * (0.2 + 0.2*fromSilence)}
	c.stray = f.strayBefore(b, c, due[mark])
	return c
}

// strayBefore finds a space that only a few bits of mark part from a candidate. It returns the tick, or zero.
func (f *framer) strayBefore(b *bank, c *candidate, markLevel float64) int {
	for i := -1; i >= -5; i-- {
		t := bitTick(c.start, c.length, i)
		m := b.at(t)
		if level := m.level[space] * f.tilt; i < -1 && level > 0.25*markLevel && level > 2*m.level[mark] {
			return t
		}
		if m.level[mark] < 0.4*markLevel {
			break
		}
	}
	return 0
}
