package media

import (
	"fmt"
	"net/netip"
	"slices"
	"sync"

	"github.com/answerpoint/answerpoint/internal/media/udp"
)

// Ports hands out RTP sockets on one address.
type Ports struct {
	addr        netip.Addr
	first, last int
	sweeper     sweeper

	mu   sync.Mutex
	free []uint16 // longest rested first, so that an old call's packets do not reach a new one
}

// NewPorts uses the even ports from first to last, and the odd ones for RTCP. If first is 0 the system chooses.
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
// control is the port after it, or nil: a call that cannot hear RTCP is better than none.
func (p *Ports) bind(wanted int) (conn, control *udp.Socket, err error) {
	if conn = p.reclaim(wanted); conn == nil && p.first == 0 {
		return p.bindAny()
	}
	if conn == nil {
		if conn, err = p.bindNext(); err != nil {
			return nil, nil, err
		}
	}
	return conn, p.bindAfter(conn), nil
}

func (p *Ports) bindAfter(conn *udp.Socket) *udp.Socket {
	if port := conn.Port(); port%2 == 0 && (p.first == 0 || port < p.last) {
		control, _ := p.listen(uint16(port + 1))
		return control
	}
	return nil
}

func (p *Ports) bindNext() (*udp.Socket, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	var err error
	for range len(p.free) {
		port := p.free[0]
		p.free = p.free[1:]
		var conn *udp.Socket
		if conn, err = p.listen(port); err == nil {
			return conn, nil
		}
		p.free = append(p.free, port)
	}
	if err != nil {
		return nil, fmt.Errorf("no RTP port from %d to %d can be opened: %w", p.first, p.last, err)
	}
	return nil, fmt.Errorf("every RTP port from %d to %d is in use", p.first, p.last)
}

func (p *Ports) reclaim(port int) *udp.Socket {
	p.mu.Lock()
	defer p.mu.Unlock()
	index := slices.Index(p.free, uint16(port))
	if port == 0 || p.first != 0 && index < 0 {
		return nil
	}
	conn, err := p.listen(uint16(port))
	if err == nil && index >= 0 {
		p.free = slices.Delete(p.free, index, index+1)
	}
	return conn
}

// bindAny asks again for an even port with a free one after it, since some peers round an odd one down. At worst an odd
// port is better than no call.
func (p *Ports) bindAny() (conn, control *udp.Socket, err error) {
	for triesLeft := 32; ; triesLeft-- {
		if conn, err = p.listen(0); err != nil {
			return nil, nil, fmt.Errorf("opening an RTP port: %w", err)
		}
		if control = p.bindAfter(conn); control != nil || triesLeft == 0 {
			return conn, control, nil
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

func (p *Ports) listen(port uint16) (*udp.Socket, error) {
	return udp.Listen(netip.AddrPortFrom(p.addr, port), 0)
}
