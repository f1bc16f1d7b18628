package wav

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

const (
	tagPCM        = 1
	tagFloat      = 3
	tagALaw       = 6
	tagMuLaw      = 7
	tagExtensible = 0xFFFE

	minRate     = 1000
	maxRate     = 384000
	maxChannels = 32
)

// format is how a file lays out its samples.
type format struct {
	rate, channels, sampleBytes int
	decode                      func([]byte) float64 // to 16-bit units
}

func readFormat(r io.Reader) (*format, error) {
	var chunk [26]byte
	n, err := io.ReadFull(r, chunk[:])
	if err != nil && !ended(err) {
		return nil, fmt.Errorf("reading the WAV file: %w", err)
	}
	order := binary.LittleEndian
	tag, bits := order.Uint16(chunk[0:]), int(order.Uint16(chunk[14:]))
	if n < 16 || tag == tagExtensible && n < len(chunk) {
		return nil, errors.New("the WAV file's format chunk is too short")
	}
	if tag == tagExtensible {
		tag = order.Uint16(chunk[24:])
	}
	f := &format{rate: int(order.Uint32(chunk[4:])), channels: int(order.Uint16(chunk[2:])), sampleBytes: (bits + 7) / 8}
	f.decode = decoder(tag, f.sampleBytes)
	switch {
	case f.decode == nil:
		return nil, fmt.Errorf("the WAV file's encoding (%#04x, %d bits) is not PCM, float, mu-law or A-law", tag, bits)
	case f.channels < 1 || f.channels > maxChannels:
		return nil, fmt.Errorf("the WAV file has %d channels, not 1 to %d", f.channels, maxChannels)
	case f.rate < minRate || f.rate > maxRate:
		return nil, fmt.Errorf("the WAV file's sample rate is %d Hz, not %d to %d", f.rate, minRate, maxRate)
	}
	return f, nil
}

func decoder(tag uint16, sampleBytes int) func([]byte) float64 {
	order := binary.LittleEndian
	switch {
	case tag == tagPCM && sampleBytes == 1:
		return func(b []byte) float64 { return (float64(b[0]) - 128) * 256 }
	case tag == tagPCM && sampleBytes >= 2 && sampleBytes <= 4:
		return func(b []byte) float64 {
			var word [4]byte
			copy(word[4-sampleBytes:], b)
			return float64(int32(order.Uint32(word[:]))) / 65536
		}
	case tag == tagFloat && sampleBytes == 4:
		return func(b []byte) float64 { return fromFloat(float64(math.Float32frombits(order.Uint32(b)))) }
	case tag == tagFloat && sampleBytes == 8:
		return func(b []byte) float64 { return fromFloat(math.Float64frombits(order.Uint64(b))) }
	case tag == tagALaw && sampleBytes == 1:
		return func(b []byte) float64 { return float64(audio.DecodeALaw(b[0])) }
	case tag == tagMuLaw && sampleBytes == 1:
		return func(b []byte) float64 { return float64(audio.DecodeMuLaw(b[0])) }
	}
	return nil
}

func fromFloat(sample float64) float64 {
	if math.IsNaN(sample) {
		return 0
	}
	return max(-1, min(1, sample)) * 32768
}

func (f *format) blockBytes() int { return f.channels * f.sampleBytes }

// mono averages the channels of each whole block.
func (f *format) mono(data []byte) []float64 {
	samples := make([]float64, len(data)/f.blockBytes())
	for i := range samples {
		for range f.channels {
			samples[i] += f.decode(data) / float64(f.channels)
			data = data[f.sampleBytes:]
		}
	}
	return samples
}
