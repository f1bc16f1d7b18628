package media

import "github.com/answerpoint/answerpoint/internal/media/audio"

// Codec is a G.711 law. Its value is its RTP payload type.
type Codec uint8

// The codecs.
const (
	PCMU Codec = 0
	PCMA Codec = 8
)

// What else a payload type may hold.
const (
	comfortNoise Codec = 13
	Events       Codec = 254 // telephone events (RFC 4733)
	unknownCodec Codec = 255
)

var muLawSamples, aLawSamples = tabulate(audio.DecodeMuLaw), tabulate(audio.DecodeALaw)

func tabulate(decode func(byte) int16) (samples [256]int16) {
	for code := range samples {
		samples[code] = decode(byte(code))
	}
	return samples
}

func (c Codec) encode(payload *[audio.FrameSamples]byte, frame *audio.Frame) {
	if c == PCMA {
		for i, sample := range frame {
			payload[i] = audio.EncodeALaw(sample)
		}
		return
	}
	for i, sample := range frame {
		payload[i] = audio.EncodeMuLaw(sample)
	}
}

// samples gives the sample for each code.
func (c Codec) samples() *[256]int16 {
	if c == PCMA {
		return &aLawSamples
	}
	return &muLawSamples
}
