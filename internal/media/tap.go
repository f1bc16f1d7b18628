package media

import (
	"sync"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/pion/rtp"
)

const (
	tapSamples = 8192
	// A tap waits this many frames for a packet that others have overtaken, and this many for any packet at all.
	reorderFrames = 3
	stallFrames   = 15
)

// A LossListener is a tap's listener that wants to know where sound is missing.
type LossListener interface {
	// Missed says that sound of this many samples was lost, at or just before the next frame.
	Missed(samples int)
}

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
	skipped   bool   // a packet since the last sound has not come
	dropped   int    // samples that were lost and have no place on the timeline
	// ring marks a sample that has come by its lowest bit, which G.711 never sets.
	ring [tapSamples]int16
}

// Tap starts a tap on the stream, in place of any earlier one.
func (s *Stream) Tap(listener audio.Sink) *Tap {
	tap := &Tap{listener: listener}
	s.tap.Store(tap)
	return tap
}

// pass notes a packet with no sound, so that its number is not taken for a loss.
func (t *Tap) pass(header *rtp.Header) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if t.sequence.seen != 0 && header.SSRC == t.sequence.ssrc {
		t.place(header)
	}
}

func (t *Tap) place(header *rtp.Header) arrival {
	before := t.sequence
	order := t.sequence.place(header)
	t.skipped = t.skipped || order == newest && header.SequenceNumber != before.highest+1 || order == restarted && before.seen != 0
	return order
}

func (t *Tap) put(packet *rtp.Packet) {
	t.mu.Lock()
	defer t.mu.Unlock()
	order := t.place(&packet.Header)
	step := distance(t.end, packet.Timestamp+t.offset)
	switch {
	case order == restarted || order == newest && (step < 0 || step > stallFrames*audio.FrameSamples || t.waited > stallFrames):
		if t.offset = t.end - packet.Timestamp; t.skipped && t.waited > reorderFrames {
			t.dropped += t.waited * audio.FrameSamples
		}
	case order == newest && !t.skipped && distance(t.next, t.end)+step <= tapSamples:
		for i := range uint32(step) { // the sender left out a silence
			t.ring[(t.end+i)%tapSamples] = 1
		}
	}
	if order == newest || order == restarted {
		t.skipped = false
	}
	at := packet.Timestamp + t.offset
	ahead := distance(t.next, at)
	if order == repeated || ahead < 0 {
		return
	}
	if ahead+len(packet.Payload) > tapSamples {
		t.dropped += len(packet.Payload)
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
	for first := true; ; first = false {
		missed, ok := t.take(frame, waited, first)
		if !ok {
			return
		}
		if missed > 0 {
			if listener, cares := t.listener.(LossListener); cares {
				listener.Missed(missed)
			}
		}
		t.listener.WriteFrame(frame)
	}
}

// take gives the next frame if it is whole, or if what it lacks has been given up for lost.
func (t *Tap) take(frame *audio.Frame, waited int, first bool) (missed int, ok bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	queued := distance(t.next, t.end)
	if queued < audio.FrameSamples && (!first || waited <= stallFrames) {
		return 0, false
	}
	clear(frame[:])
	length, whole := min(queued, audio.FrameSamples), int16(1)
	for i := range frame[:length] {
		sample := t.ring[(t.next+uint32(i))%tapSamples]
		frame[i], whole = sample&^1, whole&sample
	}
	switch {
	case queued < audio.FrameSamples:
	case whole == 1:
		t.waited = 0
	case waited > reorderFrames:
		t.waited, missed = 0, audio.FrameSamples
	default:
		return 0, false
	}
	from := int(t.next % tapSamples)
	clear(t.ring[from:min(from+length, tapSamples)])
	clear(t.ring[:max(0, from+length-tapSamples)])
	if t.next += audio.FrameSamples; distance(t.next, t.end) <= 0 {
		// Starting again at the ring's beginning keeps to memory that is still in the cache.
		t.next, t.end, t.offset = 0, 0, t.offset-t.next
	}
	missed, t.dropped = missed+t.dropped, 0
	return missed, true
}
