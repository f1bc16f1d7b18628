package media

import (
	"math/rand/v2"
	"time"

	"github.com/pion/rtp"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// sender numbers and seals one source's packets.
type sender struct {
	header, scratch rtp.Header
	buffer          []byte
}

func newSender(ssrc uint32) sender {
	// A first sequence number far from wrapping lets an SRTP peer miss the first packets.
	return sender{header: rtp.Header{Version: 2, SSRC: ssrc, SequenceNumber: rand.N[uint16](1 << 15)}}
}

// next gives a packet that is good until the next call.
func (s *sender) next(c *cipher, payloadType uint8, marker bool, timestamp uint32, payload []byte) ([]byte, bool) {
	const headerAndTag = 12 + 16
	if len(s.buffer) < headerAndTag+len(payload) {
		s.buffer = make([]byte, headerAndTag+len(payload))
	}
	s.header.PayloadType, s.header.Marker, s.header.Timestamp = payloadType, marker, timestamp
	s.header.SequenceNumber++
	size, err := s.header.MarshalTo(s.buffer)
	if err != nil {
		return nil, false
	}
	return c.seal(append(s.buffer[:size], payload...), &s.scratch)
}

// sendClock stamps outgoing frames.
type sendClock struct {
	timestamp uint32
	last      time.Time
}

// next steps one frame, or after a pause that the mixer will not make up, the whole pause.
func (c *sendClock) next(now time.Time) (timestamp uint32, resumed bool) {
	frames, pause := uint32(1), now.Sub(c.last)
	if resumed = pause > longestStall+audio.FramePeriod; resumed {
		frames = uint32(pause / audio.FramePeriod)
	}
	c.timestamp += frames * audio.FrameSamples
	c.last = now
	return c.timestamp, resumed
}
