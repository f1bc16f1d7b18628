package tty

import (
	"math"
	"math/cmplx"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

const (
	historySamples = 1 << 17 // 16 s, to be read again once the sender's habits are known

	quiet      = 8  // the largest sample in digital silence
	edgeLength = 8  // samples beside a lost packet that show which tone was on
	mendLength = 80 // samples restored from each edge
	longestGap = audio.FrameSamples + edgeLength
	// mendDelay is how long a sample may still change after it arrives.
	mendDelay = mendLength + edgeLength

	smoothDelay = 5
)

// history is the recent sound, with lost packets mended.
type history struct {
	samples *[historySamples]int16 // made with the first frame, so that a new call does not wait for it
	end     int
	silent  int // length of the silence that reaches the end
	gapEnd  int // where the last short silence ended
	gap     int // and its length
}

func (h *history) at(n int) float64 { return float64(h.samples[n&(historySamples-1)]) }

func (h *history) set(n int, sample float64) { h.samples[n&(historySamples-1)] = audio.Clip(sample) }

// write adds a frame. A lost packet is shorter than a bit, so some of every bit survives
// beside the gap: carrying each edge's tone inwards restores the bits.
func (h *history) write(frame *audio.Frame, hertz [2]float64) {
	if h.samples == nil {
		h.samples = new([historySamples]int16)
	}
	if h.needsNoMending(frame) {
		wrapped := frame[copy(h.samples[h.end&(historySamples-1):], frame[:]):]
		copy(h.samples[:], wrapped)
		if h.end += len(frame); isQuiet(frame[len(frame)-1]) {
			h.silent += len(frame)
		} else {
			h.silent = 0
		}
		return
	}
	for _, sample := range frame {
		h.samples[h.end&(historySamples-1)] = sample
		h.end++
		if isQuiet(sample) {
			if h.silent++; h.silent == mendLength {
				h.mend(h.end-mendLength, 1, mendLength, hertz)
			}
		} else {
			if h.silent >= mendLength && h.silent <= longestGap && h.silent%mendLength <= 3 { // 10 or 20 ms
				h.gapEnd, h.gap = h.end-1, h.silent
			}
			h.silent = 0
		}
		if h.gap > 0 && h.end == h.gapEnd+edgeLength {
			h.mend(h.gapEnd-1, -1, min(mendLength, h.gap/2), hertz)
		}
	}
}

func isQuiet(sample int16) bool { return sample >= -quiet && sample <= quiet }

// needsNoMending picks out most frames quickly: those within a long silence, and those with no room for a gap.
func (h *history) needsNoMending(frame *audio.Frame) bool {
	const stride = mendLength / 2
	if h.end <= h.gapEnd+edgeLength {
		return false
	}
	if h.silent >= stride {
		return h.silent > longestGap && *frame == audio.Frame{}
	}
	for i := stride - 1; i < len(frame); i += stride {
		if isQuiet(frame[i]) {
			return false
		}
	}
	return true
}

// mend fills samples from first on, in the given direction, with the tone found just behind first.
func (h *history) mend(first, direction, length int, hertz [2]float64) {
	var energy, best, turn float64
	var phasor complex128
	for i := 1; i <= edgeLength; i++ {
		energy += square(h.at(first - direction*i))
	}
	for _, f := range hertz {
		w := radians(f)
		var sum, image complex128
		for i := 1; i <= edgeLength; i++ {
			e := cmplx.Rect(1, w*float64(i))
			sum, image = sum+scale(e, h.at(first-direction*i)), image+e*e
		}
		// Least squares, since so short a window does not separate a tone from its image.
		fit := scale(scale(sum, edgeLength)-image*cmplx.Conj(sum), 2/(edgeLength*edgeLength-power(image)))
		if explained := real(fit * cmplx.Conj(sum)); explained > best {
			best, phasor, turn = explained, fit, w
		}
	}
	if best <= 0.65*energy {
		return
	}
	step := cmplx.Rect(1, turn)
	for i := range length {
		h.set(first+direction*i, real(phasor)*(1-0.6*float64(i)/mendLength))
		phasor *= step
	}
}

// correlate fills sums so that sums[b]-sums[a] is a tone's amplitude times b-a,
// over the samples from first+a to first+b.
func (h *history) correlate(sums []complex128, first int, hertz float64) {
	step, phasor := cmplx.Rect(1, -radians(hertz)), complex(2, 0)
	sums[0] = 0
	for i := 1; i < len(sums); i++ {
		sums[i] = sums[i-1]
		if n := first + i - 1; n < h.end {
			sums[i] += scale(phasor, h.at(n))
		}
		phasor *= step
	}
}

// smooth rounds the ends of every window taken from sums, so that a loud voice far from the
// tone does not leak in. It makes the sums smoothDelay samples early, and spoils the last few.
func smooth(sums []complex128) {
	for _, reach := range [...]int{1, 2, 3, 4} {
		for i := range len(sums) - reach {
			sums[i] = scale(sums[i]+sums[i+reach], 0.5)
		}
	}
}

// power is that of a stretch of sound, as the square of a sine's amplitude.
func (h *history) power(from, to int) float64 {
	sum := 0.0
	for n := from; n < to; n++ {
		sum += square(h.at(n))
	}
	return 2 * sum / float64(to-from)
}

func radians(hertz float64) float64            { return 2 * math.Pi * hertz / audio.Rate }
func square(x float64) float64                 { return x * x }
func power(z complex128) float64               { return real(z)*real(z) + imag(z)*imag(z) }
func magnitude(z complex128) float64           { return math.Sqrt(power(z)) }
func scale(z complex128, k float64) complex128 { return complex(real(z)*k, imag(z)*k) }

// ramp rises, or falls, from 0 at zero to 1 at one.
func ramp(x, zero, one float64) float64 { return max(0, min(1, (x-zero)/(one-zero))) }

// apart is the larger of two levels over the smaller.
func apart(a, b float64) float64 { return max(a, b) / max(min(a, b), 1e-9) }
