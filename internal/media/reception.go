package media

import (
	"time"

	"github.com/pion/rtcp"
	"github.com/pion/rtp"
)

const (
	// maxDropout is the longest jump in sequence numbers that counts as loss (RFC 3550 A.1).
	maxDropout = 3000
	// shortestPacket and shortestSound are the least that a packet of sound holds. Events and comfort noise hold less.
	shortestPacket = 5 * time.Millisecond
	shortestSound  = 40
	// longestTransit is the greatest change in delay that is jitter, and not a sender's clock being set.
	longestTransit = time.Second
)

// Measures are a stream's running totals, and its peer's word on the other direction.
type Measures struct {
	Packets, Lost int
	// JitterSum adds up the interarrival jitter as it stood at each packet, so that any stretch has a mean.
	JitterSum time.Duration
	Far       FarReport
}

// FarReport is what a peer last said by RTCP about the packets that we send.
type FarReport struct {
	At                time.Time // zero if it has said nothing
	Loss              float64   // the share lost since its report before
	Jitter, RoundTrip time.Duration
}

// reception measures the packets that arrive (RFC 3550 A.3 and A.8).
type reception struct {
	clockRate int
	totals    Measures

	sequence sequencer
	lastAt   time.Time
	// These are of the present source.
	highest            uint32 // extended by the wraps
	expected, received int
	reported           struct{ expected, received int }

	jitter    time.Duration
	timestamp uint32
	stampedAt time.Time
}

// interrupt keeps the next packet from being measured against the last.
func (r *reception) interrupt() { r.sequence, r.stampedAt = sequencer{}, time.Time{} }

func (r *reception) count(packet *rtp.Packet, now time.Time) {
	ahead := int(int16(packet.SequenceNumber - r.sequence.highest))
	switch r.sequence.place(&packet.Header) {
	case repeated:
		return
	case restarted:
		r.highest, r.expected, r.received, r.stampedAt = uint32(packet.SequenceNumber), 1, 0, time.Time{}
		r.reported.expected, r.reported.received = 0, 0
	case overtaken:
		if r.received >= r.expected { // it is from before the first, so was never missed
			return
		}
		r.totals.Lost--
	case newest:
		r.highest += uint32(ahead)
		// A relay that splices two streams skips more numbers than there was time to send.
		if ahead > maxDropout || ahead > sequenceMemory && time.Duration(ahead)*shortestPacket > now.Sub(r.lastAt) {
			ahead = 1
		}
		r.expected, r.totals.Lost = r.expected+ahead, r.totals.Lost+ahead-1
	}
	if len(packet.Payload) >= shortestSound && r.clockRate > 0 {
		change := (now.Sub(r.stampedAt) - r.duration(distance(r.timestamp, packet.Timestamp))).Abs()
		if !r.stampedAt.IsZero() && change < longestTransit {
			r.jitter += (change - r.jitter) / 16
		}
		r.timestamp, r.stampedAt = packet.Timestamp, now
	}
	r.received, r.lastAt = r.received+1, now
	r.totals.Packets, r.totals.JitterSum = r.totals.Packets+1, r.totals.JitterSum+r.jitter
}

func (r *reception) duration(ticks int) time.Duration {
	return time.Duration(ticks) * time.Second / time.Duration(r.clockRate)
}

func (r *reception) ticks(d time.Duration) uint32 {
	return uint32(d.Microseconds() * int64(r.clockRate) / 1e6)
}

// report describes the source, if it has been heard since the last report.
func (r *reception) report() []rtcp.ReceptionReport {
	const mostLost = 1<<23 - 1
	expected, received := r.expected-r.reported.expected, r.received-r.reported.received
	if received == 0 {
		return nil
	}
	r.reported.expected, r.reported.received = r.expected, r.received
	return []rtcp.ReceptionReport{{
		SSRC: r.sequence.ssrc, FractionLost: uint8(max(0, expected-received) << 8 / max(1, expected)),
		TotalLost: uint32(min(r.expected-r.received, mostLost)), LastSequenceNumber: r.highest, Jitter: r.ticks(r.jitter),
	}}
}

// sentTally is what a sender report says.
type sentTally struct {
	packets, octets, timestamp uint32
	at                         time.Time // when timestamp was new
}

func (t *sentTally) add(timestamp uint32, octets int, now time.Time) {
	if timestamp != t.timestamp || t.packets == 0 { // the packets of one key press share theirs
		t.timestamp, t.at = timestamp, now
	}
	t.packets, t.octets = t.packets+1, t.octets+uint32(octets)
}
