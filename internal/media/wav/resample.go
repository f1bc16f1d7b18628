package wav

import (
	"math"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

const (
	lobes        = 40   // of the sinc, on each side
	stepsPerLobe = 256  // in the kernel's table
	cutoff       = 0.93 // of half the lower rate: flat to 3400 Hz, and closed by 4000 Hz
)

// resampler converts a stream to 8 kHz with a Blackman-windowed sinc.
type resampler struct {
	rate    int
	scale   float64 // lobes per input sample
	reach   int     // input samples on each side that count
	kernel  []float64
	in      []float64
	dropped int // input samples before in[0]
	out     []int16
}

func newResampler(rate int) *resampler {
	r := &resampler{rate: rate, scale: cutoff * min(1, audio.Rate/float64(rate))}
	r.reach = int(lobes/r.scale) + 1
	r.kernel = make([]float64, (lobes+3)*stepsPerLobe)
	r.kernel[0] = 1
	for i := 1; i < lobes*stepsPerLobe; i++ {
		x := math.Pi * float64(i) / stepsPerLobe
		r.kernel[i] = math.Sin(x) / x * (0.42 + 0.5*math.Cos(x/lobes) + 0.08*math.Cos(2*x/lobes))
	}
	return r
}

func (r *resampler) write(samples []float64) {
	if r.rate == audio.Rate {
		for _, sample := range samples {
			r.out = append(r.out, audio.Clip(sample))
		}
		return
	}
	r.in = append(r.in, samples...)
	r.convert(len(r.in) - r.reach)
	spent := max(0, int(r.position())-r.reach)
	r.in = r.in[:copy(r.in, r.in[spent:])]
	r.dropped += spent
}

func (r *resampler) finish() []int16 {
	if r.rate != audio.Rate {
		r.convert(len(r.in))
	}
	return r.out
}

// position is where in r.in the next output sample falls.
func (r *resampler) position() float64 {
	return float64(len(r.out))*float64(r.rate)/audio.Rate - float64(r.dropped)
}

func (r *resampler) convert(until int) {
	for center := r.position(); center < float64(until); center = r.position() {
		sum := 0.0
		for i := max(0, int(center)-r.reach); i < min(len(r.in), int(center)+r.reach+1); i++ {
			at := math.Abs(float64(i)-center) * r.scale * stepsPerLobe
			step := int(at)
			sum += r.in[i] * (r.kernel[step] + (at-float64(step))*(r.kernel[step+1]-r.kernel[step]))
		}
		r.out = append(r.out, audio.Clip(sum*r.scale))
	}
}
