package mf

import "github.com/answerpoint/answerpoint/internal/media/audio"

const (
	minPurity = 0.42 // the two loudest tones' share of a reading; noise at 0 dB a tone leaves 0.67
	// echoBelow keeps a symbol's echo from filling the gap after it: 12 dB, fading 20 dB a second.
	echoBelow = 16
	peakFade  = 0.9886

	// bridgedGap joins the halves of a symbol that lost a 20 ms packet.
	bridgedGap   = 25 * millisecond
	bridgedKPGap = 80 * millisecond
	click        = 10 * millisecond
	spillTimeout = 4000 * millisecond
)

// Receiver reads MF from a trunk's audio.
type Receiver struct {
	filters *filterBank
	now     int // samples heard
	floor   float64
	peak    float64
	burst   burst
	spill   []mark // since KP; empty outside a spill
}

// NewReceiver returns a receiver for one trunk.
func NewReceiver() *Receiver {
	return &Receiver{filters: newFilterBank(), floor: powerOf(weakestTone)}
}

// Feed takes the next frame and returns the symbols that it completes, about 30 ms after each ends.
// Feed silence for a frame that never came: the receiver counts time in frames.
//
// Doubtful appears only between KP and ST, since elsewhere it would be speech or noise. It takes
// a symbol's place, or stands just before ST if the spill's timing shows damage.
func (r *Receiver) Feed(frame *audio.Frame) string {
	heard := ""
	for at := 0; at < len(frame); at += hop {
		r.listen(r.filters.advance(frame[at : at+hop]))
		if r.burst.hops > 0 && r.now-r.burst.end >= bridgedGap {
			if r.burst.hops*hop > click {
				heard += r.report(mark{r.burst.symbol(len(r.spill) > 0), r.burst.start, r.burst.end})
			}
			r.burst = burst{}
		}
	}
	return heard
}

func (r *Receiver) listen(now reading) {
	r.now += hop
	r.peak *= peakFade
	first, second, _ := strongest(now.power)
	pair := now.power[first] + now.power[second]
	if pair < r.floor || pair < minPurity*now.total || pair < r.peak/echoBelow {
		return
	}
	if r.burst.hops == 0 {
		r.burst.start = r.now - hop
	}
	r.peak = max(r.peak, pair)
	r.burst.add(now, r.now)
}

func (r *Receiver) report(m mark) string {
	if n := len(r.spill); n > longestSpill || n > 0 && m.start-r.spill[n-1].end > spillTimeout {
		r.spill = r.spill[:0]
		return string(Doubtful) + r.report(m)
	}
	switch {
	case m.symbol == kp && len(r.spill) == 1 && m.start-r.spill[0].end <= bridgedKPGap:
		r.spill[0].end = m.end
		return ""
	case m.symbol == kp:
		r.spill = append(r.spill[:0], m)
	case len(r.spill) == 0 && m.symbol == Doubtful:
		return ""
	case len(r.spill) == 0:
	case isDigit(m.symbol) || m.symbol == Doubtful:
		r.spill = append(r.spill, m)
	default:
		r.spill = append(r.spill, m)
		sound := inRhythm(r.spill)
		if r.spill = r.spill[:0]; !sound {
			return string([]byte{Doubtful, m.symbol})
		}
	}
	return string(rune(m.symbol))
}
