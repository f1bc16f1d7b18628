package media

import (
	"net/netip"
	"slices"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/udp"
	"github.com/pion/rtp"
)

// scripted is a socket with no network, on a fake clock.
type scripted struct {
	socket
	now    time.Time
	sentTo []string
	wire   []byte
}

func newScripted(path Path) *scripted {
	s := &scripted{now: time.Unix(1_900_000_000, 0)}
	s.sender, s.reception.clockRate = newSender(99), 8000
	s.control.open(nil)
	s.transmit = func(data []byte, to netip.AddrPort) {
		s.sentTo, s.wire = append(s.sentTo, to.String()), slices.Clone(data)
	}
	s.setPath(path)
	return s
}

func (s *scripted) takes(data []byte, from netip.AddrPort) bool {
	return s.admit(udp.Packet{Data: slices.Clone(data), From: from, Arrived: s.now}, new(rtp.Packet))
}

func (s *scripted) destinations() []string {
	s.sentTo = nil
	s.send(0, false, 0, []byte("sound"), s.now)
	return s.sentTo
}

func packetOf(ssrc uint32, sequence uint16, timestamp uint32, size int) []byte {
	data, _ := rtp.Packet{Header: rtp.Header{Version: 2, SSRC: ssrc, SequenceNumber: sequence, Timestamp: timestamp}, Payload: make([]byte, size)}.Marshal()
	return data
}

func groupAt(addr string) Path {
	return Path{Addr: netip.MustParseAddrPort(addr), Listed: netip.MustParsePrefix("192.0.2.0/30").Contains}
}

func TestWhoCountsAsThePeer(t *testing.T) {
	s := newScripted(groupAt("198.51.100.1:4000"))
	for i, step := range []struct {
		why, from string
		after     time.Duration
		ssrc      uint32
		want      bool
	}{
		{"a stranger, though nobody else sends", "192.0.2.9:4000", time.Hour, 1, false},
		{"another address of the group", "192.0.2.2:5000", 0, 1, true},
		{"a second sender, while that flows", "198.51.100.1:6000", 20 * ms, 2, false},
		{"one that copies the stream, while it flows", "192.0.2.3:6000", 20 * ms, 1, false},
		{"a second sender, in a short pause", "198.51.100.1:6000", 500 * ms, 2, false},
		{"a second sender, once the first has stopped", "198.51.100.1:6000", time.Second, 2, true},
		{"the signaled port, at any time", "198.51.100.1:4000", 0, 3, true},
		{"the former sender, while that flows", "198.51.100.1:6000", 20 * ms, 2, false},
		{"the same stream from a new port", "198.51.100.1:7000", 100 * ms, 3, true},
		{"a stranger with that very stream", "203.0.113.1:7000", time.Hour, 3, false},
		{"a new stream from the group", "192.0.2.1:8000", 0, 4, true},
	} {
		s.now = s.now.Add(step.after)
		if got := s.takes(packetOf(step.ssrc, uint16(i), 0, 160), netip.MustParseAddrPort(step.from)); got != step.want {
			t.Errorf("%s: admitted %v", step.why, got)
		}
	}
}

func TestWhereAudioGoes(t *testing.T) {
	for name, c := range map[string]struct {
		signaled, from string
		packets        int
		want           []string
	}{
		"as signaled":        {"192.0.2.1:4000", "192.0.2.1:4000", 5, []string{"192.0.2.1:4000"}},
		"behind NAT":         {"10.0.0.7:4000", "192.0.2.1:5000", 5, []string{"192.0.2.1:5000"}},
		"NAT or a relay":     {"192.0.2.1:4000", "192.0.2.1:5000", 5, []string{"192.0.2.1:4000", "192.0.2.1:5000"}},
		"one stray packet":   {"10.0.0.7:4000", "192.0.2.1:5000", 1, []string{"10.0.0.7:4000"}},
		"a stranger":         {"10.0.0.7:4000", "203.0.113.1:5000", 5, []string{"10.0.0.7:4000"}},
		"held by all zeroes": {"0.0.0.0:4000", "192.0.2.1:5000", 5, nil},
	} {
		s := newScripted(groupAt(c.signaled))
		for i := range c.packets {
			s.takes(packetOf(1, uint16(i), 0, 160), netip.MustParseAddrPort(c.from))
		}
		if s.setPath(groupAt(c.signaled)); !slices.Equal(s.destinations(), c.want) {
			t.Errorf("%s: sent to %v, want %v", name, s.sentTo, c.want)
		}
	}
}

func TestAudioDoesNotGoBackToWhereAStreamMovedFrom(t *testing.T) {
	s := newScripted(groupAt("192.0.2.1:4000"))
	s.setPath(groupAt("192.0.2.1:5000"))
	for i := range 5 {
		s.takes(packetOf(1, uint16(i), 0, 160), netip.MustParseAddrPort("192.0.2.1:4000"))
	}
	if got := s.destinations(); !slices.Equal(got, []string{"192.0.2.1:5000"}) {
		t.Errorf("sent to %v", got)
	}
}
