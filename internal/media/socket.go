package media

import (
	"math/rand/v2"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/pion/rtp"

	"github.com/answerpoint/answerpoint/internal/media/udp"
)

const (
	// packetLimit is over half a second of the shortest packets.
	packetLimit = 64
	// sourceHold is how long an unsignalled source must be quiet before another may take its place.
	sourceHold = time.Second
)

// socket is one RTP session with one peer: who may send to it, SRTP, and our own numbering.
type socket struct {
	inlet
	ports     *Ports
	transmit  func([]byte, netip.AddrPort)
	closeOnce sync.Once
	resumed   bool // the peer's packets began before this socket did

	mu            sync.Mutex
	peer          netip.AddrPort
	also          []netip.Addr
	source        netip.AddrPort // where the peer's packets come from
	lastHeard     time.Time
	local, remote *cipher
	sender        sender
}

// openSocket hands each of the peer's packets to handle, which must be quick and must not keep it.
func (p *Ports) openSocket(wanted int, handle func(packet *rtp.Packet, arrived time.Time)) (*socket, error) {
	conn, err := p.bind(wanted)
	if err != nil {
		return nil, err
	}
	s := &socket{ports: p, transmit: conn.Send, resumed: wanted != 0, sender: newSender(rand.Uint32())}
	var packet rtp.Packet
	s.conn, s.limit, s.take = conn, packetLimit, func(arrived udp.Packet) {
		if s.admit(arrived, &packet) {
			handle(&packet, arrived.Arrived)
		}
	}
	p.sweeper.add(&s.inlet)
	return s, nil
}

func (s *socket) close() {
	s.closeOnce.Do(func() {
		s.ports.sweeper.remove(&s.inlet)
		s.conn.Close()
		s.ports.rest(s.conn.Port())
	})
}

func (s *socket) setPeer(peer netip.AddrPort, also []netip.Addr, keys *Keys) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if peer = netip.AddrPortFrom(peer.Addr().Unmap(), peer.Port()); peer != s.peer {
		s.peer, s.source = peer, netip.AddrPort{}
	}
	s.also = s.also[:0]
	for _, addr := range also {
		s.also = append(s.also, addr.Unmap())
	}
	if keys == nil {
		s.local, s.remote = nil, nil
		return
	}
	s.local, s.remote = s.local.rekeyed(keys.Suite, keys.Local), s.remote.rekeyed(keys.Suite, keys.Remote)
}

func (s *socket) send(payloadType uint8, marker bool, timestamp uint32, payload []byte) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !reachable(s.peer) {
		return
	}
	if packet, ok := s.sender.next(s.local, payloadType, marker, timestamp, payload); ok {
		s.transmit(packet, s.peer)
	}
}

func (s *socket) admit(arrived udp.Packet, packet *rtp.Packet) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !isRTP(arrived.Data) || !s.fromPeer(arrived.From, arrived.Arrived) {
		return false
	}
	opened, ok := s.remote.open(arrived.Data, &packet.Header)
	if !ok && s.resumed && s.lastHeard.IsZero() {
		opened, ok = s.remote.findRollover(arrived.Data, &packet.Header)
	}
	if !ok || packet.Unmarshal(opened) != nil {
		return false
	}
	s.source, s.lastHeard = arrived.From, arrived.Arrived
	return true
}

// fromPeer prefers the signalled address and port, and once that is heard takes nothing else.
// Some gateways send from another port or interface, so until then one such source will do.
func (s *socket) fromPeer(from netip.AddrPort, now time.Time) bool {
	switch {
	case from == s.peer:
		return true
	case from.Addr() != s.peer.Addr() && !slices.Contains(s.also, from.Addr()):
		return false
	case from == s.source || !s.source.IsValid():
		return true
	}
	return s.source != s.peer && now.Sub(s.lastHeard) > sourceHold
}

// isRTP tells RTP from STUN, DTLS and multiplexed RTCP (RFC 5761 section 4).
func isRTP(data []byte) bool {
	return len(data) >= 12 && data[0]>>6 == 2 && (data[1] < 200 || data[1] > 207)
}

// reachable is false for the ways in which SDP says "nowhere": port 0 and the all-zero address.
func reachable(peer netip.AddrPort) bool {
	return peer.IsValid() && !peer.Addr().IsUnspecified() && peer.Port() != 0
}
