package tty

import (
	"bytes"
	"math"
	"math/cmplx"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// The Bell 103 receiver works in steps of four samples.
const (
	asciiStep   = 4
	asciiTaps   = 40 // shuts out our own carrier, which may echo far louder than the far end
	asciiWindow = 7  // steps: one bit
	asciiBit    = float64(audio.Rate) / asciiBaud / asciiStep
	asciiKept   = 128 // steps
	asciiFrame  = 68  // steps in a character with one stop bit, and one more

	carrierProof = second     // of pure mark proves a modem that is waiting for our answer
	carrierLoss  = 3 * second // without the far carrier ends ours
	asciiProof   = 4          // characters
	asciiHeldFor = 4 * second / asciiStep

	frameSteps = audio.FrameSamples / asciiStep
	// The receiver dozes until this many probes in a row find much of the sound in its channel.
	probesToWake = 4
	probeSteps   = 10
	wakeFrames   = 4
)

type asciiPoint struct {
	soft  float64 // mark less space, from 1 to -1
	power float64 // in the channel
}

// bell103Receiver reads 300 bit/s ASCII on one of the two Bell 103 channels.
type bell103Receiver struct {
	*bell103Filters
	input  [asciiTaps + audio.FrameSamples]float64
	recent [asciiWindow]complex128
	points [asciiKept]asciiPoint
	now    int // steps
	free   int // the step from which a character may begin

	share   float64 // of the last frame's power that was in the channel
	carrier int     // samples of unbroken pure mark
	steady  int     // samples of unbroken signal, with or without data
	absent  int     // samples since the channel last held a steady signal
	level   float64 // the channel's power in the last character or carrier

	previous  audio.Frame // if it was dozed through
	dozing    bool
	probesHit int
	awakeFor  int // frames

	expected bool
	locked   bool
	held     []byte
	heldAt   int
	breaks   lineBreaks
}

// bell103Filters are tuned to one channel, and never change.
type bell103Filters struct {
	taps     [asciiTaps]complex128
	turns    [2][asciiWindow]complex128
	markTurn complex128 // the mark's rotation in one step
}

var bell103FiltersFor = map[bool]*bell103Filters{false: tuneBell103(bell103Channel(false)), true: tuneBell103(bell103Channel(true))}

func newBell103Receiver(fromCaller bool) *bell103Receiver {
	return &bell103Receiver{bell103Filters: bell103FiltersFor[fromCaller]}
}

func tuneBell103(c channel) *bell103Filters {
	r := &bell103Filters{markTurn: cmplx.Rect(1, radians(c.mark)*asciiStep)}
	for i := range r.taps {
		angle := 2 * math.Pi * (float64(i) + 0.5) / asciiTaps
		sinc := math.Sin(1.6*(angle-math.Pi)) / (1.6 * (angle - math.Pi))
		r.taps[i] = cmplx.Rect(sinc*(1-math.Cos(angle))*3.15/asciiTaps, -radians((c.mark+c.space)/2)*float64(i))
	}
	for tone, hertz := range [2]float64{c.mark, c.space} {
		for i := range asciiWindow {
			r.turns[tone][i] = cmplx.Rect(1, -radians(hertz)*asciiStep*float64(i))
		}
	}
	return r
}

func (r *bell103Receiver) at(step int) *asciiPoint { return &r.points[step&(asciiKept-1)] }

// write listens to a frame and returns any text that it completes.
func (r *bell103Receiver) write(frame *audio.Frame) (text string) {
	if !r.locked && r.now-r.heldAt > asciiHeldFor {
		r.held = r.held[:0]
	}
	if r.awakeFor--; r.expected || r.locked || len(r.held) > 0 || r.probe(frame) {
		r.awakeFor = wakeFrames
	}
	if r.awakeFor <= 0 {
		r.previous, r.dozing, r.awakeFor = *frame, true, 0
		return ""
	}
	if r.dozing {
		r.dozing, r.carrier, r.steady = false, 0, 0
		clear(r.points[:])
		clear(r.input[:])
		text = r.read(&r.previous)
	}
	return text + r.read(frame)
}

// probe samples the channel here and there, and reports whether it has lately held a good share of the sound.
func (r *bell103Receiver) probe(frame *audio.Frame) (occupied bool) {
	for first := 0; first+asciiTaps <= len(frame); first += probeSteps * asciiStep {
		var z complex128
		var total float64
		for i, sample := range frame[first:][:asciiTaps] {
			x := float64(sample)
			z, total = z+scale(r.taps[i], x), total+x*x
		}
		if r.probesHit++; power(z) < 0.2*2*total/asciiTaps || power(z) < faintest*faintest/2 {
			r.probesHit = 0
		}
		occupied = occupied || r.probesHit >= probesToWake
	}
	return occupied
}

func (r *bell103Receiver) read(frame *audio.Frame) (text string) {
	copy(r.input[:], r.input[audio.FrameSamples:])
	total := 0.0
	for i, sample := range frame {
		r.input[asciiTaps+i] = float64(sample)
		total += square(float64(sample))
	}
	var rotation complex128
	var inBand, inBandSquared float64
	for step := range frameSteps {
		var z complex128
		for i, x := range r.input[(step+1)*asciiStep:][:asciiTaps] {
			z += scale(r.taps[i], x)
		}
		rotation += z * cmplx.Conj(r.recent[asciiWindow-1])
		inBand, inBandSquared = inBand+power(z), inBandSquared+square(power(z))
		r.demodulate(z)
		if char, ok := r.character(); ok {
			r.take(char)
		}
	}
	r.share = inBand / frameSteps / (2*total/audio.FrameSamples + 1)
	steady := inBand > frameSteps*faintest*faintest && frameSteps*inBandSquared < 1.3*square(inBand)
	offHz := cmplx.Phase(rotation*cmplx.Conj(r.markTurn)) / radians(asciiStep)
	r.watchCarrier(steady, math.Abs(offHz) < 14 && magnitude(rotation) > 0.95*inBand, inBand/frameSteps)
	if r.locked {
		for _, char := range r.held {
			text += r.breaks.text(char)
		}
		r.held = r.held[:0]
	}
	return text
}

func (r *bell103Receiver) demodulate(z complex128) {
	copy(r.recent[:], r.recent[1:])
	r.recent[asciiWindow-1] = z
	var m, s complex128
	for i, z := range &r.recent {
		m, s = m+z*r.turns[mark][i], s+z*r.turns[space][i]
	}
	sum := power(m) + power(s)
	*r.at(r.now) = asciiPoint{(power(m) - power(s)) / (sum + 1), sum / (asciiWindow * asciiWindow)}
	r.now++
}

func (r *bell103Receiver) watchCarrier(steady, onMark bool, level float64) {
	r.absent += audio.FrameSamples
	if r.steady += audio.FrameSamples; !steady || apart(level, r.level) > 10 {
		r.steady = 0
	}
	if r.steady >= carrierProof/4 { // longer than a vowel holds still
		r.absent = 0
	}
	// A note or a whistle swells and fades; a modem does not.
	if r.carrier == 0 && !r.locked && len(r.held) == 0 {
		r.level = level
	}
	if steady && onMark && apart(level, r.level) < 1.5 && (r.share > 0.6 || r.expected) {
		r.carrier += audio.FrameSamples
	} else {
		r.carrier = 0
	}
	if r.carrier >= carrierProof || r.expected && r.carrier >= carrierProof/4 {
		r.locked, r.level = true, level
	}
	if r.absent >= carrierLoss {
		r.locked = false
	}
}

// character reads the character whose start edge passed one character ago, if there was one.
func (r *bell103Receiver) character() (char byte, ok bool) {
	edge := r.now - asciiFrame
	if edge < r.free || r.at(edge).soft >= 0 || r.at(edge-1).soft < 0 || r.at(edge+3).soft > -0.2 {
		return 0, false
	}
	// The edge only suggests the timing: all ten bits decide it.
	var bits uint
	var clarity, level, ripple float64
	for shift := 1.5; shift <= 4.5; shift += 0.5 {
		var tryBits uint
		var sum, powers, squares float64
		weakest := math.Inf(1)
		for i := range 10 {
			whole, part := math.Modf(shift + float64(i)*asciiBit)
			p, next := r.at(edge+int(whole)), r.at(edge+int(whole)+1)
			soft := p.soft + part*(next.soft-p.soft)
			if soft > 0 {
				tryBits |= 1 << i
			}
			sum, powers, squares = sum+math.Abs(soft), powers+p.power, squares+square(p.power)
			weakest = min(weakest, p.power)
		}
		if tryBits&0x201 == 0x200 && sum/10 > clarity && weakest > 0.15*powers/10 {
			bits, clarity, level, ripple = tryBits, sum/10, powers/10, 10*squares/(square(powers)+1)-1
		}
	}
	clean := clarity > 0.6 && ripple < 0.12 && (r.share > 0.4 || r.expected)
	usable := r.locked && clarity > 0.45 && ripple < 0.35 && apart(level, r.level) < 4
	if level < faintest*faintest || !clean && !usable {
		return 0, false
	}
	if !r.locked && apart(level, r.level) > 2 {
		r.held = r.held[:0]
	}
	r.free, r.heldAt, r.level = edge+asciiFrame-5, r.now, level
	if !r.locked {
		r.absent = 0
	}
	return byte(bits>>1) & 0x7F, true // parity is ignored
}

func (r *bell103Receiver) take(char byte) {
	if char == 0x7F {
		char = '\b'
	}
	if isASCIIText(rune(char)) && (char != '\b' || r.locked || len(r.held) > 0 && len(r.held) < heldMost) {
		r.held = append(r.held, char)
		r.locked = r.locked || len(r.held)-bytes.Count(r.held, []byte{'\b'}) >= asciiProof
	}
}
