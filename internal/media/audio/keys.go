package audio

import (
	"math"
	"slices"
	"strings"
)

// keypad is the keys by row and then column, each of which has a tone (ITU-T Q.23).
const keypad = "123A456B789C*0#D"

var keyHertz = [8]float64{697, 770, 852, 941, 1209, 1336, 1477, 1633}

// KeyTone is the two tones of a keypad key, each at the given level. It is nil for any other character.
func KeyTone(key rune, samples int, dBm0 float64) []int16 {
	at := strings.IndexRune(keypad, key)
	if at < 0 {
		return nil
	}
	return Chord(samples, dBm0, keyHertz[at/4], keyHertz[4+at%4])
}

const (
	// keyBlock is the length that parts the rows' tones, and still allows each to be 1.5% off.
	keyBlock = 102
	// A key is down after pressBlocks alike, which any 64 ms holds, and up after releaseBlocks without it,
	// which one lost packet is too short for.
	pressBlocks   = 4
	releaseBlocks = 4

	faintestKeyPower = 250 * 250 // about -36 dBm0
	// The two tones' share of the sound, at their proper pitch and at the best nearby. A vowel can pass the first.
	roughPurity, keyPurity = 0.7, 0.9
	keyTwist               = 8.0 // the most power that one may have over the other: 9 dB
)

var keyCoefficients = func() (coefficients [8]float32) {
	for i, hertz := range keyHertz {
		coefficients[i] = coefficient(hertz)
	}
	return coefficients
}()

// KeyDetector hears keypad tones. The zero value is ready.
type KeyDetector struct {
	block     [keyBlock]int16
	filled    int
	candidate byte
	alike     int
	down      byte
	without   int
}

// Feed listens to a frame, and gives the key that went down in it, or 0.
func (d *KeyDetector) Feed(frame *Frame) (key rune) {
	for samples := frame[:]; len(samples) > 0; {
		taken := copy(d.block[d.filled:], samples)
		if samples, d.filled = samples[taken:], d.filled+taken; d.filled == keyBlock {
			if d.filled = 0; d.follow(keyIn(&d.block)) {
				key = rune(d.down)
			}
		}
	}
	return key
}

func (d *KeyDetector) follow(heard byte) (pressed bool) {
	if d.alike++; heard != d.candidate {
		d.candidate, d.alike = heard, 1
	}
	if d.without++; heard == d.down {
		d.without = 0
	} else if d.without >= releaseBlocks {
		d.down = 0
	}
	if pressed = heard != 0 && heard != d.down && d.alike >= pressBlocks; pressed {
		d.down, d.without = heard, 0
	}
	return pressed
}

// keyIn gives the key whose tones fill a block, or 0.
func keyIn(block *[keyBlock]int16) byte {
	var energy, change int64
	for i := 1; i < keyBlock; i++ {
		sample, step := int64(block[i]), int64(block[i])-int64(block[i-1])
		energy, change = energy+sample*sample, change+step*step
	}
	// Silence, and speech whose weight is below 700 Hz, need no closer look.
	if energy < faintestKeyPower*keyBlock || change*10 < energy*3 {
		return 0
	}
	low, lowPower := strongest(block, (*[4]float32)(keyCoefficients[:4]))
	if (1+keyTwist)*lowPower*2/keyBlock < roughPurity*float32(energy) { // no column's tone could make up the rest
		return 0
	}
	high, highPower := strongest(block, (*[4]float32)(keyCoefficients[4:]))
	if lowPower > keyTwist*highPower || highPower > keyTwist*lowPower || (lowPower+highPower)*2/keyBlock < roughPurity*float32(energy) {
		return 0
	}
	if (powerNear(block, keyHertz[low])+powerNear(block, keyHertz[4+high]))*2/keyBlock < keyPurity*float32(energy) {
		return 0
	}
	return keypad[4*low+high]
}

func powerNear(block *[keyBlock]int16, hertz float64) float32 {
	var near [4]float32
	for i, off := range [...]float64{0.988, 0.996, 1.004, 1.012} {
		near[i] = coefficient(hertz * off)
	}
	powers := goertzel(block, &near)
	return slices.Max(powers[:])
}

// strongest gives a power of 0 unless one of four tones stands 6 dB above the others.
func strongest(block *[keyBlock]int16, coefficients *[4]float32) (index int, power float32) {
	var second float32
	for i, p := range goertzel(block, coefficients) {
		if p > power {
			index, power, second = i, p, power
		} else {
			second = max(second, p)
		}
	}
	if 4*second > power {
		return index, 0
	}
	return index, power
}

func coefficient(hertz float64) float32 { return float32(2 * math.Cos(2*math.Pi*hertz/Rate)) }

// goertzel measures four tones at once, which takes hardly longer than one.
func goertzel(block *[keyBlock]int16, c *[4]float32) (powers [4]float32) {
	var a0, a1, a2, a3, b0, b1, b2, b3 float32
	for _, sample := range block {
		x := float32(sample)
		a0, b0 = x-b0+c[0]*a0, a0
		a1, b1 = x-b1+c[1]*a1, a1
		a2, b2 = x-b2+c[2]*a2, a2
		a3, b3 = x-b3+c[3]*a3, a3
	}
	for i, s := range [4][2]float32{{a0, b0}, {a1, b1}, {a2, b2}, {a3, b3}} {
		powers[i] = s[0]*s[0] + s[1]*s[1] - c[i]*s[0]*s[1]
	}
	return powers
}
