package media

import (
	"bytes"
	"crypto/rand"
	"encoding/binary"
	mathrand "math/rand/v2"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/pion/rtcp"

	"github.com/answerpoint/answerpoint/internal/media/udp"
)

const (
	// reportInterval is the mean of RFC 3550 6.3.1: its 5 s, less the allowance for reconsidering.
	reportInterval = 4100 * time.Millisecond
	controlLimit   = 8 // packets read at a time
	// longestRoundTrip is where a figure stops being believable.
	longestRoundTrip = 10 * time.Second
)

// control is a socket's RTCP. The sweeper does its work, and the audio clock never waits for its lock.
type control struct {
	conn  *udp.Socket     // on the port after RTP's; nil if that could not be had
	muxed chan udp.Packet // those that came to the RTP port

	mu            sync.Mutex
	name          string
	signaled      netip.AddrPort
	shared        bool           // RTP and RTCP use one port
	source        netip.AddrPort // whence the peer's reports come
	local, remote *cipher
	former        *cipher // what local was, for a peer that needs the fallback
	due           time.Time
	sentBefore    [2]uint32 // our packet count at the last two reports
	theirs        lastSenderReport
	far           FarReport
}

type lastSenderReport struct {
	ssrc, stamp uint32
	at          time.Time
}

func (c *control) open(conn *udp.Socket) {
	c.conn, c.muxed, c.name = conn, make(chan udp.Packet, controlLimit), rand.Text()[:16] // RFC 7022
}

func (c *control) close() {
	if c.conn != nil {
		c.conn.Close()
	}
}

func (c *control) setPath(path Path, fallingBack bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	to := path.Control
	if !to.IsValid() {
		to = nextPort(path.Addr)
	}
	if to != c.signaled {
		c.source = netip.AddrPort{}
	}
	c.signaled, c.shared = to, to == path.Addr
	local := c.local.rekeyed(path.SRTP.sending())
	if local != c.local && !fallingBack {
		c.former = c.local
	}
	c.local, c.remote = local, c.remote.rekeyed(path.SRTP.receiving())
}

func nextPort(addr netip.AddrPort) netip.AddrPort {
	return netip.AddrPortFrom(addr.Addr(), addr.Port()+1)
}

// setAside keeps a packet for the sweeper. Only the socket's collector calls it.
func (c *control) setAside(packet udp.Packet) {
	if len(c.muxed) < cap(c.muxed) {
		packet.Data = bytes.Clone(packet.Data)
		c.muxed <- packet
	}
}

// tendControl reads the peer's reports, and sends ours when it is due: on hold too, or gateways give the call up.
func (s *socket) tendControl(now time.Time) {
	c := &s.control
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.conn != nil {
		c.conn.Collect(controlLimit, s.readControl)
	}
	for range len(c.muxed) {
		s.readControl(<-c.muxed)
	}
	interval := reportInterval/2 + mathrand.N(reportInterval)
	switch {
	case !reachable(c.signaled):
	case c.due.IsZero():
		c.due = now.Add(interval / 2)
	case !now.Before(c.due):
		c.due = now.Add(interval)
		s.sendReport(now)
	}
}

func (s *socket) sendReport(now time.Time) {
	c := &s.control
	s.mu.Lock()
	ssrc, sent, blocks := s.sender.header.SSRC, s.sent, s.reception.report()
	signaled, source := s.far.destinations()
	fallingBack := s.fallback.inUse
	s.mu.Unlock()
	if !signaled.IsValid() && !source.IsValid() {
		return
	}
	if len(blocks) > 0 && blocks[0].SSRC == c.theirs.ssrc && !c.theirs.at.IsZero() {
		blocks[0].LastSenderReport, blocks[0].Delay = c.theirs.stamp, uint32(now.Sub(c.theirs.at).Seconds()*(1<<16))
	}
	var report rtcp.Packet = &rtcp.ReceiverReport{SSRC: ssrc, Reports: blocks}
	if sent.packets != c.sentBefore[0] && sent.packets > 0 {
		report = &rtcp.SenderReport{
			SSRC: ssrc, NTPTime: ntpTime(now), RTPTime: sent.timestamp + s.reception.ticks(now.Sub(sent.at)),
			PacketCount: sent.packets, OctetCount: sent.octets, Reports: blocks,
		}
	}
	c.sentBefore = [2]uint32{c.sentBefore[1], sent.packets}
	data, err := rtcp.Marshal([]rtcp.Packet{report, rtcp.NewCNAMESourceDescription(ssrc, c.name)})
	if err != nil {
		return
	}
	ciphers := []*cipher{c.local}
	if fallingBack && c.former != nil {
		ciphers = append(ciphers, c.former)
	}
	for _, cipher := range ciphers {
		if sealed, ok := cipher.sealControl(data); ok {
			s.deliverReport(sealed, signaled.IsValid(), source)
		}
	}
}

func (s *socket) deliverReport(data []byte, asSignaled bool, source netip.AddrPort) {
	c, send := &s.control, s.transmit
	if c.conn != nil && !c.shared {
		send = c.conn.Send
	}
	if asSignaled {
		send(data, c.signaled)
	}
	if other := c.besides(source); reachable(other) && (other != c.signaled || !asSignaled) {
		send(data, other)
	}
}

// besides is where reports go for a peer whose RTP comes from a source that it did not signal.
func (c *control) besides(source netip.AddrPort) netip.AddrPort {
	switch {
	case c.shared:
		return source
	case c.source.IsValid():
		return c.source
	case source.IsValid() && source.Addr() != c.signaled.Addr(): // most NATs keep a port that they can
		return netip.AddrPortFrom(source.Addr(), c.signaled.Port())
	}
	return netip.AddrPort{}
}

// readControl believes the signaled address, and one that may send RTP if it speaks for the source that we hear.
func (s *socket) readControl(packet udp.Packet) {
	if !isRTCP(packet.Data) {
		return
	}
	c := &s.control
	s.mu.Lock()
	ours := s.sender.header.SSRC
	vouched := s.far.allows(packet.From.Addr()) && s.far.source.IsValid() && binary.BigEndian.Uint32(packet.Data[4:]) == s.far.ssrc
	s.mu.Unlock()
	if packet.From != c.signaled && packet.From != c.source && !vouched {
		return
	}
	data, ok := c.remote.openControl(packet.Data)
	if !ok {
		return
	}
	// The report comes first. What follows it is often some vendor's own, which a strict reader would refuse.
	first, err := rtcp.Unmarshal(data[:min(len(data), 4+4*int(binary.BigEndian.Uint16(data[2:])))])
	if err != nil || len(first) == 0 {
		return
	}
	var blocks []rtcp.ReceptionReport
	switch report := first[0].(type) {
	case *rtcp.SenderReport:
		c.theirs, blocks = lastSenderReport{report.SSRC, uint32(report.NTPTime >> 16), packet.Arrived}, report.Reports
	case *rtcp.ReceiverReport:
		blocks = report.Reports
	default:
		return
	}
	c.source = packet.From
	var block *rtcp.ReceptionReport
	if index := slices.IndexFunc(blocks, func(b rtcp.ReceptionReport) bool { return b.SSRC == ours }); index >= 0 {
		block = &blocks[index]
		c.far = FarReport{
			At: packet.Arrived, Loss: float64(block.FractionLost) / 256,
			Jitter: min(s.reception.duration(int(block.Jitter)), longestRoundTrip), RoundTrip: roundTrip(*block, packet.Arrived),
		}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.fallback.judge(block)
}

// roundTrip is zero if the peer has had no report of ours, or its figures make no sense.
func roundTrip(block rtcp.ReceptionReport, now time.Time) time.Duration {
	trip := time.Duration(uint32(ntpTime(now)>>16)-block.LastSenderReport-block.Delay) * time.Second >> 16
	if block.LastSenderReport == 0 || trip > longestRoundTrip {
		return 0
	}
	return trip
}

func ntpTime(t time.Time) uint64 {
	const from1900 = 2208988800
	return uint64(t.Unix()+from1900)<<32 | uint64(t.Nanosecond())<<32/uint64(time.Second)
}

func (s *socket) measures() Measures {
	s.mu.Lock()
	measures := s.reception.totals
	s.mu.Unlock()
	s.control.mu.Lock()
	defer s.control.mu.Unlock()
	measures.Far = s.control.far
	return measures
}
