package rig

import (
	"fmt"
	"net/netip"
	"os/exec"
	"strings"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// Network gives each node of a cluster a network namespace, with one cable to a switch for calls and
// consoles and another to a switch for the cluster. The switches are made in this process's
// namespace, which must be a throwaway one. The nodes' namespaces have no names, and end with their test.
type Network struct {
	t      T
	number int
}

// The cables of a node.
const (
	CallsCable   = 1
	ClusterCable = 2
)

// NewNetwork makes the switches. Networks that run side by side need different numbers, below 256.
func NewNetwork(t T, number int) *Network {
	t.Helper()
	n := &Network{t, number}
	for _, cable := range []int{CallsCable, ClusterCable} {
		name := n.port(cable, 0)
		n.ip("", "link add name "+name+" type bridge", fmt.Sprintf("address add %s/24 dev %s", n.address(cable, 0), name), "link set "+name+" up")
	}
	return n
}

// address is a host's. Host 0 is this process.
func (n *Network) address(cable, host int) netip.Addr {
	return netip.AddrFrom4([4]byte{10, byte(cable), byte(n.number), byte(host + 1)})
}

func (n *Network) port(cable, host int) string {
	return fmt.Sprintf("n%dc%dh%d", n.number, cable, host)
}

// ip runs commands in a namespace, or in our own if it is "".
func (n *Network) ip(namespace string, commands ...string) {
	n.t.Helper()
	command := within(namespace, "ip", "-batch", "-")
	command.Stdin = strings.NewReader(strings.Join(commands, "\n") + "\n")
	if output, err := command.CombinedOutput(); err != nil {
		n.t.Fatalf("ip %q: %v: %s", commands, err, output)
	}
}

func within(namespace, program string, args ...string) *exec.Cmd {
	if namespace == "" {
		return exec.Command(program, args...)
	}
	return exec.Command("nsenter", append([]string{"--net=" + namespace, program}, args...)...)
}

// addHost gives the path of the host's namespace.
func (n *Network) addHost(host int) string {
	n.t.Helper()
	command := exec.Command("unshare", "--net", "sh", "-c", "echo made; exec cat")
	_, err := command.StdinPipe() // it ends when this process does, however that ends
	Must(n.t, err)
	holder := Spawn(n.t, command)
	testkit.Eventually(n.t, "a network namespace", func() bool { return strings.Contains(holder.Output(), "made") })
	namespace := fmt.Sprintf("/proc/%d/ns/net", holder.Process.Pid)
	for _, cable := range []int{CallsCable, ClusterCable} {
		n.ip("", fmt.Sprintf("link add name %s type veth peer name eth%d netns %d", n.port(cable, host), cable, holder.Process.Pid),
			"link set "+n.port(cable, host)+" up master "+n.port(cable, 0))
		n.ip(namespace, "link set lo up", fmt.Sprintf("address add %s/24 dev eth%d", n.address(cable, host), cable), fmt.Sprintf("link set eth%d up", cable))
	}
	return namespace
}

// Cut makes the switches drop a node's packets. The node sees no change in its own links.
func (n *Node) Cut(cables ...int) {
	for _, cable := range cables {
		n.network.ip("", "link set "+n.network.port(cable, n.host)+" nomaster")
	}
}

// Mend undoes Cut and Impair.
func (n *Node) Mend() {
	if n.unimpair != nil {
		n.unimpair()
		n.unimpair = nil
	}
	for _, cable := range []int{CallsCable, ClusterCable} {
		n.network.ip("", "link set "+n.network.port(cable, n.host)+" master "+n.network.port(cable, 0))
	}
}
