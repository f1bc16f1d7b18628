package rig

import (
	"fmt"
	"math/rand/v2"
	"net"
	"sync/atomic"
)

// These ports lie below the RTP range and below those that the system hands
// out, so nothing takes one between its choosing and its use, or during a restart.
const firstPort, portCount = 10000, 10000

// stride leaves room for SIPp, which also takes the three ports after the one it is given.
const stride = 4

// portsTried starts at random, to keep clear of other test programs.
var portsTried = func() *atomic.Int64 {
	count := new(atomic.Int64)
	count.Store(stride * rand.Int64N(portCount/stride))
	return count
}()

// FreePort finds a port that is free for both UDP and TCP, and claims it until the test ends.
// The claim, which other test programs see even while the port itself is idle, is to listen on the last TCP port of its stride.
func FreePort(t T) int {
	for range portCount / stride {
		port := firstPort + int(portsTried.Add(stride)%portCount)
		claim, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port+stride-1))
		if err != nil {
			continue
		}
		if isFree(t, port) {
			t.Cleanup(func() { _ = claim.Close() })
			return port
		}
		Must(t, claim.Close())
	}
	t.Fatalf("no port is free")
	return 0
}

func isFree(t T, port int) bool {
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.1:", port))
	if err != nil {
		return false
	}
	socket, err := net.ListenPacket("udp", listener.Addr().String())
	Must(t, listener.Close())
	if err == nil {
		Must(t, socket.Close())
	}
	return err == nil
}
