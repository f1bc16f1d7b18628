package rig

import (
	"errors"
	"net"
	"os"
	"sync"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// Impairment is what is wrong with a node's cable to the other members.
type Impairment struct {
	Delay         time.Duration // each way
	BitsPerSecond int64         // each way; 0 for no limit
	Deaf, Mute    bool          // what goes to the node is lost, or what comes from it
}

// queueTime is how much a slow cable holds before it drops frames.
const queueTime = 200 * time.Millisecond

// Impair carries a node's cluster cable through this process until Mend, since not every kernel can delay packets.
func (n *Node) Impair(how Impairment) {
	network, t := n.network, n.network.t
	t.Helper()
	n.Mend()
	near := network.port(ClusterCable, n.host)
	far := near + "x"
	network.ip("", "link add name "+far+" type veth peer name "+near+"y", "link set "+far+" up", "link set "+near+"y up master "+network.port(ClusterCable, 0))
	node, rest := tap(t, near), tap(t, far)
	var carrying sync.WaitGroup
	if !how.Mute {
		carrying.Go(func() { how.carry(node, rest) })
	}
	if !how.Deaf {
		carrying.Go(func() { how.carry(rest, node) })
	}
	n.Cut(ClusterCable)
	stop := func() { _, _ = node.Close(), rest.Close(); carrying.Wait() }
	t.Cleanup(stop)
	n.unimpair = func() { stop(); network.ip("", "link delete "+far) }
}

// tap reads the frames that come in on a link, and sends others out. Each has a header for the work that the kernel has put off.
func tap(t T, link string) *os.File {
	const everything = unix.ETH_P_ALL << 8 // in network order
	device, err := net.InterfaceByName(link)
	Must(t, err)
	socket, err := unix.Socket(unix.AF_PACKET, unix.SOCK_RAW|unix.SOCK_NONBLOCK|unix.SOCK_CLOEXEC, 0)
	Must(t, err)
	_ = unix.SetsockoptInt(socket, unix.SOL_SOCKET, unix.SO_RCVBUF, 4<<20) // a smaller one only drops more
	Must(t, errors.Join(
		unix.SetsockoptInt(socket, unix.SOL_PACKET, unix.PACKET_VNET_HDR, 1),
		unix.SetsockoptInt(socket, unix.SOL_PACKET, unix.PACKET_IGNORE_OUTGOING, 1),
		unix.Bind(socket, &unix.SockaddrLinklayer{Protocol: everything, Ifindex: device.Index}),
	))
	return os.NewFile(uintptr(socket), link)
}

func (how Impairment) carry(from, to *os.File) {
	type frame struct {
		data []byte
		due  time.Time
	}
	queue := make(chan frame, 1<<14)
	defer close(queue)
	go func() {
		for next := range queue {
			time.Sleep(time.Until(next.due))
			_, _ = to.Write(next.data) // cables lose frames
		}
	}()
	for buffer, free := make([]byte, 1<<17), time.Now(); ; {
		size, err := from.Read(buffer)
		if errors.Is(err, syscall.EINVAL) { // a frame that the header cannot describe
			continue
		}
		if err != nil {
			return
		}
		if time.Until(free) > queueTime {
			continue
		}
		if free = time.Now().Add(max(0, time.Until(free))); how.BitsPerSecond > 0 {
			free = free.Add(time.Duration(int64(size) * 8 * int64(time.Second) / how.BitsPerSecond))
		}
		queue <- frame{append([]byte(nil), buffer[:size]...), free.Add(how.Delay)}
	}
}
