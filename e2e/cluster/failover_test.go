//go:build linux

package cluster

import (
	"bytes"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func TestCallsSurviveEachFaultOfTheActiveServerOverAndBack(t *testing.T) {
	t.Parallel()
	for _, fault := range faults {
		t.Run(fault.name, func(t *testing.T) {
			c := start(t)
			first, second := c.Seat("taker1", 1), c.Seat("taker2", 2)
			talk := converse(c, first, "1", dana)
			var otherDesk *rig.Party
			testkit.Eventually(t, "the standby to copy the recording as it grows", func() bool { return len(recorded(c.West, talk.call.ID)) > 0 })

			for index, active := range []*rig.Node{c.East, c.West} {
				waiting := c.Call([]string{lee, sam}[index])
				// Until the trunk has a response, the call is still its own to retry.
				testkit.Eventually(t, "ringback", func() bool { return waiting.Hears(440) })
				fault.cause(active)
				c.Use(c.AwaitActive(c.Other(active)), first, second)
				within(t, gapTarget, fault.name+" of "+active.Name, talk.ears...)

				if live := second.Calls(); len(live) != 2 {
					t.Fatalf("the live calls are %+v", live)
				}
				answered := second.Answer(waiting.Name)
				if otherDesk == nil {
					otherDesk = c.Dialed("2")
				}
				testkit.Eventually(t, "the caller who was ringing to be heard", func() bool { return waiting.Hears(otherDesk.Hertz) && otherDesk.Hears(waiting.Hertz) })
				testkit.Eventually(t, "CAD to get the address", func() bool {
					return slices.ContainsFunc(c.CAD.Messages(), func(m sim.CADMessage) bool { return strings.Contains(m.Body, waiting.Name[6:]) })
				})
				second.Do("release", answered, nil)
				testkit.Eventually(t, "the release to reach the caller", waiting.IsEnded)
				alarmed(t, first, active.Name+" is unreachable", true)

				fault.mend(active)
				if c.AwaitWhole() == active {
					t.Fatalf("%s took the calls back by itself", active.Name)
				}
				within(t, inaudible, "the return of "+active.Name, talk.ears...)
				alarmed(t, first, "unreachable", false)
			}

			c.Call(ari)
			second.Do("release", second.Answer(ari), nil) // its address came over the links that were taken over
			talk.caller.HangUp()
			if call := first.Until("the end", talk.call, rig.InState("ended")); call.Abandoned {
				t.Errorf("the call was not carried to its end: %+v", call)
			}
			accountFor(t, c, dana, lee, sam, ari)
		})
	}
}

func TestLosingTheStandbyOrTheWitnessIsInaudible(t *testing.T) {
	c := start(t)
	seat := c.Seat("taker1", 1)
	talk := converse(c, seat, "1", dana)
	for _, node := range []*rig.Node{c.West, c.Witness} {
		for _, fault := range faults {
			fault.cause(node)
			alarmed(t, seat, node.Name+" is unreachable", true)
			fault.mend(node)
			c.AwaitWhole()
			alarmed(t, seat, "unreachable", false)
		}
		within(t, inaudible, "each fault of "+node.Name, talk.ears...)
	}
	if strings.Contains(c.East.Output(), "no longer taking calls") {
		t.Error("the active server gave the calls up")
	}
	talk.caller.HangUp()
	accountFor(t, c, dana)
}

func TestARollingUpgradeAndASwitchByHandDropNoCall(t *testing.T) {
	c := start(t)
	seat, supervisor := c.Seat("taker1", 1), c.Seat("super", 0)
	talk := converse(c, seat, "1", dana)
	for _, node := range []*rig.Node{c.Witness, c.West, c.East} {
		node.Stop(t)
		if !node.ProcessState.Success() {
			t.Errorf("%s stopped with %v", node.Name, node.ProcessState)
		}
		node.Start()
		c.AwaitWhole()
	}
	within(t, gapTarget, "a rolling upgrade", talk.ears...)
	c.AwaitActive(c.West)

	// These go by way of the standby.
	if status, _ := seat.Try(http.MethodPost, "/api/v1/cluster/switch", nil); status != http.StatusForbidden {
		t.Errorf("a call taker's switch-over got %d", status)
	}
	supervisor.Post("cluster/switch", nil)
	c.AwaitActive(c.East)
	within(t, gapTarget, "a switch by hand", talk.ears...)
	if _, page := supervisor.Try(http.MethodGet, "/logs/audit", nil); !bytes.Contains(page, []byte("switch over from server west to east")) {
		t.Error("the switch-over is not in the audit trail")
	}

	c.West.Kill()
	if status, reply := supervisor.Try(http.MethodPost, "/api/v1/cluster/switch", nil); status != http.StatusConflict {
		t.Fatalf("a switch-over to a dead server got %d %s", status, reply)
	}
	within(t, inaudible, "a refused switch", talk.ears...)
	c.West.Start()
	talk.caller.HangUp()
	accountFor(t, c, dana)
}
