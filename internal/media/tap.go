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
	panicked bool

	mu        sync.Mutex
	sequence  sequencer
	next, end uint32 // on the timeline: the next sample out, and past the last in
	offset    uint32 // from RTP timestamps to the timeline
	waited    int    // frames since anything went out
	// ring marks a sample that has come by its lowest bit, which G.711 never sets.
	ring [tapSamples]int16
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
		t.ring[(at+uint32(i))%tapSamples] = samples[code] | 1
	}
	if end := at + uint32(len(packet.Payload)); distance(t.end, end) > 0 {
		t.end = end
	}
	if t.waited > stallFrames {
		t.waited = 0
	}
}

// WriteFrame passes on all that has come since the last tick.
func (t *Tap) WriteFrame(*audio.Frame) { t.drive(new(audio.Frame)) }

// drive is WriteFrame with a frame to work in.
func (t *Tap) drive(frame *audio.Frame) {
	defer survive(&t.panicked, t.listener)
	t.mu.Lock()
	t.waited++
	waited := t.waited
	t.mu.Unlock()
	for first := true; t.take(frame, waited, first); first = false {
		t.listener.WriteFrame(frame)
	}
}

// take gives the next frame if it is whole, or if what it lacks has been given up for lost.
func (t *Tap) take(frame *audio.Frame, waited int, first bool) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	queued := distance(t.next, t.end)
	if queued < audio.FrameSamples && (!first || waited <= stallFrames) {
		return false
	}
	clear(frame[:])
	length, whole := min(queued, audio.FrameSamples), int16(1)
	for i := range frame[:length] {
		sample := t.ring[(t.next+uint32(i))%tapSamples]
		frame[i], whole = sample&^1, whole&sample
	}
	switch {
	case queued < audio.FrameSamples:
	case whole == 1 || waited > reorderFrames:
		t.waited = 0
	default:
		return false
	}
	from := int(t.next % tapSamples)
	clear(t.ring[from:min(from+length, tapSamples)])
	clear(t.ring[:max(0, from+length-tapSamples)])
	if t.next += audio.FrameSamples; distance(t.next, t.end) <= 0 {
		// Starting again at the ring's beginning keeps to memory that is still in the cache.
		t.next, t.end, t.offset = 0, 0, t.offset-t.next
	}
	return true
}
