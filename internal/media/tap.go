package media

import (
	"sync"

	"github.com/answerpoint/answerpoint/internal/audio"
	"github.com/pion/rtp"
)

const (
	tapSamples = 8192
	// A tap waits this many frames for a packet that others have overtaken, and this many for any packet at all.
	reorderFrames = 3
	stallFrames   = 15
)

// Tap gives a modem a stream's audio as it was sent. A listener's jitter buffer must stretch the
// sound when packets come late, which garbles a character; a tap waits for them instead.
//
// It is an audio.Sink only so that a route can name it: what it is fed is ignored. The mixer drives
// it after each tick, on another goroutine than the other sinks and sources.
type Tap struct {
	listener audio.Sink
	frame    audio.Frame // the driver's alone
	panicked bool

	mu        sync.Mutex
	sequence  sequencer
	ring      [tapSamples]int16
	filled    [tapSamples]bool
	next, end uint32 // on the timeline: the next sample out, and past the last in
	offset    uint32 // from RTP timestamps to the timeline
	waited    int    // frames since anything went out
}

// Tap starts a tap on the stream, in place of any earlier one.
func (s *Stream) Tap(listener audio.Sink) *Tap {
	tap := &Tap{listener: listener}
	s.tap.Store(tap)
	return tap
}

func (t *Tap) put(packet *rtp.Packet) {
	t.mu.Lock()
	defer t.mu.Unlock()
	order := t.sequence.place(&packet.Header)
	step := distance(t.end, packet.Timestamp+t.offset)
	if order == restarted || order == newest && (step < 0 || step > stallFrames*audio.FrameSamples || t.waited > stallFrames) {
		t.offset = t.end - packet.Timestamp
	}
	at := packet.Timestamp + t.offset
	if ahead := distance(t.next, at); order == repeated || ahead < 0 || ahead+len(packet.Payload) > tapSamples {
		return
	}
	samples := Codec(packet.PayloadType).samples()
	for i, code := range packet.Payload {
		slot := (at + uint32(i)) % tapSamples
		t.ring[slot], t.filled[slot] = samples[code], true
	}
	if end := at + uint32(len(packet.Payload)); distance(t.end, end) > 0 {
		t.end = end
	}
	if t.waited > stallFrames {
		t.waited = 0
	}
}

// WriteFrame passes on all that has come since the last tick.
func (t *Tap) WriteFrame(*audio.Frame) {
	defer survive(&t.panicked, t.listener)
	t.mu.Lock()
	t.waited++
	waited := t.waited
	t.mu.Unlock()
	frame := &t.frame
	for first := true; t.take(frame, waited, first); first = false {
		t.listener.WriteFrame(frame)
	}
}

// take gives the next frame if it is whole, or if what it lacks has been given up for lost.
func (t *Tap) take(frame *audio.Frame, waited int, first bool) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	queued := distance(t.next, t.end)
	whole := queued >= audio.FrameSamples
	for i := uint32(0); whole && i < audio.FrameSamples; i++ {
		whole = t.filled[(t.next+i)%tapSamples]
	}
	switch {
	case whole, queued >= audio.FrameSamples && waited > reorderFrames:
		t.waited = 0
	case !first || waited <= stallFrames:
		return false
	}
	clear(frame[:])
	for i := range min(queued, audio.FrameSamples) {
		slot := (t.next + uint32(i)) % tapSamples
		frame[i], t.ring[slot], t.filled[slot] = t.ring[slot], 0, false
	}
	if t.next += audio.FrameSamples; distance(t.next, t.end) < 0 {
		t.end = t.next
	}
	return true
}
