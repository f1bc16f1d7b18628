package load

import (
	"crypto/rand"
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

const resendPeriod = 500 * time.Millisecond

var (
	callIDHeader = regexp.MustCompile(`\r\nCall-ID: (\S+)`)
	toHeader     = regexp.MustCompile(`\r\nTo: ([^\r]+)`)
	audioLine    = regexp.MustCompile(`\nm=audio (\d+)`)
	loopback     = netip.MustParseAddr("127.0.0.1")
)

// gateway places SIP calls over UDP. It shares no code with the server, and does as little as it can.
type gateway struct {
	socket *net.UDPConn
	server netip.AddrPort
	calls  sync.Map // by Call-ID
}

// call is one call from a gateway. Its times are set before the channel that announces them closes.
type call struct {
	gateway    *gateway
	id, number string
	line       *line

	invitedAt, rangAt       time.Time
	rang, settled, finished chan struct{}
	status                  int // of the INVITE, once settled
	to                      string
}

func newGateway(t rig.T, server netip.AddrPort) *gateway {
	g := &gateway{socket: listenUDP(t), server: server}
	t.Cleanup(func() { _ = g.socket.Close() })
	rig.Must(t, g.socket.SetReadBuffer(4<<20))
	go func() {
		buffer := make([]byte, 8192)
		for {
			size, from, err := g.socket.ReadFromUDPAddrPort(buffer)
			if err != nil {
				return
			}
			now, message := time.Now(), string(buffer[:size])
			switch c, known := g.calls.Load(capture(callIDHeader, message)); {
			case known && strings.HasPrefix(message, "SIP/2.0 "):
				c.(*call).hear(message, now)
			case known && strings.HasPrefix(message, "INVITE "):
				c.(*call).follow(message, from)
			}
		}
	}()
	return g
}

func listenUDP(t rig.T) *net.UDPConn {
	socket, err := net.ListenUDP("udp4", &net.UDPAddr{IP: loopback.AsSlice()})
	rig.Must(t, err)
	return socket
}

func capture(pattern *regexp.Regexp, text string) string {
	if match := pattern.FindStringSubmatch(text); match != nil {
		return match[1]
	}
	return ""
}

// callerNumber is the nth of 60,000 invented numbers.
func callerNumber(n int) string { return fmt.Sprintf("%d55501%02d", 200+n/100%600, n%100) }

func offer(port uint16) string {
	return fmt.Sprintf("v=0\r\no=- 1 1 IN IP4 127.0.0.1\r\ns=-\r\nc=IN IP4 127.0.0.1\r\nt=0 0\r\nm=audio %d RTP/AVP 0\r\n", port)
}

func audioAddress(sdp string) netip.AddrPort {
	return netip.AddrPortFrom(loopback, uint16(number(capture(audioLine, sdp))))
}

// dial returns once the call rings or is refused, or has gone unanswered too long.
func (g *gateway) dial(from string, audio *line, resend time.Duration) *call {
	c := &call{gateway: g, id: rand.Text(), number: from, line: audio, rang: make(chan struct{}), settled: make(chan struct{}), finished: make(chan struct{})}
	g.calls.Store(c.id, c)
	invite := c.request("INVITE", 1, "invite", anyone, offer(audio.port))
	c.invitedAt = time.Now()
	g.insist(invite, resend, c.rang)
	return c
}

const anyone = "<sip:911@127.0.0.1>"

func (c *call) request(method string, sequence int, branch, to, body string) string {
	return fmt.Sprintf("%[1]s sip:911@%[2]s SIP/2.0\r\nVia: SIP/2.0/UDP %[3]s;branch=z9hG4bK%[4]s%[5]s\r\nMax-Forwards: 70\r\n"+
		"From: <sip:%[6]s@127.0.0.1>;tag=%[4]s\r\nTo: %[7]s\r\nCall-ID: %[4]s\r\nCSeq: %[8]d %[1]s\r\nContact: <sip:%[6]s@%[3]s>\r\n"+
		"Content-Type: application/sdp\r\nContent-Length: %[9]d\r\n\r\n%[10]s",
		method, c.gateway.server, c.gateway.socket.LocalAddr(), c.id, branch, c.number, to, sequence, len(body), body)
}

func (g *gateway) send(message string) {
	_, _ = g.socket.WriteToUDPAddrPort([]byte(message), g.server) // it is sent again, or missed
}

func (g *gateway) insist(message string, period time.Duration, until <-chan struct{}) {
	for range never / period {
		g.send(message)
		if within(period, until) {
			return
		}
	}
}

func (c *call) hear(response string, now time.Time) {
	status := int(number(response[8:11]))
	if !strings.Contains(response, "CSeq: 1 INVITE") {
		if !closed(c.finished) {
			close(c.finished)
		}
		return
	}
	if peer := audioAddress(response); peer.Port() != 0 {
		c.line.sendTo(peer)
	}
	if status > 100 && !closed(c.rang) {
		c.rangAt = now
		close(c.rang)
	}
	if status < 200 {
		return
	}
	to := capture(toHeader, response)
	c.gateway.send(c.request("ACK", 1, map[bool]string{true: "ack", false: "invite"}[status == 200], to, ""))
	if !closed(c.settled) {
		c.status, c.to = status, to
		close(c.settled)
	}
}

// follow accepts a re-INVITE, and sends the call's sound where that says.
func (c *call) follow(invite string, from netip.AddrPort) {
	c.line.sendTo(audioAddress(invite))
	body := offer(c.line.port)
	_, _ = c.gateway.socket.WriteToUDPAddrPort(fmt.Appendf(nil, "%sContact: <sip:%s@%s>\r\nContent-Type: application/sdp\r\nContent-Length: %d\r\n\r\n%s",
		rig.ResponseTo(invite, "200 OK"), c.number, c.gateway.socket.LocalAddr(), len(body), body), from) // it is asked again
}

// ringingTime is from the INVITE to the first response that rings.
func (c *call) ringingTime() time.Duration {
	if !closed(c.rang) || closed(c.settled) && c.status != 200 {
		return never
	}
	return c.rangAt.Sub(c.invitedAt)
}

func (c *call) answered() bool { return within(never, c.settled) && c.status == 200 }

// hangUp ends a call that rings or has been answered.
func (c *call) hangUp() {
	if !closed(c.settled) {
		c.gateway.insist(c.request("CANCEL", 1, "invite", anyone, ""), resendPeriod, c.settled)
	} else if c.status == 200 {
		c.gateway.insist(c.request("BYE", 2, "bye", c.to, ""), resendPeriod, c.finished)
	}
	c.gateway.calls.Delete(c.id)
	c.line.close()
}

func within(patience time.Duration, channel <-chan struct{}) bool {
	select {
	case <-channel:
		return true
	case <-time.After(patience):
		return false
	}
}

func closed(channel <-chan struct{}) bool {
	select {
	case <-channel:
		return true
	default:
		return false
	}
}
