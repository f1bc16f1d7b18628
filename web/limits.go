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

	// maxUnderWay bounds their open requests and WebSockets together.
	maxUnderWay = 200

	maxConnectionsEach = 256
	// Once there are crowdedAt connections, an address may have only maxConnectionsCrowded.
	crowdedAt, maxConnectionsCrowded = 2048, 8
	maxConnections                   = 8192
)

const (
	errTooManyChanges auth.TooFast = "Too many actions at once. Wait a moment."
	errTooManyOpen    auth.TooFast = "Too many pages or requests are open at once. Close some."
)

// clientLimits keep one runaway client from filling the memory, the call loop and the journal.
type clientLimits struct {
	mu      sync.Mutex
	byActor map[calls.Actor]*allowance
}

type allowance struct {
	changes  *rate.Limiter
	underWay chan struct{}
}

func (c *clientLimits) of(actor calls.Actor) *allowance {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byActor == nil {
		c.byActor = map[calls.Actor]*allowance{}
	}
	if c.byActor[actor] == nil {
		c.byActor[actor] = &allowance{rate.NewLimiter(changeRate, changeBurst), make(chan struct{}, maxUnderWay)}
	}
	return c.byActor[actor]
}

func (c *clientLimits) allowChange(actor calls.Actor) error {
	if !c.of(actor).changes.Allow() {
		return errTooManyChanges
	}
	return nil
}

// begin counts a request until done is called.
func (c *clientLimits) begin(actor calls.Actor) (done func(), err error) {
	underWay := c.of(actor).underWay
	select {
	case underWay <- struct{}{}:
		return func() { <-underWay }, nil
	default:
		return nil, errTooManyOpen
	}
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
