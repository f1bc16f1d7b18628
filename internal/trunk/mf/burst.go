package mf

import (
	"math"
	"math/cmplx"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// What a burst must be to count as a symbol. Each leaves room beyond what a sender is allowed.
const (
	shortestSymbol   = 25 * millisecond
	shortestKP       = 45 * millisecond
	weakestTone      = -32   // dBm0
	maxTwist         = 8.0   // as a power ratio: 9 dB
	maxThirdTone     = 0.2   // of the weaker tone's power
	maxOffset        = 0.015 // of the frequency, plus offsetError
	offsetError      = 8     // hertz
	minSteadiness    = 0.8
	maxImpurity      = 0.35 // of the pair's power; being off frequency alone can give 0.25
	maxStrayImpurity = 0.2
	noiseAllowance   = 2 // times the line's own noise
)

// burst adds up the readings of one stretch of tone, which is judged only as a whole.
type burst struct {
	reading
	start, end int // in samples
	hops       int
}

func (b *burst) add(r reading, now int) {
	b.end = now
	b.hops++
	b.total += r.total
	for tone := range tones {
		b.power[tone] += r.power[tone]
		b.turn[tone] += r.turn[tone]
	}
}

// symbol makes no allowance for noise in a digit that no KP announced, since that may be speech.
func (b *burst) symbol(inSpill bool) byte {
	first, second, third := strongest(b.power)
	symbol := symbolFor(min(first, second), max(first, second))
	pair, hops := b.power[first]+b.power[second], float64(b.hops)
	allowed := maxStrayImpurity * pair
	if inSpill || symbol == kp {
		allowed = maxImpurity*pair + noiseAllowance*b.whiteNoise(pair)
	}
	switch {
	case b.hops*hop < shortestSymbol, symbol == kp && b.hops*hop < shortestKP:
	case b.power[second]/hops < powerOf(weakestTone):
	case b.power[first] > maxTwist*b.power[second]:
	case b.power[third] > maxThirdTone*b.power[second]:
	case b.total-pair > allowed:
	case !b.inTune(first) || !b.inTune(second):
	default:
		return symbol
	}
	return Doubtful
}

// whiteNoise scales what the four idle filters heard up to the whole band.
func (b *burst) whiteNoise(pair float64) float64 {
	idle := -pair
	for _, power := range b.power {
		idle += power
	}
	return idle / (tones - 2) * window / 2
}

// inTune tells a tone from a harmonic of speech, which is off frequency or wanders.
func (b *burst) inTune(tone int) bool {
	size, angle := cmplx.Polar(b.turn[tone])
	offset := angle / (2 * math.Pi) * audio.Rate / (turnLag * hop)
	return math.Abs(offset) <= maxOffset*hertz(tone)+offsetError && size >= minSteadiness*b.power[tone]
}

func powerOf(dBm0 float64) float64 {
	amplitude := audio.Amplitude(dBm0)
	return amplitude * amplitude / 2
}
