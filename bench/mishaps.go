package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"syscall"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/disk"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// mishap is a fault of one part of a member. Two that strike one member at once are of different parts.
type mishap struct {
	name, part  string
	cause, mend func(*rig.Node)
}

// diskBytes is the size of each member's disk, which is in memory.
const diskBytes = 2 << 30

func mishaps(b *bench) [][]mishap {
	signal := func(s syscall.Signal) func(*rig.Node) { return func(n *rig.Node) { n.Signal(s) } }
	cut := func(name string, cables ...int) mishap {
		return mishap{name, "cables", func(n *rig.Node) { n.Cut(cables...) }, (*rig.Node).Mend}
	}
	impair := func(name string, how rig.Impairment) mishap {
		return mishap{name, "cables", func(n *rig.Node) { n.Impair(how) }, (*rig.Node).Mend}
	}
	restart := func(n *rig.Node) {
		testkit.Eventually(b, n.Name+" to stop", n.Exited)
		n.Start()
	}
	return [][]mishap{
		{{"kill", "process", func(n *rig.Node) { n.Kill() }, restart}},
		{{"freeze", "process", signal(syscall.SIGSTOP), signal(syscall.SIGCONT)}},
		{{"upgrade", "process", signal(syscall.SIGTERM), restart}},
		{cut("partition", rig.CallsCable, rig.ClusterCable), cut("split", rig.ClusterCable), cut("loss of trunks", rig.CallsCable)},
		{impair("deafness", rig.Impairment{Deaf: true}), impair("muteness", rig.Impairment{Mute: true})},
		{impair("slow link", rig.Impairment{Delay: 40 * time.Millisecond, BitsPerSecond: 10e6})},
		{{"full disk", "disk", func(n *rig.Node) { fill(b, filepath.Dir(n.DataDir)) }, func(n *rig.Node) { empty(b, filepath.Dir(n.DataDir)) }}},
		{{"failing writes", "disk", func(n *rig.Node) { n.RefuseWrites(true) }, func(n *rig.Node) { n.RefuseWrites(false) }}},
	}
}

// only keeps the mishaps that are named, or all if none is.
func only(kinds [][]mishap, names []string) ([][]mishap, error) {
	if len(names) == 0 {
		return kinds, nil
	}
	all, chosen := slices.Concat(kinds...), [][]mishap{}
	for _, name := range names {
		index := slices.IndexFunc(all, func(m mishap) bool { return m.name == name })
		if index < 0 {
			return nil, fmt.Errorf("no fault is named %q; there are %v", name, all)
		}
		chosen = append(chosen, all[index:index+1])
	}
	return chosen, nil
}

func (m mishap) String() string { return strconv.Quote(m.name) }

// blow is a mishap and the member that it strikes.
type blow struct {
	mishap
	node *rig.Node
	role string
}

func (b blow) String() string { return fmt.Sprintf("%s of %s (%s)", b.name, b.node.Name, b.role) }

// drawPair strikes the active server as often as the two others together.
func drawPair(random *rand.Rand, kinds [][]mishap, c *rig.Cluster, active *rig.Node) (pair [2]blow) {
	targets := []blow{{node: active, role: "active"}, {node: active, role: "active"}, {node: c.Other(active), role: "standby"}, {node: c.Witness, role: "witness"}}
	for pair[0].node == pair[1].node && pair[0].part == pair[1].part {
		for index := range pair {
			kind := kinds[random.IntN(len(kinds))]
			pair[index] = targets[random.IntN(len(targets))]
			pair[index].mishap = kind[random.IntN(len(kind))]
		}
	}
	return pair
}

// ownDisks gives each folder a file system of its own.
type ownDisks struct{ *bench }

func (o ownDisks) TempDir() string {
	dir := o.bench.TempDir()
	mount(o.bench, "-t", "tmpfs", "-o", fmt.Sprint("size=", diskBytes), "tmpfs", dir)
	o.Cleanup(func() { _, _ = rig.Run("", "umount", "--lazy", dir) }) // else it goes with the namespace
	return dir
}

func mount(b *bench, args ...string) {
	_, err := rig.Run("", "mount", args...)
	rig.Must(b, err)
}

// fill shrinks a disk to little more than it holds, and writes that full.
func fill(b *bench, dir string) {
	free, size, err := disk.Space(dir)
	rig.Must(b, err)
	const slack = 16 << 20
	mount(b, "-o", fmt.Sprint("remount,size=", size-free+slack), dir)
	_ = os.WriteFile(filepath.Join(dir, "filler"), make([]byte, 2*slack), 0o600) // it is meant to fail
}

func empty(b *bench, dir string) {
	mount(b, "-o", fmt.Sprint("remount,size=", diskBytes), dir)
	rig.Must(b, os.Remove(filepath.Join(dir, "filler")))
}
