package udp

import (
	"encoding/binary"
	"fmt"
	"net/netip"
	"sync"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

const batchSize = 8

// Socket is a UDP socket. Its methods may be called from any goroutine.
type Socket struct {
	port int

	mu sync.RWMutex // keeps a closed descriptor's number, which another file may get, from being used
	fd int          // negative once closed
}

// listen keeps the socket from Go's poller, which would wake for every packet.
func listen(addr netip.AddrPort, bufferBytes int) (*Socket, error) {
	family, name := unix.AF_INET6, unix.Sockaddr(&unix.SockaddrInet6{Addr: addr.Addr().As16(), Port: int(addr.Port())})
	if addr.Addr().Is4() {
		family, name = unix.AF_INET, &unix.SockaddrInet4{Addr: addr.Addr().As4(), Port: int(addr.Port())}
	}
	fd, err := unix.Socket(family, unix.SOCK_DGRAM|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, 0)
	if err == nil {
		err = unix.Bind(fd, name)
	}
	if err == nil {
		name, err = unix.Getsockname(fd)
	}
	s := &Socket{fd: fd}
	if err != nil {
		s.Close()
		return nil, fmt.Errorf("listening on UDP %s: %w", addr, err)
	}
	switch name := name.(type) {
	case *unix.SockaddrInet4:
		s.port = name.Port
	case *unix.SockaddrInet6:
		s.port = name.Port
	}
	_ = unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_TIMESTAMPNS, 1) // without stamps, a packet arrives when it is read
	if bufferBytes > 0 {
		_, _ = unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_RCVBUF, bufferBytes), unix.SetsockoptInt(fd, unix.SOL_SOCKET, unix.SO_SNDBUF, bufferBytes)
	}
	return s, nil
}

// Close frees the port. It may be called twice.
func (s *Socket) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.fd >= 0 {
		_ = unix.Close(s.fd) // nothing waits to be written
		s.fd = -1
	}
}

// Send drops a packet that the socket cannot take at once. A peer that has stopped answering
// ARP fills the socket's buffer, and waiting for it would stop every call.
func (s *Socket) Send(data []byte, to netip.AddrPort) {
	var name socketName
	size := name.set(to)
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.fd >= 0 {
		//nolint:gosec // the pointers are used only for the call
		_, _, _ = unix.RawSyscall6(unix.SYS_SENDTO, uintptr(s.fd), uintptr(unsafe.Pointer(unsafe.SliceData(data))), uintptr(len(data)), 0, uintptr(unsafe.Pointer(&name)), size)
	}
}

// Collect hands over the packets that are waiting, stopping soon after the limit.
func (s *Socket) Collect(limit int, take func(Packet)) {
	b := batches.Get().(*batch)
	defer batches.Put(b)
	for count := batchSize; count == batchSize && limit > 0; limit -= count {
		if count = s.receive(b); count == 0 {
			return
		}
		now := time.Now()
		for index := range count {
			take(b.packet(index, now))
		}
	}
}

func (s *Socket) receive(b *batch) int {
	for index := range b.headers {
		header := &b.headers[index].Msghdr
		header.Namelen = unix.SizeofSockaddrInet6
		header.SetControllen(int(unsafe.Sizeof(stamp{})))
	}
	s.mu.RLock()
	defer s.mu.RUnlock()
	if s.fd < 0 {
		return 0
	}
	//nolint:gosec // the pointer is used only for the call
	count, _, failure := unix.RawSyscall6(unix.SYS_RECVMMSG, uintptr(s.fd), uintptr(unsafe.Pointer(&b.headers)), batchSize, unix.MSG_DONTWAIT, 0, 0)
	if failure != 0 {
		return 0
	}
	return int(count)
}

// batch is the memory that recvmmsg(2) fills.
type batch struct {
	headers [batchSize]struct {
		unix.Msghdr
		length uint32
	}
	vectors [batchSize]unix.Iovec
	names   [batchSize]socketName
	stamps  [batchSize]stamp
	data    [batchSize][MaxPacket]byte
}

type stamp struct {
	_  unix.Cmsghdr
	at unix.Timespec
}

var batches = sync.Pool{New: func() any {
	b := new(batch)
	for index := range b.headers {
		b.vectors[index] = unix.Iovec{Base: &b.data[index][0], Len: MaxPacket}
		//nolint:gosec // the kernel wants the stamp's address as bytes
		b.headers[index].Msghdr = unix.Msghdr{Name: &b.names[index][0], Iov: &b.vectors[index], Iovlen: 1, Control: (*byte)(unsafe.Pointer(&b.stamps[index]))}
	}
	return b
}}

func (b *batch) packet(index int, now time.Time) Packet {
	header := &b.headers[index]
	packet := Packet{b.data[index][:header.length], b.names[index].get(), now}
	if header.Controllen > 0 {
		packet.Arrived = arrival(b.stamps[index].at.Nano(), now)
	}
	return packet
}

// arrival moves the kernel's stamp, which is on the wall clock, to the monotonic one. If the wall
// clock has stepped, the packet counts as new.
func arrival(stampNanos int64, now time.Time) time.Time {
	if age := time.Duration(now.UnixNano() - stampNanos); age > 0 && age < time.Second {
		return now.Add(-age)
	}
	return now
}

// socketName is a sockaddr_in or a sockaddr_in6.
type socketName [unix.SizeofSockaddrInet6]byte

func (n *socketName) set(addr netip.AddrPort) (size uintptr) {
	binary.BigEndian.PutUint16(n[2:], addr.Port())
	if addr.Addr().Is4() {
		binary.NativeEndian.PutUint16(n[:], unix.AF_INET)
		*(*[4]byte)(n[4:]) = addr.Addr().As4()
		return unix.SizeofSockaddrInet4
	}
	binary.NativeEndian.PutUint16(n[:], unix.AF_INET6)
	*(*[16]byte)(n[8:]) = addr.Addr().As16()
	return unix.SizeofSockaddrInet6
}

func (n *socketName) get() netip.AddrPort {
	addr := netip.AddrFrom16([16]byte(n[8:]))
	if binary.NativeEndian.Uint16(n[:]) == unix.AF_INET {
		addr = netip.AddrFrom4([4]byte(n[4:]))
	}
	return netip.AddrPortFrom(addr, binary.BigEndian.Uint16(n[2:]))
}
