package main

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// The targets for the worst gap: at a desk phone after a kill and after a freeze, and for all else.
const killTarget, freezeTarget, failoverTarget = 500 * time.Millisecond, 1200 * time.Millisecond, 3 * time.Second

type failover struct {
	Rounds int `help:"How many times to cause each fault (default 10, or 2 with --quick)."`
}

func (f failover) Run(b *bench) error {
	if f.Rounds <= 0 {
		f.Rounds = map[bool]int{false: 10, true: 2}[b.quick]
	}
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		return err
	}
	c := rig.StartCluster(b, b.program, nil, rig.Options{Phones: true})
	first := c.Call("8025550142")
	c.Seat("taker1", 1).Answer(first.Name)
	desk := c.Dialed("1")
	console := rig.OpenBrowser(b, chromium, nil).SignIn(c.URL, "taker2", rig.Password, 2)
	second := c.Call("8025550129")
	console.Press("F1")
	ears := []*rig.Silence{first.ListenFor(desk.Hertz), desk.ListenFor(first.Hertz), second.ListenFor(rig.MicrophoneHertz)}

	random, active := rand.New(rand.NewPCG(b.seed, 0)), c.East
	var figures []string
	for _, fault := range []struct {
		name   string
		signal syscall.Signal
		target time.Duration
	}{{"kill", syscall.SIGKILL, killTarget}, {"freeze", syscall.SIGSTOP, freezeTarget}, {"hand-over", syscall.SIGTERM, failoverTarget}} {
		var phone, browser []time.Duration
		for range f.Rounds {
			time.Sleep(time.Duration(random.Int64N(int64(500 * time.Millisecond))))
			active.Signal(fault.signal)
			c.AwaitActive(c.Other(active))
			phone, browser = append(phone, max(ears[0].Longest(b), ears[1].Longest(b))), append(browser, ears[2].Longest(b))
			if fault.signal == syscall.SIGSTOP {
				active.Signal(syscall.SIGCONT)
			} else {
				testkit.Eventually(b, "the server to stop", active.Exited)
				active.Start()
			}
			active = c.AwaitWhole()
		}
		figures = append(figures, fmt.Sprintf("%s %s by desk phone and %s by browser", fault.name, judgeGaps(b, fault.name, phone, fault.target), judgeGaps(b, fault.name, browser, failoverTarget)))
	}
	var others []time.Duration
	for round := range 2 * f.Rounds {
		node := []*rig.Node{c.Other(active), c.Witness}[round%2]
		node.Kill()
		gap := max(ears[0].Longest(b), ears[1].Longest(b))
		node.Start()
		c.AwaitWhole()
		others = append(others, max(gap, ears[0].Longest(b), ears[1].Longest(b)))
	}
	figures = append(figures, "kill and return of the standby or witness "+judgeGaps(b, "loss of another member", others, failoverTarget)+" by desk phone")
	figures = append(figures, stalls(c, active, f.Rounds))
	if first.IsEnded() || second.IsEnded() {
		b.miss("a call was dropped")
	}
	b.figure = fmt.Sprintf("gap in the audio, median of %d: %s", f.Rounds, strings.Join(figures, "; "))
	return nil
}

// stalls counts the takeovers that follow a stall of the active server, as on a busy machine.
func stalls(c *rig.Cluster, active *rig.Node, rounds int) string {
	var counts []string
	for _, length := range []time.Duration{600 * time.Millisecond, 800 * time.Millisecond, time.Second} {
		moved := 0
		for range rounds {
			active.Signal(syscall.SIGSTOP)
			time.Sleep(length)
			active.Signal(syscall.SIGCONT)
			time.Sleep(time.Second)
			if now := c.AwaitWhole(); now != active {
				active, moved = now, moved+1
			}
		}
		counts = append(counts, fmt.Sprintf("%d of %d at %v", moved, rounds, length))
	}
	return "takeovers after a stall " + strings.Join(counts, ", ")
}

func judgeGaps(b *bench, fault string, gaps []time.Duration, target time.Duration) string {
	slices.Sort(gaps)
	worst := slices.Max(gaps)
	if worst > target {
		b.miss("after a %s the gap was %v; the target is %v", fault, worst.Round(time.Millisecond), target)
	}
	return fmt.Sprintf("%d ms (worst %d)", gaps[len(gaps)/2].Milliseconds(), worst.Milliseconds())
}
