//go:build unix

package media

import (
	"net"
	"net/netip"
	"syscall"
)

// datagramSender returns a function, for one goroutine at a time, that drops a packet where
// conn.Write would wait. A peer that has stopped answering ARP fills the socket's buffer, and
// waiting for it would stop the mixer and with it every call.
func datagramSender(conn *net.UDPConn) (func([]byte, netip.AddrPort), error) {
	raw, err := conn.SyscallConn()
	if err != nil {
		return nil, err
	}
	var (
		packet  []byte
		current netip.AddrPort
		target  syscall.Sockaddr
	)
	attempt := func(fd uintptr) bool {
		_ = syscall.Sendto(int(fd), packet, 0, target)
		return true
	}
	return func(data []byte, to netip.AddrPort) {
		if to != current {
			current, target = to, sockaddr(to)
		}
		packet = data
		_ = raw.Write(attempt) // fails only once closed
	}, nil
}

func sockaddr(to netip.AddrPort) syscall.Sockaddr {
	if to.Addr().Is4() {
		return &syscall.SockaddrInet4{Addr: to.Addr().As4(), Port: int(to.Port())}
	}
	return &syscall.SockaddrInet6{Addr: to.Addr().As16(), Port: int(to.Port())}
}
