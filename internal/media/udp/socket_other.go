//go:build !linux

package udp

import (
	"bytes"
	"errors"
	"net"
	"net/netip"
	"time"
)

const (
	maxWaiting   = 1024 // packets
	sendPatience = 5 * time.Millisecond
)

// Socket is a UDP socket. Its methods may be called from any goroutine.
type Socket struct {
	port    int
	conn    *net.UDPConn
	waiting chan Packet
}

func listen(addr netip.AddrPort, bufferBytes int) (*Socket, error) {
	conn, err := net.ListenUDP("udp", net.UDPAddrFromAddrPort(addr))
	if err != nil {
		return nil, err
	}
	if bufferBytes > 0 {
		_, _ = conn.SetReadBuffer(bufferBytes), conn.SetWriteBuffer(bufferBytes)
	}
	s := &Socket{conn.LocalAddr().(*net.UDPAddr).Port, conn, make(chan Packet, maxWaiting)}
	go func() {
		var buffer [MaxPacket]byte
		for {
			size, from, err := conn.ReadFromUDPAddrPort(buffer[:])
			if errors.Is(err, net.ErrClosed) {
				return
			}
			if err == nil && len(s.waiting) < maxWaiting {
				s.waiting <- Packet{bytes.Clone(buffer[:size]), from, time.Now()}
			}
		}
	}()
	return s, nil
}

// Close frees the port. It may be called twice.
func (s *Socket) Close() { _ = s.conn.Close() }

// Send drops a packet that the socket cannot take promptly.
func (s *Socket) Send(data []byte, to netip.AddrPort) {
	_ = s.conn.SetWriteDeadline(time.Now().Add(sendPatience))
	_, _ = s.conn.WriteToUDPAddrPort(data, to)
}

// Collect hands over the packets that are waiting, up to the limit.
func (s *Socket) Collect(limit int, take func(Packet)) {
	for range limit {
		select {
		case packet := <-s.waiting:
			take(packet)
		default:
			return
		}
	}
}
