package media

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
	"os"
	"slices"
	"sync"
	"time"

	"github.com/pion/rtp"
)

const (
	maxPacket = 1500
	// sourceHold is how long an unsignalled source must be quiet before another may take its place.
	sourceHold = time.Second
)

// socket is one RTP session with one peer: who may send to it, SRTP, and our own numbering.
type socket struct {
	ports     *Ports
	conn      *net.UDPConn
	port      int
	transmit  func([]byte, netip.AddrPort)
	closeOnce sync.Once
	resumed   bool // the peer's packets began before this socket did

	mu            sync.Mutex
	peer          netip.AddrPort
	also          []netip.Addr
	source        netip.AddrPort // where the peer's packets come from
	lastHeard     time.Time
	local, remote *cipher
	header        rtp.Header
	scratch       rtp.Header
	outgoing      [maxPacket]byte
}

func (p *Ports) openSocket(wanted int) (*socket, error) {
	conn, err := p.bind(wanted)
	if err != nil {
		return nil, err
	}
	s := &socket{ports: p, conn: conn, port: portOf(conn), resumed: wanted != 0}
	// A first sequence number far from wrapping lets an SRTP peer miss the first packets.
	s.header = rtp.Header{Version: 2, SSRC: rand.Uint32(), SequenceNumber: rand.N[uint16](1 << 15)}
	if s.transmit, err = datagramSender(conn); err != nil {
		s.close()
		return nil, fmt.Errorf("opening an RTP port: %w", err)
	}
	return s, nil
}

func (s *socket) close() {
	s.closeOnce.Do(func() {
		s.conn.Close()
		s.ports.rest(s.port)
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
	s.header.PayloadType, s.header.Marker, s.header.Timestamp = payloadType, marker, timestamp
	s.header.SequenceNumber++
	n, err := s.header.MarshalTo(s.outgoing[:])
	if err != nil {
		return
	}
	if packet, ok := s.local.seal(append(s.outgoing[:n], payload...), &s.scratch); ok {
		s.transmit(packet, s.peer)
	}
}

// receive hands each of the peer's packets to handle, which must not keep it, until the socket closes.
func (s *socket) receive(handle func(*rtp.Packet)) {
	var (
		buffer   [maxPacket]byte
		packet   rtp.Packet
		panicked bool
	)
	deliver := func(data []byte, from netip.AddrPort) {
		defer survive(&panicked, s)
		if s.admit(data, from, &packet) {
			handle(&packet)
		}
	}
	for {
		n, from, err := s.conn.ReadFromUDPAddrPort(buffer[:])
		if errors.Is(err, net.ErrClosed) || errors.Is(err, os.ErrDeadlineExceeded) {
			return
		}
		if err == nil {
			deliver(buffer[:n], from)
		}
	}
}

func (s *socket) admit(data []byte, from netip.AddrPort, packet *rtp.Packet) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	now := time.Now()
	if !isRTP(data) || !s.fromPeer(from, now) {
		return false
	}
	opened, ok := s.remote.open(data, &s.scratch)
	if !ok && s.resumed && s.lastHeard.IsZero() {
		opened, ok = s.remote.findRollover(data, &s.scratch)
	}
	if !ok || packet.Unmarshal(opened) != nil {
		return false
	}
	s.source, s.lastHeard = from, now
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
