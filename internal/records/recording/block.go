package recording

import (
	"encoding/binary"
	"hash/crc32"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// A file is a row of blocks of one size, so that a torn one spoils no other. docs/using/recording.md has the layout.
const (
	magic       = "APR1"
	headerBytes = 20
	frameBytes  = 2 * audio.FrameSamples // a mu-law byte for each side, interleaved
	blockFrames = 25
	blockBytes  = headerBytes + blockFrames*frameBytes
)

// block is up to half a second of both sides.
type block [blockBytes]byte

// header places a block in its call.
type header struct {
	take         uint32 // differs each time that a server takes the call up
	first, count int    // in frames, from the start of the call
}

func (b *block) seal(h header) {
	copy(b[:], magic)
	binary.LittleEndian.PutUint32(b[8:], h.take)
	binary.LittleEndian.PutUint32(b[12:], uint32(h.first))
	binary.LittleEndian.PutUint32(b[16:], uint32(h.count))
	binary.LittleEndian.PutUint32(b[4:], crc32.ChecksumIEEE(b[8:]))
}

// header reports false for a block that is torn or damaged.
func (b *block) header() (header, bool) {
	word := func(at int) uint32 { return binary.LittleEndian.Uint32(b[at:]) }
	h := header{take: word(8), first: int(word(12)), count: int(word(16))}
	return h, string(b[:4]) == magic && word(4) == crc32.ChecksumIEEE(b[8:]) && word(16) <= blockFrames
}

func framesIn(length time.Duration) int { return int(length / audio.FramePeriod) }

func lengthOf(frames int) time.Duration { return time.Duration(frames) * audio.FramePeriod }
