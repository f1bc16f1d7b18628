package recording

import (
	"encoding/binary"
	"io"
	"math"
	"sort"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

const (
	wavHeaderBytes = 44
	wavFrameBytes  = 2 * frameBytes
)

// WAV is the recording as an 8 kHz 16-bit stereo file, made as it is read: the caller left, all others right.
func (r *Recording) WAV() *io.SectionReader {
	size := int64(r.frames) * wavFrameBytes
	return io.NewSectionReader(wavFile{r, wavHeader(size)}, 0, wavHeaderBytes+size)
}

func wavHeader(size int64) []byte {
	const pcm, channels, sampleBytes = 1, 2, 2
	order := binary.LittleEndian
	claimed := uint32(min(size, math.MaxUint32-wavHeaderBytes)) // the format has no room for more than 37 hours
	header := append(order.AppendUint32([]byte("RIFF"), wavHeaderBytes-8+claimed), "WAVEfmt "...)
	header = order.AppendUint16(order.AppendUint16(order.AppendUint32(header, 16), pcm), channels)
	header = order.AppendUint32(order.AppendUint32(header, audio.Rate), audio.Rate*channels*sampleBytes)
	header = order.AppendUint16(order.AppendUint16(header, channels*sampleBytes), 8*sampleBytes)
	return order.AppendUint32(append(header, "data"...), claimed)
}

type wavFile struct {
	*Recording
	header []byte
}

// ReadAt relies on the section reader to keep within the file.
func (w wavFile) ReadAt(into []byte, offset int64) (int, error) {
	clear(into)
	copy(into, w.header[min(offset, wavHeaderBytes):])
	from := offset - wavHeaderBytes
	to := from + int64(len(into))
	next := sort.Search(len(w.pieces), func(i int) bool { return int64(w.pieces[i].first+w.pieces[i].count)*wavFrameBytes > from })
	scratch := new(block)
	for _, p := range w.pieces[next:] {
		start := int64(p.first) * wavFrameBytes
		if start >= to {
			break
		}
		codes, err := w.codes(p, scratch)
		if err != nil {
			return 0, err
		}
		for at := max(from, start); at < min(to, start+2*int64(len(codes))); at++ {
			into[at-from] = byte(audio.DecodeMuLaw(codes[(at-start)/2]) >> (at % 2 * 8))
		}
	}
	return len(into), nil
}

// Peaks gives each side's loudest sample in each of count equal parts, for drawing a waveform.
func (r *Recording) Peaks(count int) (caller, others []int16, err error) {
	sides, scratch := [2][]int16{make([]int16, count), make([]int16, count)}, new(block)
	for _, p := range r.pieces {
		codes, err := r.codes(p, scratch)
		if err != nil {
			return nil, nil, err
		}
		for frame := p.first; frame < min(r.frames, p.first+p.count); frame++ {
			var loudest [2]int16
			for index, code := range codes[(frame-p.first)*frameBytes:][:frameBytes] {
				loudest[index%2] = max(loudest[index%2], audio.DecodeMuLaw(code|0x80)) // the top bit is the sign
			}
			first := frame * count / r.frames
			for part := first; part < max(first+1, (frame+1)*count/r.frames); part++ {
				sides[0][part], sides[1][part] = max(sides[0][part], loudest[0]), max(sides[1][part], loudest[1])
			}
		}
	}
	return sides[0], sides[1], nil
}
