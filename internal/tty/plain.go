package tty

import (
	"math"
	"math/cmplx"

	"github.com/answerpoint/answerpoint/internal/audio"
)

// plainReceiver reads clean Baudot at 45.45 baud.
type plainReceiver struct {
	window      [176]float64
	mark, space complex128
	energy      float64
	now, start  int
	code        byte
	count       int
	held        string
	decoder     decoder
}

func (r *plainReceiver) write(frame *audio.Frame) (text string) {
	const bit = len(r.window)
	for _, sample := range frame {
		x, old := float64(sample), r.window[r.now%bit]
		r.window[r.now%bit] = x
		turn := func(hertz float64) complex128 {
			w := 2 * math.Pi * hertz / audio.Rate
			return cmplx.Rect(x, w*float64(r.now)) - cmplx.Rect(old, w*float64(r.now-bit))
		}
		r.mark, r.space, r.energy = r.mark+turn(markHz), r.space+turn(spaceHz), r.energy+x*x-old*old
		r.now++
		floor := math.Sqrt((r.energy + 1e4) * float64(bit) / 2)
		mark, space := cmplx.Abs(r.mark)/floor, cmplx.Abs(r.space)/floor
		if r.start == 0 && space > mark && space > 0.55 {
			r.start, r.code = r.now, 0
		}
		if r.start == 0 || (r.now-r.start)%bit != bit/2 {
			continue
		}
		if mark > space {
			r.code |= 1 << ((r.now - r.start) / bit)
		}
		if max(mark, space) < 0.6 {
			r.start = 0
		} else if (r.now-r.start)/bit == 6 {
			if r.start = 0; r.code&0x41 == 0x40 {
				r.held += r.decoder.text(r.code >> 1 & 31)
				r.count++
			}
		}
	}
	if r.count >= 3 {
		text, r.held = r.held, ""
	}
	return text
}
