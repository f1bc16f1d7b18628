package load

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"net"
	"net/http"
	"syscall"
	"time"
)

// arrival reads the time that SO_TIMESTAMP has the kernel put beside what is received.
func arrival(control []byte) (at time.Time, stamped bool) {
	if len(control) < syscall.CmsgLen(16) {
		return at, false
	}
	stamp := control[syscall.CmsgLen(0):]
	return time.Unix(int64(binary.NativeEndian.Uint64(stamp)), 1000*int64(binary.NativeEndian.Uint32(stamp[8:]))), true
}

// stampedConn knows when the last bytes that it read reached its socket. A hundred consoles in one
// process wait for each other to be read, which on computers of their own they would not.
type stampedConn struct {
	net.Conn
	raw     syscall.RawConn
	control [64]byte
	arrived time.Time
}

// client makes this its one connection.
func (c *stampedConn) client() *http.Client {
	dial := func(ctx context.Context, network, address string) (_ net.Conn, err error) {
		if c.Conn, err = new(net.Dialer).DialContext(ctx, network, address); err != nil {
			return nil, err
		}
		if c.raw, err = c.Conn.(*net.TCPConn).SyscallConn(); err != nil {
			return nil, err
		}
		closed := c.raw.Control(func(fd uintptr) { err = syscall.SetsockoptInt(int(fd), syscall.SOL_SOCKET, syscall.SO_TIMESTAMP, 1) })
		return c, errors.Join(closed, err)
	}
	return &http.Client{Transport: &http.Transport{DialContext: dial}}
}

func (c *stampedConn) Read(data []byte) (size int, err error) {
	var controlSize int
	closed := c.raw.Read(func(fd uintptr) bool {
		size, controlSize, _, _, err = syscall.Recvmsg(int(fd), data, c.control[:], 0)
		return !errors.Is(err, syscall.EAGAIN)
	})
	switch {
	case closed != nil:
		return 0, closed
	case err != nil:
		return 0, err
	case size == 0:
		return 0, io.EOF
	}
	var stamped bool
	if c.arrived, stamped = arrival(c.control[:controlSize]); !stamped {
		c.arrived = time.Now()
	}
	return size, nil
}
