package tty

import (
	"math"
	"math/cmplx"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// In ticks.
const (
	frameTicks   = audio.FrameSamples / tick
	keyedTicks   = historySamples / tick
	earliestEcho = -2 * frameTicks // a frame may be written before the same period's is read
	latestEcho   = 900 * millisecond / tick
	echoDrift    = 4 * frameTicks           // as a jitter buffer grows or shrinks
	echoContext  = 600 * millisecond / tick // how much before a character is compared too
)

// echoGuard tells the echo of our own Baudot from the far end's by its pattern, whatever its
// level. The receiver is therefore never deaf, and a caller may answer at once or interrupt.
type echoGuard struct {
	end       int     // the tick after the last one recorded
	lastKeyed int     // the tick after our last tone
	heard     bool    // an echo has been proved
	lag       int     // and comes this late
	level     float64 // and this loud

	hold complex128 // the echo of our closing mark, as a phasor

	keyed [keyedTicks]key // our tone at each tick of the receiver's clock
}

// record notes a frame that we send, or keep silent, when the receiver has had the given number of samples.
func (g *echoGuard) record(tones *[frameTicks]key, received int) {
	now := received / tick
	// While we send, a late packet or a late tick parts the two clocks only for a moment.
	ahead, behind := 2*frameTicks, frameTicks
	if g.lastKeyed > 0 && g.end-g.lastKeyed < latestEcho {
		ahead, behind = 30*frameTicks, 30*frameTicks
	}
	if now > g.end+ahead || now < g.end-behind {
		for t := max(g.end, now-keyedTicks); t < now; t++ {
			g.keyed[t&(keyedTicks-1)] = keyOff
		}
		g.end = now
	}
	for _, tone := range tones {
		g.keyed[g.end&(keyedTicks-1)] = tone
		if g.end++; tone != keyOff {
			g.lastKeyed = g.end
		}
	}
}

// possible reports whether an echo may still come, or be in the reading, at the given sample.
func (g *echoGuard) possible(now int) bool {
	return g.lastKeyed > 0 && now/tick < g.lastKeyed+latestEcho+echoContext
}

func (g *echoGuard) at(t int) key {
	if t >= g.end || t < max(0, g.end-keyedTicks) {
		return keyOff
	}
	return g.keyed[t&(keyedTicks-1)]
}

func (g *echoGuard) spaces(from, to int) (count int) {
	for t := from; t < min(to, g.end); t++ {
		if g.at(t) == keySpace {
			count++
		}
	}
	return count
}

// explains reports whether a character is the echo of something that we sent.
func (g *echoGuard) explains(b *bank, r *reading) bool {
	start, end := r.start/tick, r.end()/tick
	if g.spaces(start-latestEcho, end-earliestEcho) == 0 {
		return false
	}
	first := max(start-echoContext, b.now-keptTicks)
	heard := make([]float64, end-first)
	for i := range heard {
		m := b.at(first + i + windowTicks/2)
		heard[i] = min(1, m.level[mark]/r.profile.level[mark]) - min(1, m.level[space]/r.profile.level[space])
	}
	best, bestLag, confirmed := 0.0, 0, false
	for lag := earliestEcho; lag <= latestEcho; lag++ {
		if g.spaces(start-lag, end-lag-windowTicks) < windowTicks/2 {
			continue
		}
		match := g.match(heard, first-lag)
		confirmed = confirmed || g.confirms(r, lag, match, g.match(heard[start-first:], start-lag))
		// To move a proved echo far takes more than a character or two.
		moved := g.heard && abs(lag-g.lag) > echoDrift && g.spaces(first-lag, start-lag) < 5*windowTicks
		if match > best && !moved && !g.contradicts(r, lag) {
			best, bestLag = match, lag
		}
	}
	if best > 0.83 && g.spaces(first-bestLag, start-bestLag) >= windowTicks {
		g.heard, g.lag, g.level = true, bestLag, r.profile.amplitude()
	}
	return confirmed || best > 0.68+0.15*r.flawless()
}

// confirms reports whether a character is the echo already proved, given how well it matches at
// this lag with its context and alone.
func (g *echoGuard) confirms(r *reading, lag int, inContext, alone float64) bool {
	if !g.heard || abs(lag-g.lag) > echoDrift {
		return false
	}
	if lag == g.lag {
		return r.profile.amplitude() < 3*g.level && (inContext > 0.5 || alone > 0.65)
	}
	return apart(r.profile.amplitude(), g.level) < 1.5 && alone > 0.8 && !g.contradicts(r, lag)
}

// proves reports whether a character came just when the proved echo of one of ours was due.
func (g *echoGuard) proves(r *reading) bool {
	return g.heard && g.spaces(r.start/tick-g.lag, r.end()/tick-g.lag) > 0
}

func abs(n int) int { return max(n, -n) }

// match correlates what was heard with what we sent from the given tick on, while we were sending.
func (g *echoGuard) match(heard []float64, from int) float64 {
	var n, x, y, xy, yy float64
	for i, value := range heard {
		if k := g.at(from + i); k == keyMark || k == keySpace {
			sent := float64(k)
			n, x, y, xy, yy = n+1, x+sent, y+value, xy+sent*value, yy+value*value
		}
	}
	return (n*xy - x*y) / math.Sqrt(max(1e-9, (n*n-x*x)*(n*yy-y*y)))
}

// contradicts reports whether a clean character has a bit that we did not send at this lag.
func (g *echoGuard) contradicts(r *reading, lag int) bool {
	if r.leak > 0.2 || r.ripple > 0.15 {
		return false
	}
	for i, soft := range r.soft {
		if sent := g.at((r.start+i*r.length+r.length/2)/tick - lag); soft*float64(sent) <= 0 {
			return true
		}
	}
	return false
}

// cancelHold subtracts from the newest frame the echo of the mark that ends our turn, which
// would drown the first character of a prompt and quiet caller. The echo is measured on the
// last stop bits, before anyone can have answered.
func (g *echoGuard) cancelHold(h *history) {
	const probe = audio.FrameSamples // a whole number of cycles, so one phasor serves every frame
	first := h.end - audio.FrameSamples
	sent := first/tick - g.lag
	if !g.heard || g.at(sent) != keyHold {
		g.hold = 0
		return
	}
	if g.hold == 0 && g.at(sent-2*frameTicks) != keyHold {
		var sums [2*probe + 1]complex128
		h.correlate(sums[:], first-2*probe, markHz)
		if early, late := sums[probe], sums[2*probe]-sums[probe]; magnitude(early-late) < 0.3*magnitude(late) {
			g.hold = scale(late, 1.0/probe)
		}
	}
	phasor, step := g.hold, cmplx.Rect(1, radians(markHz))
	for n := first; n < h.end && g.at(n/tick-g.lag) == keyHold; n++ {
		h.set(n, h.at(n)-real(phasor))
		phasor *= step
	}
}
