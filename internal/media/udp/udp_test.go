package udp

import (
	"fmt"
	"net/netip"
	"slices"
	"testing"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func open(t *testing.T, host string) (*Socket, netip.AddrPort) {
	addr := netip.MustParseAddr(host)
	socket, err := Listen(netip.AddrPortFrom(addr, 0), 0)
	if err != nil && addr.Is6() {
		t.Skip("this machine has no IPv6 loopback")
	} else if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(socket.Close)
	return socket, netip.AddrPortFrom(addr, uint16(socket.Port()))
}

func TestPacketsComeInOrderWithTheirSenderAndInBoundedHelpings(t *testing.T) {
	for _, host := range []string{"127.0.0.1", "::1"} {
		t.Run(host, func(t *testing.T) {
			sender, from := open(t, host)
			receiver, to := open(t, host)
			var want, got []string
			for n := range 50 {
				sender.Send(fmt.Append(nil, n), to)
				want = append(want, fmt.Sprint(n, " ", from))
			}
			testkit.Eventually(t, "every packet", func() bool {
				before := len(got)
				receiver.Collect(16, func(p Packet) { got = append(got, fmt.Sprint(string(p.Data), " ", p.From)) })
				if len(got)-before > 16 {
					t.Errorf("%d packets in one helping", len(got)-before)
				}
				return len(got) >= len(want)
			})
			if !slices.Equal(got, want) {
				t.Errorf("got %v", got)
			}
		})
	}
}

func TestAClosedSocketLeavesTheNextOneAlone(t *testing.T) {
	closed, _ := open(t, "127.0.0.1")
	closed.Close()
	next, to := open(t, "127.0.0.1")
	closed.Close()
	closed.Send([]byte("stale"), to)
	next.Send([]byte("fresh"), to)
	closed.Collect(8, func(Packet) { t.Error("a closed socket received") })
	var got string
	testkit.Eventually(t, "a packet", func() bool {
		next.Collect(8, func(p Packet) { got += string(p.Data) })
		return got != ""
	})
	if got != "fresh" {
		t.Errorf("got %q", got)
	}
}
