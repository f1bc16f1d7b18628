package media

import (
	"math"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// These follow G.711 Appendix I, in samples.
const (
	concealBlock  = audio.Rate / 100 // 10 ms
	shortestPitch = 40
	longestPitch  = 120
	matchLength   = 160
	pastSamples   = 3 * audio.FrameSamples // three of the longest periods, and a quarter to spare
	fadeSamples   = 5 * concealBlock       // after the first block, from full to nothing
)

// A Mender is a Source that can cover the gaps which lost packets leave in its frames.
type Mender interface {
	// Mend follows ReadFrame. It gives the frame with its gaps covered, good until the next call,
	// or nil if that needs no change. It must not change the frame.
	Mend(frame *audio.Frame) *audio.Frame
}

// Mend is for Mender.
func (s *Stream) Mend(frame *audio.Frame) *audio.Frame { return s.incoming.mend(frame) }

// Mend is for Mender.
func (h *Headset) Mend(frame *audio.Frame) *audio.Frame { return h.incoming.mend(frame) }

// gaps says which blocks of a frame never came.
type gaps [audio.FrameSamples / concealBlock]bool

// concealer fills a gap by repeating the last pitch periods and fading out, as in G.711 Appendix I.
// It adds no delay: where the appendix holds sound back to blend into a gap, it bends the gap's start to fit.
type concealer struct {
	past   [pastSamples]int16 // stands still during a gap
	lost   int                // samples of the present gap
	pitch  int                // 0 if there was nothing to repeat
	span   int                // of past's end, which is being repeated
	at     int                // within it
	last   float32            // the sample before
	bend   float32            // added to the samples that follow a joint, and dying away
	mended audio.Frame
}

func (c *concealer) mend(frame *audio.Frame, missing gaps) *audio.Frame {
	if missing == (gaps{}) && c.lost == 0 {
		c.remember(frame[:])
		return nil
	}
	if missing == (gaps{true, true}) && c.lost > 0 && c.faded() {
		return nil
	}
	c.mended = *frame
	for i, gap := range missing {
		if block := c.mended[i*concealBlock:][:concealBlock]; gap {
			c.fill(block)
		} else {
			c.resume(block)
		}
	}
	return &c.mended
}

func (c *concealer) remember(samples []int16) {
	copy(c.past[:], c.past[len(samples):])
	copy(c.past[pastSamples-len(samples):], samples)
}

func (c *concealer) faded() bool { return c.pitch == 0 || c.lost >= concealBlock+fadeSamples }

func (c *concealer) fill(block []int16) {
	switch c.lost {
	case 0:
		c.pitch = c.findPitch()
		c.span, c.at, c.last = c.pitch, 0, float32(c.past[pastSamples-1])
		c.join()
	case concealBlock, 2 * concealBlock: // one period over and over would be a beep
		c.span += c.pitch
		c.join()
	}
	for i := range block {
		block[i] = audio.Clip(float64(c.next()))
	}
}

// join makes the sound that comes next start from where the last left off.
func (c *concealer) join() { c.bend = c.last - float32(c.past[pastSamples-c.span+c.at-1]) }

func (c *concealer) next() float32 {
	if c.faded() {
		c.lost = max(c.lost, 1)
		return 0
	}
	c.bend *= 1 - 8/float32(c.pitch) // gone in about a quarter period
	c.last = float32(c.past[pastSamples-c.span+c.at]) + c.bend
	if c.at++; c.at == c.span {
		c.at = 0
		c.join()
	}
	c.lost++
	return c.last * min(1, 1-float32(c.lost-concealBlock)/fadeSamples)
}

// resume blends back into real sound, more slowly after a longer gap.
func (c *concealer) resume(block []int16) {
	if c.lost > 0 && c.pitch > 0 {
		const perBlock = 32
		overlap := min(c.pitch/4+(c.lost/concealBlock-1)*perBlock, concealBlock)
		for i := range overlap {
			share := float32(i+1) / float32(overlap+1)
			block[i] = audio.Clip(float64(share*float32(block[i]) + (1-share)*c.next()))
		}
	}
	if c.lost > 0 && c.faded() {
		clear(c.past[:]) // it is too old to repeat
	}
	c.lost = 0
	c.remember(block)
}

// findPitch gives the lag at which the last 20 ms are most like what came before, or 0 after silence.
func (c *concealer) findPitch() (pitch int) {
	recent := c.past[pastSamples-matchLength:]
	if [matchLength]int16(recent) == [matchLength]int16{} {
		return 0
	}
	best := math.Inf(-1)
	for lag := shortestPitch; lag <= longestPitch; lag++ {
		earlier := c.past[pastSamples-matchLength-lag:][:matchLength]
		var likeness, energy int64
		for i := 0; i < matchLength; i += 2 {
			likeness += int64(recent[i]) * int64(earlier[i])
			energy += int64(earlier[i]) * int64(earlier[i])
		}
		if score := float64(likeness) / math.Sqrt(float64(energy+1)); score > best {
			best, pitch = score, lag
		}
	}
	return pitch
}
