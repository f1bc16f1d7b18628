package media

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"sync"
)

// Ports hands out RTP sockets on one address.
type Ports struct {
	addr        netip.Addr
	first, last int

	mu   sync.Mutex
	free []uint16 // longest rested first, so that an old call's packets do not reach a new one
}

// NewPorts uses the even ports from first to last. If first is 0 the system chooses.
func NewPorts(addr netip.Addr, first, last int) *Ports {
	p := &Ports{addr: addr.Unmap(), first: first, last: last}
	for port := first + first%2; first > 0 && port <= min(last, 65535); port += 2 {
		p.free = append(p.free, uint16(port))
	}
	return p
}

// Addr is the address to advertise.
func (p *Ports) Addr() netip.Addr { return p.addr }

// bind opens the wanted port if there is one and it is free, and otherwise another.
func (p *Ports) bind(wanted int) (*net.UDPConn, error) {
	if conn := p.reclaim(wanted); conn != nil {
		return conn, nil
	}
	if p.first == 0 {
		return p.bindAny()
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	var err error
	for range len(p.free) {
		port := p.free[0]
		p.free = p.free[1:]
		var conn *net.UDPConn
		if conn, err = listenUDP(p.addr, port); err == nil {
			return conn, nil
		}
		p.free = append(p.free, port)
	}
	if err != nil {
		return nil, fmt.Errorf("no RTP port from %d to %d can be opened: %w", p.first, p.last, err)
	}
	return nil, fmt.Errorf("every RTP port from %d to %d is in use", p.first, p.last)
}

func (p *Ports) reclaim(port int) *net.UDPConn {
	p.mu.Lock()
	defer p.mu.Unlock()
	index := slices.Index(p.free, uint16(port))
	if port == 0 || p.first != 0 && index < 0 {
		return nil
	}
	conn, err := listenUDP(p.addr, uint16(port))
	if err == nil && index >= 0 {
		p.free = slices.Delete(p.free, index, index+1)
	}
	return conn
}

// bindAny asks again for an even port, since some peers round an odd one down. At worst an odd
// port is better than no call.
func (p *Ports) bindAny() (*net.UDPConn, error) {
	for triesLeft := 32; ; triesLeft-- {
		conn, err := listenUDP(p.addr, 0)
		if err != nil {
			return nil, fmt.Errorf("opening an RTP port: %w", err)
		}
		if portOf(conn)%2 == 0 || triesLeft == 0 {
			return conn, nil
		}
		conn.Close()
	}
}

func (p *Ports) rest(port int) {
	if p.first == 0 {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.free = append(p.free, uint16(port))
}

func listenUDP(addr netip.Addr, port uint16) (*net.UDPConn, error) {
	if !addr.IsValid() {
		return nil, errors.New("no media address is set")
	}
	network := "udp6"
	if addr.Is4() {
		network = "udp4"
	}
	return net.ListenUDP(network, net.UDPAddrFromAddrPort(netip.AddrPortFrom(addr, port)))
}

func portOf(conn *net.UDPConn) int { return int(conn.LocalAddr().(*net.UDPAddr).AddrPort().Port()) }
