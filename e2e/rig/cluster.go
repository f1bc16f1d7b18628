package rig

import (
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// Cluster is a site with two call servers and a witness. The Site's URL and SIP are those of the server that it last Used.
type Cluster struct {
	*Site
	East, West, Witness *Node
	CAD                 *sim.CAD

	admin *Seat
}

// Node is a member of a cluster.
type Node struct {
	*Process
	Name, URL       string
	SIP             netip.AddrPort
	Config, DataDir string

	site      *Site
	network   *Network
	host      int
	namespace string
	unimpair  func()
	refusing  bool
}

// StartCluster sets a cluster up as its manual says, and waits until it is whole.
// Without a network, its nodes are on loopback.
func StartCluster(t T, program string, network *Network, options Options) *Cluster {
	t.Helper()
	here := netip.MustParseAddr("127.0.0.1")
	if network != nil {
		here = network.address(CallsCable, 0)
	}
	s := newSite(t, program, options, sim.ExchangeOptions{Host: here, Center: netip.PrefixFrom(here, 24)})
	c := &Cluster{Site: s}
	var err error
	c.CAD, err = sim.NewCAD()
	Must(t, err)
	t.Cleanup(c.CAD.Close)

	options.Extra += fmt.Sprintf("[[cad]]\nlink = %q\n%s", c.CAD.Link(), map[bool]string{true: "position_digits = 3\n"}[strings.Contains(options.Extra, "number = 100\n")])
	relayed := []string{`peers = ["127.0.0.1"]`, fmt.Sprintf("peers = [%q]", here)}
	for _, link := range []string{s.ALI.Links()[0], s.ALI.Links()[1], c.CAD.Link()} {
		relayed = append(relayed, `"`+link+`"`, `"`+relay(t, here, link)+`"`)
	}
	for index, node := range []**Node{&c.East, &c.West, &c.Witness} {
		*node = &Node{Name: []string{"east", "west", "witness"}[index], site: s, network: network, host: index + 1}
		(*node).configure(options, strings.NewReplacer(relayed...))
	}
	c.form()
	return c
}

func (c *Cluster) form() {
	addUsers(c.t, c.East.DataDir)
	printed := strings.Fields(c.East.Must("cluster", "init"))
	c.East.Start()
	c.Use(c.AwaitActive(c.East))
	for _, node := range []*Node{c.West, c.Witness} {
		node.Must("cluster", "join", printed[len(printed)-1])
		node.Start()
	}
	c.admin = c.Seat("admin", 0)
	c.AwaitWhole()
}

// relay lets other namespaces reach a link that listens on loopback.
func relay(t T, at netip.Addr, link string) string {
	listener, err := net.Listen("tcp", netip.AddrPortFrom(at, 0).String())
	Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			far, err := net.Dial("tcp", strings.TrimPrefix(link, "tcp://"))
			if err != nil {
				_ = near.Close()
				continue
			}
			for _, ends := range [][2]net.Conn{{near, far}, {far, near}} {
				go func() { _, _ = io.Copy(ends[0], ends[1]); _ = ends[0].Close() }()
			}
		}
	}()
	return "tcp://" + listener.Addr().String()
}

func (n *Node) configure(options Options, relayed *strings.Replacer) {
	t, dir := n.site.t, n.site.t.TempDir()
	forCalls, forCluster, scheme, security := netip.MustParseAddr("127.0.0.1"), netip.MustParseAddr("127.0.0.1"), "http://", ""
	if n.network != nil {
		n.namespace = n.network.addHost(n.host)
		forCalls, forCluster = n.network.address(CallsCable, n.host), n.network.address(ClusterCable, n.host)
		scheme, security = "https://", fmt.Sprintf(", certificate = %q, key = %[1]q", testkit.WriteCertificate(t, dir, time.Now().AddDate(1, 0, 0)))
	}
	at := func(host netip.Addr) netip.AddrPort { return netip.AddrPortFrom(host, uint16(FreePort(t))) }
	pages := at(forCalls).String()
	n.URL, n.SIP, n.Config, n.DataDir = scheme+pages, at(forCalls), filepath.Join(dir, n.Name+".toml"), filepath.Join(dir, "data")
	options.Extra += fmt.Sprintf("[cluster]\nname = %q\nlisten = %q\nwitness = %t\n", n.Name, at(forCluster), n.Name == "witness")
	text := (&Site{URL: pages, SIP: n.SIP, DataDir: n.DataDir, ALI: n.site.ALI, t: t, exchange: n.site.exchange}).configuration(options)
	text = strings.NewReplacer(
		`"`+pages+`"`, `"`+pages+`"`+security,
		"media = {", fmt.Sprintf(`media = {address = %q, rtp_ports = "%d-%d", `, forCalls, 17000+n.host*3000, 19999+n.host*3000),
	).Replace(relayed.Replace(text))
	Must(t, os.WriteFile(n.Config, []byte(text), 0o600))
}

// Start runs the node's server, and does not wait for it.
func (n *Node) Start() {
	n.site.t.Helper()
	command := []string{n.site.program, "serve", "--config", n.Config}
	if n.refusing {
		command = append([]string{"prlimit", "--fsize=0:"}, command...)
	}
	n.Process = Spawn(n.site.t, within(n.namespace, command[0], command[1:]...))
}

// RefuseWrites makes each write of the node's server to a file fail, or work again. It outlasts a restart.
func (n *Node) RefuseWrites(refuse bool) {
	n.site.t.Helper()
	n.refusing = refuse
	// The program may only just have been started under a limit of its own, which must not come after this one.
	testkit.Eventually(n.site.t, "the server to begin", func() bool { return n.Exited() || n.Output() != "" })
	_, err := Run("", "prlimit", "--pid", fmt.Sprint(n.Process.Process.Pid), map[bool]string{true: "--fsize=0:", false: "--fsize=unlimited:"}[refuse])
	if !n.Exited() {
		Must(n.site.t, err)
	}
}

// Command runs one of the server's commands on the node.
func (n *Node) Command(input string, args ...string) (string, error) {
	command := within(n.namespace, n.site.program, append(args, "--config", n.Config)...)
	return Run(input, command.Path, command.Args[1:]...)
}

// Must is Command for one that has to succeed.
func (n *Node) Must(args ...string) string {
	n.site.t.Helper()
	output, err := n.Command("", args...)
	Must(n.site.t, err)
	return output
}

// Signal sends the node's server a signal.
func (n *Node) Signal(signal os.Signal) { Must(n.site.t, n.Process.Process.Signal(signal)) }

// get gives up quickly, since the node may be frozen or cut off.
func (n *Node) get(path, token string, into any) bool {
	request, _ := http.NewRequest(http.MethodGet, n.URL+path, nil) // the address is of our own making
	request.Header.Set("Authorization", "Bearer "+token)
	reply, err := (&http.Client{Timeout: time.Second}).Do(request)
	if err != nil {
		return false
	}
	defer reply.Body.Close()
	return reply.StatusCode == http.StatusOK && json.NewDecoder(reply.Body).Decode(into) == nil
}

// IsActive reports whether the node says that it is taking calls.
func (n *Node) IsActive() bool {
	var claim struct{ Active bool }
	return n.get("/cluster/claim", "", &claim) && claim.Active
}

// TakesCallsWhenAsked asks as a console that has lost its server does, for a time or until the node is active.
func (n *Node) TakesCallsWhenAsked(length time.Duration) bool {
	var claim struct{ Active bool }
	for began := time.Now(); !claim.Active && time.Since(began) < length; time.Sleep(50 * time.Millisecond) {
		n.get("/cluster/claim?lost", "", &claim)
	}
	return claim.Active
}

// Other is the call server that a node is not.
func (c *Cluster) Other(node *Node) *Node {
	if node == c.East {
		return c.West
	}
	return c.East
}

// Use sends the site's new calls and sign-ins to a node, and the given seats too.
func (c *Cluster) Use(node *Node, seats ...*Seat) {
	c.URL, c.SIP = node.URL, node.SIP
	for _, seat := range seats {
		seat.URL = node.URL
	}
}

// AwaitActive waits for a node to take calls.
func (c *Cluster) AwaitActive(node *Node) *Node {
	c.t.Helper()
	testkit.Eventually(c.t, node.Name+" to be active", node.IsActive)
	return node
}

// AwaitWhole waits until there is one active server with a quorum, a standby and a witness, and gives the active one.
func (c *Cluster) AwaitWhole() (active *Node) {
	c.t.Helper()
	type member struct{ Name, Role string }
	var state struct {
		Quorum  bool
		Members []member
	}
	whole := false
	c.t.Cleanup(func() {
		if !whole {
			c.t.Logf("the cluster was %+v", state)
		}
	})
	testkit.Eventually(c.t, "the cluster to be whole", func() bool {
		time.Sleep(50 * time.Millisecond) // each try costs the servers a TLS request
		if active = c.East; !active.IsActive() {
			active = c.West
		}
		return active.IsActive() && active.get("/api/v1/cluster", c.admin.Token, &state) && state.Quorum &&
			slices.Contains(state.Members, member{c.Other(active).Name, "standby"}) && slices.Contains(state.Members, member{"witness", "witness"})
	})
	whole = true
	return active
}
