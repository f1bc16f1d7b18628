package media

import (
	"cmp"
	"math/rand/v2"
	"sync"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/pion/rtp"
)

// unwrittenAfter is how long without a frame means that no bridge is writing to a stream.
const unwrittenAfter = 3 * audio.FramePeriod

// Peer is the far end of a stream, as SDP describes it.
type Peer struct {
	Path
	Codec        Codec // what we send; either law is received
	Payload      uint8 // the payload type that we send it on, or 0 for its usual one
	EventPayload uint8 // the payload type of telephone-event, or 0 for none
	// Formats names the other payload types that may arrive.
	Formats map[uint8]Codec
}

// formats says what each payload type holds, as a Codec.
type formats [128]Codec

func (p Peer) formats() *formats {
	var table formats
	for payload := range table {
		table[payload] = unknownCodec
	}
	table[comfortNoise] = comfortNoise
	if p.EventPayload != 0 {
		table[p.EventPayload%128] = Events
	}
	for payload, codec := range p.Formats {
		table[payload%128] = codec
	}
	table[p.sendPayload()%128], table[PCMU], table[PCMA] = p.Codec, PCMU, PCMA
	return &table
}

func (p Peer) sendPayload() uint8 { return cmp.Or(p.Payload, uint8(p.Codec)) }

// Stream is a call's audio on one RTP socket: an audio.Source and an audio.Sink.
// Its methods may be called from any goroutine.
type Stream struct {
	socket *socket
	tap    atomic.Pointer[Tap]
	mirror atomic.Pointer[mirror]
	keys   keyListener // the collector's alone

	formats    atomic.Pointer[formats]
	understood moment

	mu         sync.Mutex
	peer       Peer
	onDigit    func(rune)
	clock      sendClock
	lastWrite  time.Time
	lastDialed time.Time
	dialer     dialer
	pacing     bool
	closed     bool
	payload    [audio.FrameSamples]byte

	incoming jitterBuffer
}

// Open binds a port for a stream, which neither sends nor receives until SetPeer.
func (p *Ports) Open() (*Stream, error) { return p.Reopen(0) }

// Reopen is Open for a call that had the given port before a restart. It gets the same if that is free.
func (p *Ports) Reopen(port int) (*Stream, error) {
	s := &Stream{clock: sendClock{timestamp: rand.Uint32()}}
	s.formats.Store(Peer{}.formats())
	var err error
	if s.socket, err = p.openSocket(port, audio.Rate, s.receive); err != nil {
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
	s.formats.Store(peer.formats())
	s.socket.setPath(peer.Path)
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
	return s.socket.far.lastHeard
}

// LastSound is LastHeard without the packets that are in no format which we can play.
func (s *Stream) LastSound() time.Time { return s.understood.get() }

// Measures tells how well the line has carried packets so far. It still does once the stream is closed.
func (s *Stream) Measures() Measures { return s.socket.measures() }

// LastDialed is when a key last went out, or zero.
func (s *Stream) LastDialed() time.Time {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.lastDialed
}

// SendDigits queues the keys 0-9, *, # and A-D; ',' waits a second and '!' is a hookflash.
// They go as telephone events or, if the peer takes none, as tones. Other characters are skipped,
// and at most 256 keys may wait. The channel closes when they are out or the stream closes.
func (s *Stream) SendDigits(digits string) <-chan struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	done := make(chan struct{})
	if s.closed || !s.dialer.queue(digits, done) {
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
	for s.dialer.busy() {
		s.dialer.finishKey()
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

// LoseFrame is WriteFrame on a network that loses the packet. It is for simulating one.
func (s *Stream) LoseFrame() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.lastWrite = time.Now()
	s.clock.next(s.lastWrite)
	s.socket.mu.Lock()
	defer s.socket.mu.Unlock()
	s.socket.sender.header.SequenceNumber++
}

// paceDigits stands in for the mixer while digits wait on a stream that is in no bridge.
func (s *Stream) paceDigits() {
	ticker := time.NewTicker(audio.FramePeriod)
	defer ticker.Stop()
	var silence audio.Frame
	for pacing := true; pacing; {
		<-ticker.C
		s.mu.Lock()
		if now := time.Now(); s.dialer.busy() && now.Sub(s.lastWrite) > unwrittenAfter {
			s.send(&silence, now)
		}
		s.pacing = s.dialer.busy()
		pacing = s.pacing
		s.mu.Unlock()
	}
}

func (s *Stream) send(frame *audio.Frame, now time.Time) {
	timestamp, resumed := s.clock.next(now)
	if s.dialer.busy() {
		defer s.dialer.advance()
		s.lastDialed = now
		if s.dialer.frame == 0 {
			s.dialer.started = timestamp
		}
		if s.peer.EventPayload == 0 {
			frame = s.dialer.inBand(frame)
		} else if event, ok := s.dialer.event(); ok {
			s.transmit(s.peer.EventPayload, s.dialer.frame == 0, s.dialer.started, event[:])
			return
		}
	}
	s.peer.Codec.encode(&s.payload, frame)
	s.transmit(s.peer.sendPayload(), resumed, timestamp, s.payload[:])
}

func (s *Stream) transmit(payloadType uint8, marker bool, timestamp uint32, payload []byte) {
	if !s.closed {
		s.socket.send(payloadType, marker, timestamp, payload, s.clock.last)
	}
}

func (s *Stream) receive(packet *rtp.Packet, arrived time.Time) {
	if m := s.mirror.Load(); m != nil {
		m.reflect(s.socket, packet, arrived)
	}
	codec := s.formats.Load()[packet.PayloadType]
	if codec != unknownCodec {
		s.understood.set(arrived)
	}
	sound := codec == PCMU || codec == PCMA
	if sound {
		packet.PayloadType = uint8(codec)
		s.incoming.put(packet, arrived)
	}
	if tap := s.tap.Load(); tap != nil && sound {
		tap.put(packet)
	} else if tap != nil {
		tap.pass(&packet.Header)
	}
	if codec != Events {
		return
	}
	key, pressed := s.keys.hear(packet)
	s.mu.Lock()
	report := s.onDigit
	s.mu.Unlock()
	if pressed && report != nil {
		report(key)
	}
}
