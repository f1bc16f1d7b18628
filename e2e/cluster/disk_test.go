//go:build linux

package cluster

import (
	"net/http"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// heard waits for sound both ways, however long the gap was.
func (c *conversation) heard(t *testing.T) {
	t.Helper()
	for _, ear := range c.ears {
		ear.Longest(t)
	}
}

// awaitAcquaintance waits until each member has heard from both the others.
func awaitAcquaintance(t *testing.T, c *rig.Cluster) {
	t.Helper()
	for _, node := range []*rig.Node{c.East, c.West, c.Witness} {
		testkit.Eventually(t, node.Name+" to know the others", func() bool {
			status := strings.Join(strings.Fields(node.Must("cluster", "status")), " ")
			return strings.Contains(status, "east active") && strings.Contains(status, "west standby") && strings.Contains(status, "witness witness")
		})
	}
}

func TestCallsHeldOnlyInMemoryMoveToASoundDisk(t *testing.T) {
	c := start(t)
	awaitAcquaintance(t, c)
	// While both disks fail, there is nowhere better for the calls to be.
	c.West.RefuseWrites(true)
	c.East.RefuseWrites(true)
	seat, supervisor := c.Seat("taker1", 1), c.Seat("super", 0)
	alarmed(t, seat, "On west: The disk is full or has failed", true)
	seat.Do("release", converse(c, seat, "1", lee).call, nil)
	talk := converse(c, c.Seat("taker2", 2), "2", dana)
	if status, reply := supervisor.Try(http.MethodPost, "/api/v1/cluster/switch", nil); status != http.StatusConflict {
		t.Errorf("a switch-over to a failed disk got %d %s", status, reply)
	}

	c.West.RefuseWrites(false)
	c.Use(c.AwaitActive(c.West), seat, supervisor)
	talk.heard(t)
	alarmed(t, seat, "On east: The disk is full or has failed", true)
	talk.caller.HangUp()
	seat.Until("the end", talk.call, rig.InState("ended"))
	testkit.Eventually(t, "the sound that east held to reach west's disk", func() bool {
		_, calls, _ := records(t, c.West)
		return len(calls) == 2 && len(recorded(c.West, string(calls[0].ID))) > 0 && len(recorded(c.West, string(calls[1].ID))) > 0
	})

	c.East.RefuseWrites(false)
	c.AwaitWhole()
	accountFor(t, c, dana, lee)
	if _, page := supervisor.Try(http.MethodGet, "/calls/"+talk.call.ID, nil); strings.Contains(string(page), "On server east") {
		t.Errorf("what was taken up from memory was merged a second time:\n%s", page)
	}
}

func TestCallsOutliveKillsWhileNoServerCanWrite(t *testing.T) {
	c := start(t)
	awaitAcquaintance(t, c)
	c.West.RefuseWrites(true)
	c.East.RefuseWrites(true)
	seat := c.Seat("taker1", 1)
	alarmed(t, seat, "On west: The disk is full or has failed", true)
	talk := converse(c, seat, "1", dana)

	c.East.Kill()
	c.Use(c.AwaitActive(c.West), seat)
	talk.heard(t)
	// It starts on its failed disk, and is still the server that was last made active.
	c.East.Start()
	c.Use(c.AwaitActive(c.East), seat)
	talk.heard(t)
	c.Call(lee)
	seat.Do("release", talk.call, nil)
	testkit.Eventually(t, "the release", talk.caller.IsEnded)
	seat.Do("release", seat.Answer(lee), nil)

	c.East.RefuseWrites(false)
	c.West.RefuseWrites(false)
	c.AwaitWhole()
	testkit.Eventually(t, "commands to be let into the database again", func() bool {
		_, err := c.East.Command("", "audit", "verify")
		return err == nil
	})
	accountFor(t, c, dana, lee)
}
