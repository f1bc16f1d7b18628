package media

import (
	"math/rand/v2"
	"net/netip"
	"sync"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/audio"
	"github.com/pion/rtp"
)

// unwrittenAfter is how long without a frame means that no bridge is writing to a stream.
const unwrittenAfter = 3 * audio.FramePeriod

// Peer is the far end of a stream, as SDP describes it.
type Peer struct {
	Addr         netip.AddrPort
	Codec        Codec        // what we send; either law is received
	EventPayload uint8        // the payload type of telephone-event, or 0 for none
	Muted        bool         // the far end does not want our audio
	Also         []netip.Addr // other addresses from which its RTP may come
	SRTP         *Keys        // nil for plain RTP
}

// Stream is a call's audio on one RTP socket: an audio.Source and an audio.Sink.
// Its methods may be called from any goroutine.
type Stream struct {
	socket *socket
	tap    atomic.Pointer[Tap]
	keys   keyListener // the collector's alone

	mu        sync.Mutex
	peer      Peer
	onDigit   func(rune)
	clock     sendClock
	lastWrite time.Time
	dialler   dialler
	pacing    bool
	closed    bool
	payload   [audio.FrameSamples]byte

	incoming jitterBuffer
}

// Open binds a port for a stream, which neither sends nor receives until SetPeer.
func (p *Ports) Open() (*Stream, error) { return p.Reopen(0) }

// Reopen is Open for a call that had the given port before a restart. It gets the same if that is free.
func (p *Ports) Reopen(port int) (*Stream, error) {
	s := &Stream{clock: sendClock{timestamp: rand.Uint32()}}
	var err error
	if s.socket, err = p.openSocket(port, s.receive); err != nil {
		return nil, err
	}
	return s, nil
}

// Port is the port to advertise.
func (s *Stream) Port() int { return s.socket.conn.Port() }

// SetPeer says, or says again, where the far end is and what it wants.
func (s *Stream) SetPeer(peer Peer) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.peer = peer
	s.socket.setPeer(peer.Addr, peer.Also, peer.SRTP)
}

// OnDigit reports each key received as a telephone event, '!' being a hookflash.
// It may be called on the audio clock, so it must not block.
func (s *Stream) OnDigit(report func(rune)) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.onDigit = report
}

// LastHeard is when RTP last came from the peer, or zero if none has.
func (s *Stream) LastHeard() time.Time {
	s.socket.mu.Lock()
	defer s.socket.mu.Unlock()
	return s.socket.lastHeard
}

// SendDigits queues the keys 0-9, *, # and A-D; ',' waits a second and '!' is a hookflash.
// They go as telephone events or, if the peer takes none, as tones. Other characters are skipped,
// and at most 256 keys may wait. The channel closes when they are out or the stream closes.
func (s *Stream) SendDigits(digits string) <-chan struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	done := make(chan struct{})
	if s.closed || !s.dialler.queue(digits, done) {
		close(done)
	} else if !s.pacing {
		s.pacing = true
		go s.paceDigits()
	}
	return done
}

// Close frees the port. It may be called twice, and while a bridge still names the stream.
func (s *Stream) Close() {
	s.mu.Lock()
	s.closed = true
	for s.dialler.busy() {
		s.dialler.finishKey()
	}
	s.mu.Unlock()
	s.tap.Store(nil) // SIP remembers an ended leg for a while, and a modem is large
	s.socket.close()
}

// ReadFrame gives the next 20 ms from the peer.
func (s *Stream) ReadFrame(frame *audio.Frame) bool {
	s.socket.collectForFrame()
	return s.incoming.read(frame, time.Now())
}

// WriteFrame sends 20 ms to the peer.
func (s *Stream) WriteFrame(frame *audio.Frame) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lastWrite = time.Now()
	s.send(frame, s.lastWrite)
}

// paceDigits stands in for the mixer while digits wait on a stream that is in no bridge.
func (s *Stream) paceDigits() {
	ticker := time.NewTicker(audio.FramePeriod)
	defer ticker.Stop()
	var silence audio.Frame
	for pacing := true; pacing; {
		<-ticker.C
		s.mu.Lock()
		if now := time.Now(); s.dialler.busy() && now.Sub(s.lastWrite) > unwrittenAfter {
			s.send(&silence, now)
		}
		s.pacing = s.dialler.busy()
		pacing = s.pacing
		s.mu.Unlock()
	}
}

func (s *Stream) send(frame *audio.Frame, now time.Time) {
	timestamp, resumed := s.clock.next(now)
	if s.dialler.busy() {
		defer s.dialler.advance()
		if s.dialler.frame == 0 {
			s.dialler.started = timestamp
		}
		if s.peer.EventPayload == 0 {
			frame = s.dialler.inBand(frame)
		} else if event, ok := s.dialler.event(); ok {
			s.transmit(s.peer.EventPayload, s.dialler.frame == 0, s.dialler.started, event[:])
			return
		}
	}
	s.peer.Codec.encode(&s.payload, frame)
	s.transmit(uint8(s.peer.Codec), resumed, timestamp, s.payload[:])
}

func (s *Stream) transmit(payloadType uint8, marker bool, timestamp uint32, payload []byte) {
	if !s.peer.Muted && !s.closed {
		s.socket.send(payloadType, marker, timestamp, payload)
	}
}

func (s *Stream) receive(packet *rtp.Packet, arrived time.Time) {
	if codec := Codec(packet.PayloadType); codec == PCMU || codec == PCMA {
		s.incoming.put(packet, arrived)
		if tap := s.tap.Load(); tap != nil {
			tap.put(packet)
		}
		return
	}
	s.mu.Lock()
	eventPayload, report := s.peer.EventPayload, s.onDigit
	s.mu.Unlock()
	if packet.PayloadType != eventPayload {
		return
	}
	if key, pressed := s.keys.hear(packet); pressed && report != nil {
		report(key)
	}
}
