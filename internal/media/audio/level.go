package audio

import (
	"math"
	"math/cmplx"
	"slices"
)

const (
	levelBlock = Rate / 10
	levelFloor = -120
)

// ToneLevel is the level in dBm0 of one frequency: the median over 100 ms blocks, so that a
// click or a short gap does not move it. Silence, or no samples, measures -120.
func ToneLevel(samples []int16, hertz float64) float64 {
	var levels []float64
	for block := range slices.Chunk(samples, levelBlock) {
		if len(block) == levelBlock || levels == nil {
			levels = append(levels, blockLevel(block, hertz))
		}
	}
	if levels == nil {
		return levelFloor
	}
	slices.Sort(levels)
	return levels[len(levels)/2]
}

// blockLevel uses a Hann window, which keeps a loud neighbor from showing as this tone.
func blockLevel(block []int16, hertz float64) float64 {
	var sum complex128
	length := float64(len(block))
	for i, sample := range block {
		window := 1 - math.Cos(2*math.Pi*float64(i)/length)
		sum += cmplx.Rect(window*float64(sample), 2*math.Pi*hertz*float64(i)/Rate)
	}
	return max(levelFloor, 20*math.Log10(2*cmplx.Abs(sum)/length/Amplitude(0)))
}
