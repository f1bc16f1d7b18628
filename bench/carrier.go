package main

import (
	"net"
	"net/netip"
	"regexp"
	"strings"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

var (
	callIDOf = regexp.MustCompile(`\r\nCall-ID: *(\S+)`)
	methodOf = regexp.MustCompile(`\r\nCSeq: *\d+ (\w+)`)
)

// carrier stands between SIPp, which knows one address, and a cluster. Like a gateway that knows both servers,
// it keeps a call with the server that last spoke of it while that is active, tries elsewhere
// when a ringing call is sent away, and answers 481 for a call that is over.
type carrier struct {
	*net.UDPConn
	servers *lookout

	mu    sync.Mutex
	sipp  netip.AddrPort
	calls map[string]*carried
}

type carried struct {
	server         netip.AddrPort
	invite         string
	sentAway, over bool
	settled        bool // its INVITE needs no more tries
}

func newCarrier(b *bench, host netip.Addr, servers *lookout) *carrier {
	socket, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(netip.AddrPortFrom(host, 0)))
	rig.Must(b, err)
	b.Cleanup(func() { _ = socket.Close() })
	c := &carrier{UDPConn: socket, servers: servers, calls: map[string]*carried{}}
	go func() {
		for buffer := make([]byte, 1<<16); ; {
			size, from, err := socket.ReadFromUDPAddrPort(buffer)
			if err != nil {
				return
			}
			c.pass(string(buffer[:size]), from, from.Addr() == host)
		}
	}()
	return c
}

func (c *carrier) address() netip.AddrPort { return c.LocalAddr().(*net.UDPAddr).AddrPort() }

func (c *carrier) send(message string, to netip.AddrPort) {
	_, _ = c.WriteToUDPAddrPort([]byte(message), to) // SIP repeats what is lost
}

func (c *carrier) pass(message string, from netip.AddrPort, fromSIPp bool) {
	id, method := callIDOf.FindStringSubmatch(message), methodOf.FindStringSubmatch(message)
	if id == nil || method == nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	call := c.calls[id[1]]
	if call == nil {
		call = &carried{}
		c.calls[id[1]] = call
	}
	status, isResponse := strings.CutPrefix(message[:11], "SIP/2.0 ")
	if fromSIPp {
		c.sipp = from
		c.passOut(call, strings.ReplaceAll(message, from.String(), c.address().String()), method[1], isResponse)
		return
	}
	switch {
	case isResponse && (status == "302" || status == "503"): // SIPp repeats any request but an INVITE that has rung
		if method[1] == "INVITE" && from == call.server && !call.sentAway {
			call.sentAway = true
			go c.tryElsewhere(call)
		}
	case !isResponse && call.over && method[1] != "ACK" && method[1] != "BYE":
		c.send(rig.ResponseTo(message, "481 Call Does Not Exist")+"Content-Length: 0\r\n\r\n", from)
	case !isResponse && method[1] == "INFO":
		c.send(rig.ResponseTo(message, "200 OK")+"Content-Length: 0\r\n\r\n", from)
	default:
		call.server, call.sentAway = from, false
		call.settled = call.settled || isResponse && status >= "200"
		c.send(message, c.sipp)
	}
}

func (c *carrier) passOut(call *carried, message, method string, isResponse bool) {
	if method == "INVITE" && !isResponse {
		message = strings.Replace(message, "\r\nCSeq:", "\r\nAllow: INVITE, ACK, CANCEL, BYE, INFO\r\nCSeq:", 1)
		call.invite = message
	}
	call.over = call.over || method == "BYE" || method == "CANCEL"
	if !isResponse {
		call.server = c.servers.choose(call.server)
	}
	c.send(message, call.server)
}

func (c *carrier) tryElsewhere(call *carried) {
	for range 64 {
		time.Sleep(500 * time.Millisecond)
		c.mu.Lock()
		wanted := call.sentAway && !call.settled && !call.over
		if wanted {
			call.server = c.servers.choose(netip.AddrPort{})
			c.send(call.invite, call.server)
		}
		if c.mu.Unlock(); !wanted {
			return
		}
	}
}
