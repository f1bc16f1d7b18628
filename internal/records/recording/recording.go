package recording

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// ErrNone means that a call has no recording.
var ErrNone = errors.New("there is no recording")

// startingFrames is how late the first sound may come without that being a gap.
const startingFrames = blockFrames - 1

// Recording is a call's sound as it stood when opened. Its time counts from the start of the call.
type Recording struct {
	file   *os.File // nil if nothing has reached the disk
	pieces []piece  // in order of time, with no overlap
	frames int
}

// piece is a block at its place in the recording.
type piece struct {
	first, count int
	offset       int64  // in the file
	held         *block // if it is still in memory
}

// Gap is a time for which there is no sound. It plays as silence.
type Gap struct{ From, To time.Duration }

// Open reads a call's recording, live or ended, with any part that still waits for the disk.
func (a *Archive) Open(call *calls.Call) (*Recording, error) {
	a.mu.Lock()
	tape := a.tapes[call.ID]
	a.mu.Unlock()
	// Memory comes first, so that a block that is written meanwhile is seen twice and not missed.
	var held []*block
	if tape != nil {
		held, _ = tape.unwritten()
	}
	r, shifts := &Recording{}, map[uint32]int{}
	file, err := os.Open(a.path(call))
	switch {
	case err == nil:
		r.file = file
		if err := r.scan(shifts); err != nil {
			return nil, errors.Join(err, r.Close())
		}
	case tape != nil:
	case errors.Is(err, fs.ErrNotExist):
		return nil, ErrNone
	default:
		return nil, err
	}
	for _, b := range held {
		r.add(b, piece{held: b}, shifts)
	}
	return r, nil
}

func (r *Recording) scan(shifts map[uint32]int) error {
	b := new(block)
	for offset := int64(0); ; offset += blockBytes {
		if _, err := r.file.ReadAt(b[:], offset); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		r.add(b, piece{offset: offset}, shifts)
	}
}

// add places a block after the others. A take that began with the clock set back is shifted, so that it hides nothing.
func (r *Recording) add(b *block, p piece, shifts map[uint32]int) {
	h, whole := b.header()
	if !whole {
		return
	}
	if _, known := shifts[h.take]; !known {
		shifts[h.take] = 0
		if r.frames > 0 { // a restart always shows as a gap
			shifts[h.take] = max(0, r.frames+1-h.first)
		}
	}
	if p.first, p.count = h.first+shifts[h.take], h.count; p.first >= r.frames {
		r.pieces, r.frames = append(r.pieces, p), p.first+p.count
	}
}

// Close lets go of the file.
func (r *Recording) Close() error {
	if r.file == nil {
		return nil
	}
	return r.file.Close()
}

// Length is how long the recording plays.
func (r *Recording) Length() time.Duration { return lengthOf(r.frames) }

// Cut leaves out what follows a time, so that a growing recording can be read in parts that agree.
func (r *Recording) Cut(at time.Duration) {
	r.frames = min(r.frames, framesIn(at))
	r.pieces = slices.DeleteFunc(r.pieces, func(p piece) bool { return p.first > r.frames })
}

// Gaps lists the times that were not recorded, or whose part of the file is damaged.
func (r *Recording) Gaps() []Gap {
	var gaps []Gap
	end := 0
	for _, p := range r.pieces {
		if p.first > end && (end > 0 || p.first > startingFrames) {
			gaps = append(gaps, Gap{lengthOf(end), lengthOf(p.first)})
		}
		end = p.first + p.count
	}
	return gaps
}

// codes gives a piece's sound, using scratch if it must be read.
func (r *Recording) codes(p piece, scratch *block) ([]byte, error) {
	b := p.held
	if b == nil {
		b = scratch
		if _, err := r.file.ReadAt(b[:], p.offset); err != nil {
			return nil, err
		}
	}
	return b[headerBytes:][:p.count*frameBytes], nil
}
