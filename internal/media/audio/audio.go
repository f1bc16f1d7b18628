// Package audio holds what every part that touches sound shares: the frame,
// G.711, levels and tones.
package audio

import (
	"math"
	"time"
)

// All audio is 16-bit mono at the telephone rate, moved in 20 ms frames.
const (
	Rate         = 8000
	FrameSamples = 160
	FramePeriod  = 20 * time.Millisecond
)

// Frame is 20 ms of sound.
type Frame [FrameSamples]int16

// A Source is read once every frame period and must not block.
type Source interface {
	// ReadFrame fills the frame, or reports false if it has nothing to say.
	ReadFrame(*Frame) bool
}

// A Sink is written once every frame period. It must not block, or change or keep the frame.
type Sink interface {
	WriteFrame(*Frame)
}

// Amplitude is the peak of a sine at the given level. A full-scale mu-law sine is +3.17 dBm0.
func Amplitude(dBm0 float64) float64 {
	return 32636 * math.Pow(10, (dBm0-3.17)/20)
}

// Clip rounds a sample to 16 bits without wrapping.
func Clip(sample float64) int16 {
	return int16(max(math.MinInt16, min(math.MaxInt16, math.Round(sample))))
}
