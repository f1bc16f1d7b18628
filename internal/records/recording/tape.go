package recording

import (
	"slices"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// maxLag is how many frames a tape may fall behind the clock before the time counts as lost.
// The mixer makes up shorter stalls by itself.
const maxLag = 25

// Tape takes one live call's sound from the audio clock. It touches only memory.
type Tape struct {
	// Caller and Others must each be written once in every tick.
	Caller, Others audio.Sink

	archive *Archive
	path    string
	origin  time.Time

	mu      sync.Mutex // never held while the disk is waited on
	filling *block
	spare   *block // made by the writer, since allocating can make the audio clock wait for the collector
	place   header // of the block that is filling
	halfway bool   // one side of the present frame has come
	begun   bool
	kept    bool // some block has found room
	ended   bool
	sealed  []*block
}

type side struct {
	tape    *Tape
	channel int
}

func (s *side) WriteFrame(frame *audio.Frame) { s.tape.write(s.channel, frame) }

func (t *Tape) write(channel int, frame *audio.Frame) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.ended {
		return
	}
	if !t.halfway {
		t.keepTime()
	}
	codes := t.filling[headerBytes+t.place.count*frameBytes:][:frameBytes]
	for index, sample := range frame {
		codes[2*index+channel] = audio.EncodeMuLaw(sample)
	}
	if t.halfway = !t.halfway; t.halfway {
		return
	}
	if t.place.count++; t.place.count == blockFrames {
		t.seal(false)
	}
}

// keepTime puts the next frame where the clock says, if time has passed with no frames.
func (t *Tape) keepTime() {
	now := framesIn(time.Since(t.origin))
	if t.begun && now-(t.place.first+t.place.count) <= maxLag {
		return
	}
	if t.place.count > 0 {
		t.seal(false)
	}
	t.begun, t.place.first = true, now
}

// seal queues the block for the disk. With the buffer full it is dropped, since the start of a call matters
// most. The last one goes over the limit, so that a loss at the end shows as a gap too.
func (t *Tape) seal(last bool) {
	if t.archive.reserve(last && t.kept) {
		t.filling.seal(t.place)
		t.sealed, t.kept = append(t.sealed, t.filling), true
		if t.filling, t.spare = t.spare, nil; t.filling == nil {
			t.filling = new(block)
		}
	}
	t.place.first, t.place.count = t.place.first+t.place.count, 0
}

// End stops the recording.
func (t *Tape) End() {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.begun && !t.ended {
		t.seal(true)
	}
	t.ended, t.filling = true, nil
}

// unwritten lists the blocks that wait for the disk, and says whether they are the last.
func (t *Tape) unwritten() (blocks []*block, ended bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return slices.Clone(t.sealed), t.ended
}

func (t *Tape) written(count int) {
	t.mu.Lock()
	t.sealed = slices.Delete(t.sealed, 0, count)
	t.archive.buffered.Add(-int64(count))
	stocked := t.spare != nil || t.ended
	t.mu.Unlock()
	if !stocked {
		spare := new(block)
		t.mu.Lock()
		defer t.mu.Unlock()
		t.spare = spare
	}
}
