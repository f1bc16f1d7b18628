package media

import (
	"encoding/binary"
	"math/rand/v2"
	"sync/atomic"
	"time"

	"github.com/pion/rtp"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// Loopback is a way to send packets back to whoever is testing a path (RFC 6849). The zero one returns their sound as it came.
type Loopback struct {
	Payload uint8 // the payload type for a loopback of packets, or 0
	Whole   bool  // each goes back with its header, and not its payload alone
}

type mirror struct {
	Loopback
	left  atomic.Int32
	done  func()
	began time.Time
	epoch uint32
}

// Mirror sends back the next packets that come, and then calls done, which must not block.
func (s *Stream) Mirror(how Loopback, packets int, done func()) {
	m := &mirror{Loopback: how, done: done, began: time.Now(), epoch: rand.Uint32()}
	m.left.Store(int32(packets))
	s.mirror.Store(m)
}

func (m *mirror) stamp(at time.Time) uint32 {
	return m.epoch + uint32(at.Sub(m.began)/(time.Second/audio.Rate))
}

func (m *mirror) reflect(to *socket, packet *rtp.Packet, arrived time.Time) {
	left := m.left.Add(-1)
	if left < 0 {
		return
	}
	payloadType, payload, marker := packet.PayloadType, packet.Payload, packet.Marker
	if m.Payload != 0 {
		payloadType = m.Payload
	}
	if whole, err := packet.Marshal(); m.Whole && err == nil {
		whole[0] &= 0xCF // the version's bits now say "not fragmented", and the next two are reserved
		payload, marker = append(binary.BigEndian.AppendUint32(nil, m.stamp(arrived)), whole...), false
	}
	now := time.Now()
	to.send(payloadType, marker, m.stamp(now), payload, now)
	if left == 0 {
		m.done()
	}
}
