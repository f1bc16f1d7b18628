package media

import (
	"net/netip"
	"time"

	"github.com/pion/rtp"
)

const (
	// sourceHold is how long a source must be quiet before another may take its place,
	// and moveHold how long if the other carries on its very stream.
	sourceHold = time.Second
	moveHold   = 100 * time.Millisecond
	// provenPackets keeps one stray packet from drawing our audio after it.
	provenPackets = 2
)

// farEnd knows who may send to a socket, and where its own packets go.
type farEnd struct {
	signaled netip.AddrPort // by SDP
	left     netip.AddrPort // what was signaled before that
	listed   func(netip.Addr) bool

	source    netip.AddrPort // whence they do come
	packets   int            // from there, up to provenPackets
	ssrc      uint32
	sequence  uint16
	lastHeard time.Time
}

// signal reports whether the far end has moved.
func (f *farEnd) signal(addr netip.AddrPort, listed func(netip.Addr) bool) (moved bool) {
	addr, f.listed = netip.AddrPortFrom(addr.Addr().Unmap(), addr.Port()), listed
	if moved = addr != f.signaled; moved {
		if reachable(f.signaled) {
			f.left = f.signaled
		}
		f.signaled = addr
	}
	if moved || !f.allows(f.source.Addr()) {
		f.source, f.packets = netip.AddrPort{}, 0
	}
	return moved
}

func (f *farEnd) allows(addr netip.Addr) bool {
	return addr == f.signaled.Addr() || f.listed != nil && f.listed(addr)
}

// admits always takes the signaled address and port. Gateways, relays and NATs send from others and
// change them, so one such source will do while no other is flowing.
func (f *farEnd) admits(from netip.AddrPort, header *rtp.Header, now time.Time) bool {
	switch quiet := now.Sub(f.lastHeard); {
	case from == f.source, from == f.signaled:
		return true
	case !f.allows(from.Addr()):
		return false
	case !f.source.IsValid(), quiet > sourceHold:
		return true
	default:
		ahead := int16(header.SequenceNumber - f.sequence)
		return quiet > moveHold && header.SSRC == f.ssrc && ahead > 0 && ahead < maxDropout
	}
}

func (f *farEnd) heard(from netip.AddrPort, header *rtp.Header, now time.Time) {
	if from != f.source {
		f.source, f.packets = from, 0
	}
	f.packets, f.ssrc, f.sequence, f.lastHeard = min(f.packets+1, provenPackets), header.SSRC, header.SequenceNumber, now
}

// destinations are where to send; either may be invalid. A peer that sends from elsewhere than its SDP
// says is behind NAT and listens there (RFC 7362), or has two interfaces and listens where it said.
// Nothing tells which, so it gets both, unless its SDP names an inside address and it is outside.
func (f *farEnd) destinations() (signaled, source netip.AddrPort) {
	switch {
	case !reachable(f.signaled):
		return signaled, source
	case f.packets < provenPackets, f.source == f.signaled, f.source == f.left:
		return f.signaled, source
	case inside(f.signaled.Addr()) && !inside(f.source.Addr()):
		return signaled, f.source
	}
	return f.signaled, f.source
}

var carrierNAT = netip.MustParsePrefix("100.64.0.0/10")

func inside(addr netip.Addr) bool {
	return addr.IsPrivate() || !addr.IsGlobalUnicast() || carrierNAT.Contains(addr)
}

// reachable is false for the ways in which SDP says "nowhere": port 0 and the all-zero address.
func reachable(peer netip.AddrPort) bool {
	return peer.IsValid() && !peer.Addr().IsUnspecified() && peer.Port() != 0
}
