package media

import "github.com/answerpoint/answerpoint/internal/audio"

// Codec is a G.711 law. Its value is its RTP payload type.
type Codec uint8

// The codecs.
const (
	PCMU Codec = 0
	PCMA Codec = 8
)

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

func (c Codec) decode(code byte) int16 {
	if c == PCMA {
		return audio.DecodeALaw(code)
	}
	return audio.DecodeMuLaw(code)
}
