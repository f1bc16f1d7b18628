package tty

import (
	"slices"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// Lost stands in received text where sound was lost that may have held a character, or changed one.
const Lost = "\uFFFD"

const (
	// mendable is the longest hole that leaves some of every bit (see history).
	mendable = audio.FrameSamples
	// hidesCharacter is a hole that could hold all that tells a character from a steady carrier or a pause.
	hidesCharacter = 3 * audio.FrameSamples
	// characterSpan is the longest that a character lasts, and holeWait how long one may take to be read.
	characterSpan = 180 * millisecond
	holeWait      = 700 * millisecond
	// beforeFirst is how far before a sender's first character a hole may have held others.
	beforeFirst = 3 * second
	maxHoles    = 64
	// clearBit is the least distinctness at which a bit that lost some of its sound is believed.
	clearBit = 0.5
)

// hole is a stretch of the history whose packets never came.
type hole struct {
	from, to int
	length   int // of the sound that was lost, which the history may not have room for
}

// Missed tells the modem that sound was lost at or just before the next frame, so that it can mark the text.
func (m *Modem) Missed(samples int) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.baudot.missed(samples)
	m.asciiMissed = m.ascii.locked // its characters are shorter than two packets
}

func (r *baudotReceiver) missed(samples int) {
	now := r.history.end
	if last := len(r.holes) - 1; last >= 0 && now-r.holes[last].to <= audio.FrameSamples {
		r.holes[last].to, r.holes[last].length = now+audio.FrameSamples, r.holes[last].length+samples
		return
	}
	r.holes = slices.DeleteFunc(r.holes, func(h hole) bool { return now-h.to > heldTime+beforeFirst })
	r.holes = append(r.holes[max(0, len(r.holes)-maxHoles+1):], hole{now, now + audio.FrameSamples, samples})
}

// markHoles settles the holes up to a character that is being delivered, and reports whether one leaves it in doubt.
func (r *baudotReceiver) markHoles(read *reading) (doubted bool) {
	for len(r.holes) > 0 && r.holes[0].from < read.end() {
		h := r.holes[0]
		switch {
		case h.to > read.start:
			doubted = doubted || h.spoils(read)
		case r.last.length == 0 && read.start-h.to > beforeFirst:
		case r.mayHide(h, read.start):
			r.mark()
		}
		if h.to > read.end() { // it reaches into what follows
			break
		}
		r.holes = r.holes[1:]
	}
	return doubted
}

// markOldHoles settles the holes that no character has followed.
func (r *baudotReceiver) markOldHoles() {
	for len(r.holes) > 0 && r.last.length > 0 && r.history.end-r.holes[0].to > holeWait {
		if r.mayHide(r.holes[0], r.history.end) {
			r.mark()
		}
		r.holes = r.holes[1:]
	}
}

func (r *baudotReceiver) mark() {
	if !r.marked {
		r.typed.add(typed{Lost, "?"})
		r.decoder.stretch.freeze()
		r.marked = true
	}
}

func (h hole) spoils(read *reading) bool {
	for i, soft := range read.soft {
		from := read.start + i*read.length
		if h.from < from+read.length && h.to > from && (h.length > mendable || distinct(i, soft) < clearBit) {
			return true
		}
	}
	return false
}

// mayHide reports whether a character could have been lost in a hole that lies between the last one and next.
// A short hole cannot take a whole one, so some of its space tone would be left nearby.
func (r *baudotReceiver) mayHide(h hole, next int) bool {
	if h.length >= hidesCharacter {
		return true
	}
	const step = 10 * millisecond
	from := max(h.from-characterSpan, r.last.end()+step, r.history.end-historySamples, 0)
	to := min(h.to+characterSpan, next-step)
	if h.length > mendable && to-from > characterSpan/2 && r.history.power(h.to, h.to+step) > square(r.sender.amplitude())/16 {
		return true
	}
	var sums [step + 1]complex128
	for at := from; at+step <= to; at += step {
		r.history.correlate(sums[:], at, r.sender.hertz()[space])
		if magnitude(sums[step]-sums[0])/step > r.sender.level[space]/r.sender.weight/2 {
			return true
		}
	}
	return false
}
