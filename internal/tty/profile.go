package tty

import (
	"math"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// The bit lengths tried, in samples: 52.6 to 41.7 baud.
const (
	firstLength = 152
	lengthStep  = 2
	lengths     = 21
)

func bitLength(i int) int { return firstLength + i*lengthStep }

// profile is what characters have shown of their sender and the line. Its zero value knows nothing.
type profile struct {
	spectra    [2]spectrum
	fit        [lengths]float64 // how well each bit length has fitted
	level      [2]float64       // each tone's amplitude, summed over the weight
	ripple     float64          // how unevenly loud its bits arrive, likewise
	weight     float64
	characters int
}

// learn adds another's knowledge, and lets the older fade. Trust is in its levels.
func (p *profile) learn(from *profile, trust float64) {
	const slow, fast = 0.95, 0.75 // levels move when a handset does; tones and speed stay
	for tone := range p.spectra {
		for bin := range bins {
			p.spectra[tone][bin] = slow*p.spectra[tone][bin] + from.spectra[tone][bin]
		}
		p.level[tone] = fast*p.level[tone] + trust*from.level[tone]
	}
	for i := range p.fit {
		p.fit[i] = slow*p.fit[i] + from.fit[i]
	}
	p.characters++
	p.ripple = fast*p.ripple + trust*from.ripple
	p.weight = fast*p.weight + trust*from.weight
}

func (p *profile) known() bool { return p.characters > 0 }

func (p *profile) hertz() [2]float64 {
	if !p.known() {
		return nominalHz
	}
	return [2]float64{markHz + p.spectra[mark].peakHz(), spaceHz + p.spectra[space].peakHz()}
}

// tilt is the mark's amplitude over the space's.
func (p *profile) tilt() float64 {
	if !p.known() {
		return 1
	}
	return max(1.0/greatestTilt, min(greatestTilt, p.level[mark]/p.level[space]))
}

// amplitude is midway between the two tones'.
func (p *profile) amplitude() float64 {
	return math.Sqrt(p.level[mark]*p.level[space]) / p.weight
}

// length is the index of the best bit length. Where the characters leave it open, it is a standard one.
func (p *profile) length() int {
	best, bestFit := 0, math.Inf(-1)
	for i, fit := range p.fit {
		baud := audio.Rate / float64(bitLength(i))
		fit -= 0.1 * min(math.Abs(baud-usBaud), math.Abs(baud-foreignBaud)+1)
		if fit > bestFit {
			best, bestFit = i, fit
		}
	}
	return best
}

// baud is the standard speed nearest to the sender's.
func (p *profile) baud() float64 {
	if p.known() && audio.Rate/float64(bitLength(p.length())) > 48 {
		return foreignBaud
	}
	return usBaud
}

// inTune reports whether both tones are within about 6 % of where they belong.
func (p *profile) inTune() bool {
	hertz := p.hertz()
	return math.Abs(hertz[mark]/markHz-1) < 0.064 && math.Abs(hertz[space]/spaceHz-1) < 0.064
}

// resembles reports whether two profiles could be of one sender.
func (p *profile) resembles(other *profile) bool {
	a, b := p.hertz(), other.hertz()
	return math.Abs(a[mark]-b[mark]) < 16 && math.Abs(a[space]-b[space]) < 20 &&
		apart(p.amplitude(), other.amplitude()) < 2.2 && apart(p.tilt(), other.tilt()) < 2.2
}
