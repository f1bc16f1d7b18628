package trunk

import (
	"bytes"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/pion/rtp"
)

// rtpPeer is a gateway's media port.
type rtpPeer struct {
	t        *testing.T
	conn     *net.UDPConn
	addr     netip.AddrPort
	packets  record[[]byte]
	sequence uint16
	// seal and open are SRTP, where a test uses it.
	seal, open func([]byte) []byte
}

func newRTPPeer(t *testing.T, host netip.Addr) *rtpPeer {
	r := &rtpPeer{t: t, conn: bindUDP(t, host), seal: bytes.Clone, open: bytes.Clone}
	r.addr = r.conn.LocalAddr().(*net.UDPAddr).AddrPort()
	go func() {
		for {
			packet := make([]byte, 1500)
			n, err := r.conn.Read(packet)
			if err != nil {
				return
			}
			r.packets.add(packet[:n])
		}
	}()
	return r
}

func (r *rtpPeer) sdp(more ...string) string {
	text := fmt.Sprintf("v=0\r\no=- 1 1 IN IP4 %s\r\ns=-\r\nc=IN IP4 %[1]s\r\nt=0 0\r\n"+
		"m=audio %d RTP/AVP 0 96\r\na=rtpmap:96 telephone-event/8000\r\n", r.addr.Addr(), r.addr.Port())
	for _, line := range more {
		text += line + "\r\n"
	}
	return text
}

func (r *rtpPeer) send(port int, payloadType uint8, payload []byte) {
	r.sequence++
	header := rtp.Header{Version: 2, PayloadType: payloadType, SSRC: 7, SequenceNumber: r.sequence, Timestamp: uint32(r.sequence) * 160}
	packet := must((&rtp.Packet{Header: header, Payload: payload}).Marshal())
	must(r.conn.WriteToUDPAddrPort(r.seal(packet), netip.AddrPortFrom(loopback, uint16(port))))
}

// loudness notes whether it has been written anything loud.
type loudness struct{ heard atomic.Bool }

func (l *loudness) WriteFrame(frame *audio.Frame) {
	if slices.Max(frame[:]) > 500 {
		l.heard.Store(true)
	}
}

// hearsTone waits for a packet that is not silence in either law.
func (r *rtpPeer) hearsTone() (payloadType uint8) {
	r.t.Helper()
	r.packets.take(r.t, "a tone", func(packet []byte) bool {
		packet = r.open(packet)
		if len(packet) != 12+audio.FrameSamples {
			return false
		}
		payloadType = packet[1] & 0x7f
		return bytes.Count(packet[12:], packet[12:13]) < audio.FrameSamples/2
	})
	return payloadType
}

// playAndListen sends a tone down a leg, and listens to what comes up it.
func (c *center) playAndListen(leg *Leg) *loudness {
	ear := &loudness{}
	c.options.Mixer.SetBridge("test", []media.Route{
		{To: leg.Audio(), From: []media.Feed{{Source: audio.Busy()}}},
		{To: ear, From: []media.Feed{{Source: leg.Audio()}}},
	})
	return ear
}

// bothWays proves that sound passes between a leg and a peer, at the port that the center gave it.
func (c *center) bothWays(leg *Leg, r *rtpPeer, described message) {
	c.t.Helper()
	ear := c.playAndListen(leg)
	r.hearsTone()
	testkit.Eventually(c.t, "the peer's sound", func() bool {
		r.send(int(described.port("audio")), 0, bytes.Repeat([]byte{0x80, 0x00}, audio.FrameSamples/2))
		return ear.heard.Load()
	})
}
