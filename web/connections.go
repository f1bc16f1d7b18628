package web

import (
	"net"
	"net/http"
	"net/netip"
	"sync"

	"github.com/answerpoint/answerpoint/web/site"
)

const (
	maxConnectionsEach = 256
	// Once there are crowdedAt connections, an address may have only maxConnectionsCrowded.
	crowdedAt, maxConnectionsCrowded = 2048, 8
	maxConnections                   = 8192
)

// connectionLimits keep strangers from using up the memory and descriptors that calls need.
// A WebSocket, which only someone signed in can open, no longer counts.
type connectionLimits struct {
	mu        sync.Mutex
	open      map[net.Conn]netip.Addr
	byAddress map[netip.Addr]int
}

func newConnectionLimits() *connectionLimits {
	return &connectionLimits{open: map[net.Conn]netip.Addr{}, byAddress: map[netip.Addr]int{}}
}

func (c *connectionLimits) track(conn net.Conn, state http.ConnState) {
	switch state {
	case http.StateNew:
		if !c.admit(conn) {
			_ = conn.Close()
		}
	case http.StateClosed, http.StateHijacked:
		c.release(conn)
	}
}

func (c *connectionLimits) admit(conn net.Conn) bool {
	from := site.AddressIn(conn.RemoteAddr().String())
	c.mu.Lock()
	defer c.mu.Unlock()
	if its, all := c.byAddress[from], len(c.open); its >= maxConnectionsEach || all >= crowdedAt && its >= maxConnectionsCrowded || all >= maxConnections {
		return false
	}
	c.open[conn] = from
	c.byAddress[from]++
	return true
}

func (c *connectionLimits) release(conn net.Conn) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if from, counted := c.open[conn]; counted {
		delete(c.open, conn)
		if c.byAddress[from]--; c.byAddress[from] == 0 {
			delete(c.byAddress, from)
		}
	}
}
