package audio

import "math"

// Ringback is what a waiting caller hears: two seconds on, four off.
func Ringback() Source { return &progressTone{cycle: ringbackCycle, on: 2 * Rate, off: 4 * Rate} }

// ringbackCycle is made once, since every call needs it before it can ring.
var ringbackCycle = Chord(Rate/10, -19, 440, 480)

// Busy is interrupted 60 times a minute.
func Busy() Source { return cadenced(480, 620, -24, Rate/2, Rate/2) }

// Reorder is interrupted 120 times a minute.
func Reorder() Source { return cadenced(480, 620, -24, Rate/4, Rate/4) }

// DialTone is steady.
func DialTone() Source { return cadenced(350, 440, -13, Rate, 0) }

// Zip is one short tone that announces a call in a headset.
func Zip() Source { return Play(Chord(Rate*3/10, -16, 440)) }

// Tone is an endless sine.
func Tone(hertz, dBm0 float64) Source {
	return &oscillator{step: 2 * math.Pi * hertz / Rate, amplitude: Amplitude(dBm0)}
}

// Play sounds the samples once. It does not copy them.
func Play(samples []int16) Source { return &player{samples: samples} }

// Loop sounds the samples again and again. It does not copy them.
func Loop(samples []int16) Source { return &player{samples: samples, repeat: true} }

// Chord returns length samples of sines sounding together, each at the given level.
func Chord(length int, dBm0 float64, hertz ...float64) []int16 {
	samples, amplitude := make([]int16, length), Amplitude(dBm0)
	for i := range samples {
		sum := 0.0
		for _, f := range hertz {
			sum += math.Sin(2 * math.Pi * f * float64(i) / Rate)
		}
		samples[i] = Clip(amplitude * sum)
	}
	return samples
}

// progressTone repeats a tenth of a second, in which every call progress tone completes whole cycles.
type progressTone struct {
	cycle       []int16
	on, off, at int
}

func cadenced(low, high, dBm0 float64, on, off int) Source {
	return &progressTone{cycle: Chord(Rate/10, dBm0, low, high), on: on, off: off}
}

func (p *progressTone) ReadFrame(frame *Frame) bool {
	for rest := frame[:]; len(rest) > 0; p.at %= p.on + p.off {
		length := min(len(rest), p.on+p.off-p.at)
		if p.at < p.on {
			length = copy(rest[:min(length, p.on-p.at)], p.cycle[p.at%len(p.cycle):])
		} else {
			clear(rest[:length])
		}
		rest, p.at = rest[length:], p.at+length
	}
	return true
}

type oscillator struct{ phase, step, amplitude float64 }

func (o *oscillator) ReadFrame(frame *Frame) bool {
	for i := range frame {
		frame[i] = Clip(o.amplitude * math.Sin(o.phase+o.step*float64(i)))
	}
	o.phase = math.Mod(o.phase+o.step*FrameSamples, 2*math.Pi)
	return true
}

type player struct {
	samples []int16
	at      int
	repeat  bool
}

func (p *player) ReadFrame(frame *Frame) bool {
	filled := 0
	for filled < len(frame) && p.at < len(p.samples) {
		n := copy(frame[filled:], p.samples[p.at:])
		filled += n
		if p.at += n; p.repeat && p.at == len(p.samples) {
			p.at = 0
		}
	}
	clear(frame[filled:])
	return filled > 0
}
