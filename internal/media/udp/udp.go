// Package udp is a socket that never waits. The audio clock reads it when it wants the sound, so no
// packet wakes a goroutine, and a packet that has reached the machine is never late for its frame.
package udp

import (
	"errors"
	"net/netip"
	"time"
)

// MaxPacket is the longest packet that is received whole.
const MaxPacket = 1500

// Packet is one that has arrived. Its data is good only until the function that was given it returns.
type Packet struct {
	Data    []byte
	From    netip.AddrPort
	Arrived time.Time
}

// Listen opens a socket. With port 0 the system chooses. A bufferBytes of 0 keeps the system's
// sizes, and the system may allow less than is asked.
func Listen(addr netip.AddrPort, bufferBytes int) (*Socket, error) {
	if !addr.Addr().IsValid() {
		return nil, errors.New("no media address is set")
	}
	return listen(addr, bufferBytes)
}

// Port is the socket's own.
func (s *Socket) Port() int { return s.port }
