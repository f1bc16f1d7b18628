package web

import (
	"net"
	"net/http"
	"net/netip"
	"sync"

	"golang.org/x/time/rate"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	// One user at one position may make this many changes a second, far more than fingers can.
	changeRate, changeBurst = 100, 500

	maxConnectionsEach = 256
	// Once there are crowdedAt connections, an address may have only maxConnectionsCrowded.
	crowdedAt, maxConnectionsCrowded = 2048, 8
	maxConnections                   = 8192
)

const errTooManyChanges auth.TooFast = "Too many actions at once. Wait a moment."

// changeLimits keep one runaway client from filling the call loop and the journal.
type changeLimits struct {
	mu      sync.Mutex
	byActor map[calls.Actor]*rate.Limiter
}

func (c *changeLimits) allow(actor calls.Actor) error {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byActor[actor] == nil {
		c.byActor[actor] = rate.NewLimiter(changeRate, changeBurst)
	}
	if !c.byActor[actor].Allow() {
		return errTooManyChanges
	}
	return nil
}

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
	from := addressIn(conn.RemoteAddr().String())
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

// addressIn drops the port of a connection's far end. No forwarding header is ever believed.
func addressIn(remote string) netip.Addr {
	address, _ := netip.ParseAddrPort(remote)
	return address.Addr().Unmap()
}
