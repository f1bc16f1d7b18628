//go:build !unix

package media

import (
	"net"
	"net/netip"
	"time"

	"github.com/answerpoint/answerpoint/internal/audio"
)

// datagramSender returns a function that drops a packet which the socket cannot take promptly.
func datagramSender(conn *net.UDPConn) (func([]byte, netip.AddrPort), error) {
	return func(data []byte, to netip.AddrPort) {
		_ = conn.SetWriteDeadline(time.Now().Add(audio.FramePeriod / 4))
		_, _ = conn.WriteToUDPAddrPort(data, to)
	}, nil
}
