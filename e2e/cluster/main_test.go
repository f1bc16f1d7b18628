//go:build linux

// Package cluster tests failover with real servers, each in a network namespace of its own.
package cluster

import (
	"bytes"
	"crypto/tls"
	"flag"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	dana, lee, sam, ari = suite.Dana, suite.Lee, suite.Sam, "8025550158"

	gapTarget = 3 * time.Second
	// inaudible is less than any takeover, and more than a busy machine's own hiccups. The benchmark gives the real figure.
	inaudible = 750 * time.Millisecond

	insideMark = "ANSWERPOINT_TEST_NAMESPACE"
)

var (
	whyNot   string
	networks atomic.Int32
)

// TestMain runs the tests again inside namespaces of their own, which take every link and process with them when they end.
func TestMain(m *testing.M) {
	flag.Parse()
	if testing.Short() {
		return
	}
	if os.Getenv(insideMark) != "" {
		runInside(m)
		return
	}
	for _, how := range []string{"--pid --kill-child --mount-proc", "", "--map-root-user --pid --kill-child --mount-proc", "--map-root-user"} {
		flags := append(strings.Fields(how), "--net")
		trial := "ip link add name a type bridge && ip link add name b type veth peer name c && nsenter --net=/proc/$$/ns/net true"
		if output, err := exec.Command("unshare", append(flags, "sh", "-c", trial)...).CombinedOutput(); err != nil {
			whyNot = fmt.Sprintf("network namespaces cannot be made here (they need unshare, nsenter and ip): %v: %s", err, output)
			continue
		}
		inside := exec.Command("unshare", append(flags, os.Args...)...)
		inside.Env, inside.Stdout, inside.Stderr = append(os.Environ(), insideMark+"=1"), os.Stdout, os.Stderr
		inside.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
		if inside.Run() != nil {
			os.Exit(1)
		}
		return
	}
	m.Run()
}

func runInside(m *testing.M) {
	// Each server has a certificate that the rig has just made.
	http.DefaultTransport.(*http.Transport).TLSClientConfig = &tls.Config{InsecureSkipVerify: true}
	if err := exec.Command("ip", "link", "set", "lo", "up").Run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	suite.Main(m, suite.Servers)
}

func needNamespaces(t *testing.T) {
	t.Helper()
	if whyNot != "" {
		t.Skip(whyNot)
	}
}

func startAlone(t *testing.T, options rig.Options) *rig.Cluster {
	t.Helper()
	needNamespaces(t)
	return rig.StartCluster(t, suite.Program, rig.NewNetwork(t, int(networks.Add(1))), options)
}

// start runs a cluster with desk phones, beside other tests.
func start(t *testing.T) *rig.Cluster {
	t.Helper()
	suite.APILane.Join(t)
	return startAlone(t, rig.Options{Phones: true})
}

type fault struct {
	name        string
	cause, mend func(*rig.Node)
}

var (
	kill      = fault{"kill", func(n *rig.Node) { n.Kill() }, (*rig.Node).Start}
	freeze    = fault{"freeze", func(n *rig.Node) { n.Signal(syscall.SIGSTOP) }, func(n *rig.Node) { n.Signal(syscall.SIGCONT) }}
	partition = fault{"partition", func(n *rig.Node) { n.Cut(rig.CallsCable, rig.ClusterCable) }, (*rig.Node).Mend}
	faults    = []fault{kill, freeze, partition}
)

// conversation is a caller talking to a desk phone.
type conversation struct {
	caller, desk *rig.Party
	call         rig.Call
	ears         []*rig.Silence
}

func converse(c *rig.Cluster, seat *rig.Seat, position, number string) *conversation {
	caller := c.Call(number)
	call := seat.Answer(number)
	desk := c.Dialed(position)
	return &conversation{caller, desk, call, []*rig.Silence{caller.ListenFor(desk.Hertz), desk.ListenFor(caller.Hertz)}}
}

// within waits for sound in each ear, and checks the longest gap since the last check.
func within(t *testing.T, limit time.Duration, what string, ears ...*rig.Silence) {
	t.Helper()
	var gap time.Duration
	for _, ear := range ears {
		gap = max(gap, ear.Longest(t))
	}
	t.Logf("%s: a gap of %d ms", what, gap.Milliseconds())
	if gap > limit {
		t.Errorf("%s: the gap in the audio was %v, and the limit is %v", what, gap, limit)
	}
}

func alarmed(t *testing.T, seat *rig.Seat, text string, wanted bool) {
	t.Helper()
	testkit.Eventually(t, fmt.Sprintf("the alarm %q to be %t", text, wanted), func() bool {
		_, alarms := seat.Try(http.MethodGet, "/api/v1/alarms", nil)
		return strings.Contains(string(alarms), text) == wanted
	})
}

// records reads a server's database. It gives each ended call's number, once for each ending in the journal.
func records(t *testing.T, node *rig.Node) (numbers []string, ended []*calls.Call, settled bool) {
	t.Helper()
	db, err := store.OpenExisting(t.Context(), node.DataDir)
	rig.Must(t, err)
	defer db.Close()
	_, err = db.Verify(t.Context())
	rig.Must(t, err)
	for ending, err := db.NextEnding(t.Context(), 0); err == nil; ending, err = db.NextEnding(t.Context(), ending.Seq) {
		call, err := db.Call(t.Context(), ending.Event.Subject().Call)
		rig.Must(t, err)
		numbers = append(numbers, call.Number)
	}
	ended, err = db.CallsBefore(t.Context(), time.Now(), 100)
	rig.Must(t, err)
	unmerged, err := db.Unmerged(t.Context(), 1)
	rig.Must(t, err)
	return slices.Sorted(slices.Values(numbers)), ended, len(unmerged) == 0 && len(ended) == len(numbers)
}

// accountFor waits until both servers have exactly one record and one ending of each call, an unbroken audit trail, and the same recordings.
func accountFor(t *testing.T, c *rig.Cluster, numbers ...string) {
	t.Helper()
	slices.Sort(numbers)
	var found []string
	var ended []*calls.Call
	defer func() { t.Logf("records of %v", found) }()
	testkit.Eventually(t, fmt.Sprint("one record each of ", numbers), func() bool {
		time.Sleep(100 * time.Millisecond) // reading a whole database is costly
		for _, node := range []*rig.Node{c.East, c.West} {
			var settled bool
			if found, ended, settled = records(t, node); !settled || !slices.Equal(found, numbers) {
				return false
			}
		}
		return true
	})
	for _, call := range ended {
		testkit.Eventually(t, "both servers to hold one recording of "+call.Number, func() bool {
			east := recorded(c.East, string(call.ID))
			return (len(east) > 0 || call.AnsweredAt.IsZero()) && bytes.Equal(east, recorded(c.West, string(call.ID)))
		})
	}
}

func recorded(node *rig.Node, id string) (sound []byte) {
	files, _ := filepath.Glob(filepath.Join(node.DataDir, "recordings", "*", id+".rec"))
	for _, file := range files {
		sound, _ = os.ReadFile(file) // it may be being replaced
	}
	return sound
}
