package main

import (
	"context"
	"crypto/tls"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"syscall"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

const insideMark = "ANSWERPOINT_BENCH_NAMESPACE"

// rerunInside runs the benchmark again with a network and mounts of its own, and out of the terminal's reach: only it hears an interrupt.
func rerunInside(b *bench) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	flags := []string{"--net", "--mount", self}
	if os.Geteuid() != 0 {
		flags = slices.Insert(flags, 0, "--map-root-user")
	}
	inside := exec.CommandContext(b.interrupted, "unshare", append(flags, os.Args[1:]...)...)
	inside.Env, inside.Stdout, inside.Stderr = append(os.Environ(), insideMark+"=1"), os.Stdout, os.Stderr
	inside.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	inside.Cancel = func() error { return inside.Process.Signal(os.Interrupt) }
	if err := inside.Run(); inside.ProcessState == nil {
		return err
	}
	b.missed = !inside.ProcessState.Success()
	return nil
}

func (c chaos) runOnCluster(b *bench, chromium string) error {
	kinds, err := only(mishaps(b), c.Only)
	if err != nil {
		return err
	}
	if os.Getenv(insideMark) == "" {
		return rerunInside(b)
	}
	if _, err := rig.Run("", "ip", "link", "set", "lo", "up"); err != nil {
		return err
	}
	http.DefaultTransport.(*http.Transport).TLSClientConfig = &tls.Config{InsecureSkipVerify: true} //nolint:gosec // the rig has just made the certificates
	cluster := rig.StartCluster(ownDisks{b}, b.program, rig.NewNetwork(b, 1), rig.Options{Phones: true, Trunks: "1-90"})
	logs := keepLogs(b, c.Logs)
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	servers, host := watchServers(ctx, cluster), cluster.Exchange().Addr()
	standing := newStanding(b, cluster, chromium)
	for index, seat := range []*rig.Seat{cluster.Seat("taker3", 3), cluster.Seat("super", 9)} {
		go takeCalls(ctx, seat.Token, func() string { return servers.active().URL }, rand.New(rand.NewPCG(b.seed, uint64(index+1))))
	}
	// They send no sound, since SIPp would go on echoing ours for a caller who has gone.
	callers := []*sipp{
		startSIPp(b, newCarrier(b, host, servers).address(), "talk", talkers, 3), startSIPp(b, newCarrier(b, host, servers).address(), "quit", quitters, 1),
	}

	random, caused := rand.New(rand.NewPCG(b.seed, 0)), 0
	upTo := func(most time.Duration) { time.Sleep(time.Duration(random.Int64N(int64(most)))) }
	for active := cluster.East; caused < c.Faults && b.interrupted.Err() == nil; caused += 2 {
		pair := drawPair(random, kinds, cluster, active)
		b.Logf("%s faults %d and %d: %v, and %v", time.Now().Format(time.TimeOnly), caused+1, caused+2, pair[0], pair[1])
		logs(cluster)
		pair[0].cause(pair[0].node)
		upTo(1500 * time.Millisecond)
		pair[1].cause(pair[1].node)
		time.Sleep(time.Second)
		for _, index := range random.Perm(len(pair)) {
			upTo(2500 * time.Millisecond)
			pair[index].mend(pair[index].node)
		}
		active = cluster.AwaitWhole()
		standing.check(active, fmt.Sprint(pair[0], " and ", pair[1]))
	}

	logs(cluster)
	outcomes := map[string]string{}
	for _, caller := range callers {
		caller.stopDialing()
	}
	for _, caller := range callers {
		if caller.finish(outcomes, nil); c.Logs != "" {
			rig.Must(b, os.WriteFile(filepath.Join(c.Logs, caller.scenario+".log"), []byte(caller.messages()), 0o600))
		}
	}
	stop()
	active := cluster.AwaitWhole()
	accounted := audit(b, active.DataDir, outcomes, func() {
		awaitLevel(b, active.DataDir, cluster.Other(active).DataDir)
		cluster.Other(active).Kill()
		active.Kill()
	})
	b.figure = fmt.Sprintf("%d faults in pairs, seed %d: %d of %d calls accounted for; %s", caused, b.seed, accounted, len(outcomes), standing.verdict())
	return nil
}

// keepLogs gives a function that notes each member's present process. What they all print is saved at the end.
func keepLogs(b *bench, dir string) func(*rig.Cluster) {
	processes := map[string][]*rig.Process{}
	b.Cleanup(func() {
		for name, runs := range processes {
			var text []byte
			for _, run := range runs {
				text = append(text, run.Output()...)
			}
			if err := os.WriteFile(filepath.Join(dir, name+".log"), text, 0o600); err != nil {
				b.Logf("%v", err)
			}
		}
	})
	return func(c *rig.Cluster) {
		for _, node := range []*rig.Node{c.East, c.West, c.Witness} {
			if dir != "" && !slices.Contains(processes[node.Name], node.Process) {
				processes[node.Name] = append(processes[node.Name], node.Process)
			}
		}
	}
}
