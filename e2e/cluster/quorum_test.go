//go:build linux

package cluster

import (
	"bytes"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/store"
)

const noQuorum = "no quorum"

func addUser(node *rig.Node, name string) (string, error) {
	return node.Command(rig.Password+"\n", "user", "add", name, "--role", "calltaker")
}

func TestAServerWithNoQuorumKeepsItsCallsAndAnswersNewOnes(t *testing.T) {
	c := start(t)
	first, admin := c.Seat("taker1", 1), c.Seat("admin", 0)
	talk := converse(c, first, "1", dana)
	if output, err := addUser(c.West, "early"); err == nil || !strings.Contains(output, "only on the active server") {
		t.Errorf("a standby's accounts were changed: %s", output)
	}
	c.West.Kill()
	c.Witness.Kill()
	alarmed(t, first, noQuorum, true)

	second := c.Seat("taker2", 2)
	second.Do("release", converse(c, second, "2", lee).call, nil)
	if status, page := admin.Try(http.MethodPost, "/admin/tty-messages", nil); status != http.StatusConflict || !bytes.Contains(page, []byte("quorum")) {
		t.Errorf("a change of settings got %d", status)
	}
	if output, err := addUser(c.East, "early"); err == nil || !strings.Contains(output, "quorum") {
		t.Errorf("an account was added with no quorum: %s", output)
	}

	c.West.Start()
	c.Witness.Start()
	c.AwaitWhole()
	alarmed(t, first, noQuorum, false)
	within(t, inaudible, "losing the quorum and finding it", talk.ears...)
	_, err := addUser(c.East, "late")
	rig.Must(t, err)
	talk.caller.HangUp()
	accountFor(t, c, dana, lee)

	c.East.Kill()
	c.Use(c.AwaitActive(c.West), second)
	second.Calls() // a sign-in made with no quorum has reached the standby
	c.Seat("late", 3)
}

func TestBothSidesOfASplitTakeCallsAndTheirRecordsMerge(t *testing.T) {
	c := start(t)
	east, west := c.Seat("taker1", 1), c.Seat("taker2", 2)
	c.East.Cut(rig.ClusterCable)
	c.AwaitActive(c.West)
	alarmed(t, east, noQuorum, true)

	c.Call(dana)
	finished := east.Answer(dana)
	abandoned := c.Call(sam)
	east.Find(sam, rig.Located)
	abandoned.HangUp()
	east.Do("hold", finished, nil)
	east.Do("retrieve", finished, nil)
	talking := c.Call(lee)
	east.Find(lee, rig.Located)
	testkit.Eventually(t, "some of the call to be recorded", func() bool { return len(recorded(c.East, finished.ID)) > 0 })
	east.Do("release", finished, nil)
	east.Answer(lee)
	testkit.Eventually(t, "the answer", talking.IsAnswered)
	c.Use(c.West, west)
	other := converse(c, west, "2", ari)
	westDesk := other.desk
	west.Do("release", other.call, nil)

	c.East.Mend()
	if c.AwaitWhole() != c.West {
		t.Fatal("the side with no quorum prevailed")
	}
	moved := west.Find(lee, rig.InState("ringing"))
	if moved.RingReason != "Moved from server east" || !rig.Located(moved) {
		t.Errorf("the call that was still up came as %+v", moved)
	}
	west.Do("answer", moved, nil)
	testkit.Eventually(t, "the caller from the other side", func() bool { return talking.Hears(westDesk.Hertz) && westDesk.Hears(talking.Hertz) })
	west.Do("release", moved, nil)
	testkit.Eventually(t, "the release", talking.IsEnded)
	accountFor(t, c, dana, lee, sam, ari)

	var callbacks []rig.Call
	if west.Get("callbacks", &callbacks); len(callbacks) != 1 || callbacks[0].ANI != sam {
		t.Errorf("the callback list is %+v", callbacks)
	}
	if _, page := c.Seat("super", 0).Try(http.MethodGet, "/calls/"+finished.ID, nil); bytes.Count(page, []byte("taker1: Put on hold")) != 1 {
		t.Errorf("the merged call's timeline lacks its hold, or has it twice:\n%s", page)
	}
}

func TestACallThatRangOnBothSidesOfASplitIsKeptOnce(t *testing.T) {
	c := start(t)
	seat, g := c.Seat("taker1", 1), newGateway(t, c.East.SIP)
	c.East.Cut(rig.ClusterCable)
	c.Use(c.AwaitActive(c.West), seat)
	callers := []string{dana, "anonymous"}
	for _, from := range callers {
		g.request(c.East.SIP, "INVITE", from, "first", 183)
		g.request(c.West.SIP, "INVITE", from, "second", 183)
	}
	c.East.Mend()
	c.AwaitWhole()
	testkit.Eventually(t, "the merge", func() bool { _, _, settled := records(t, c.East); return settled })
	if live := seat.Calls(); len(live) != 2 {
		t.Fatalf("two callers ring as %+v", live)
	}
	for _, from := range callers {
		g.request(c.West.SIP, "CANCEL", from, "second", 487)
	}
	accountFor(t, c, dana, "0000000000")
}

func TestAStandbyLeftAloneTakesCallsForWhoeverComesToIt(t *testing.T) {
	c := start(t)
	seat := c.Seat("taker1", 1)
	talk := converse(c, seat, "1", dana)
	c.Witness.Kill()
	c.East.Kill()
	c.Use(c.West, seat)
	var callbacks []rig.Call
	testkit.Eventually(t, "the standby to serve", func() bool {
		status, _ := seat.Try(http.MethodGet, "/api/v1/calls", nil)
		return status == http.StatusOK
	})
	if seat.Get("callbacks", &callbacks); len(callbacks) != 1 || callbacks[0].ID != talk.call.ID {
		t.Errorf("the call that was cut off is not to be called back: %+v", callbacks)
	}
	alarmed(t, seat, noQuorum, true)
	talk.caller.HangUp()
	seat.Do("release", converse(c, seat, "1", lee).call, nil)

	c.Witness.Start()
	c.East.Start()
	c.AwaitWhole()
	accountFor(t, c, dana, lee)
}

func TestAServerThatHasLostItsDiskJoinsAgain(t *testing.T) {
	c := start(t)
	seat := c.Seat("taker1", 1)
	seat.Do("release", converse(c, seat, "1", dana).call, nil)
	if output, err := c.East.Command("", "cluster", "remove", "west"); err == nil || !strings.Contains(output, "still running") {
		t.Errorf("a running member was removed: %s", output)
	}
	c.West.Kill()
	rig.Must(t, os.RemoveAll(c.West.DataDir))
	alarmed(t, seat, "west is unreachable", true)
	c.Witness.Must("cluster", "remove", "west")
	alarmed(t, seat, "west is unreachable", false)

	token := strings.TrimSpace(c.Witness.Must("cluster", "token"))
	_, address, _ := strings.Cut(token, "@")
	for wrong, words := range map[string]string{"nonsense": "not a token", strings.Repeat("A", 26) + "@" + address: "not this cluster's"} {
		if output, err := c.West.Command("", "cluster", "join", wrong); err == nil || !strings.Contains(output, words) {
			t.Errorf("joining with %s: %s", wrong, output)
		}
	}
	_, err := c.West.Command(token+"\n", "cluster", "join", "-")
	rig.Must(t, err)
	c.West.Start()
	c.AwaitWhole()
	if status := strings.Join(strings.Fields(c.East.Must("cluster", "status")), " "); !strings.Contains(status, "west standby") {
		t.Errorf("the status is %s", status)
	}
	accountFor(t, c, dana)
}

func TestCallersLeftAloneForWantOfAQuorumAreTakenUpWhenItComes(t *testing.T) {
	c := start(t)
	seat, second := c.Seat("taker1", 1), c.Seat("taker2", 2)
	talk := converse(c, seat, "1", dana)
	c.Witness.Kill()
	c.East.Kill()
	c.Use(c.West, seat, second)
	testkit.Eventually(t, "the standby to serve", func() bool {
		status, _ := seat.Try(http.MethodGet, "/api/v1/calls", nil)
		return status == http.StatusOK
	})
	c.Call(lee)
	second.Find(lee, rig.Located)

	c.Witness.Start()
	talk.heard(t)
	second.Answer(lee)
}

func TestACallerWhoHungUpOnTheOtherSideOfASplitStopsRinging(t *testing.T) {
	c := start(t)
	seat, g := c.Seat("taker1", 1), newGateway(t, c.East.SIP)
	for _, from := range []string{dana, lee} {
		g.request(c.East.SIP, "INVITE", from, "first", 183)
		seat.Find(from, rig.Located)
	}
	db, err := store.OpenExisting(t.Context(), c.West.DataDir)
	rig.Must(t, err)
	defer db.Close()
	both := func(match func(calls.Event) bool) func() bool {
		return func() bool {
			entries, err := db.EntriesAfter(t.Context(), 0, 1000)
			return err == nil && len(slices.DeleteFunc(entries, func(e calls.Entry) bool { return !match(e.Event) })) == 2
		}
	}
	testkit.Eventually(t, "the standby to have both calls", both(func(event calls.Event) bool { return calls.EventName(event) == "ali_received" }))
	c.East.Cut(rig.ClusterCable)
	c.Use(c.AwaitActive(c.West), seat)
	g.request(c.East.SIP, "CANCEL", dana, "first", 487)
	// This one is only the trunk, moving on to its next server.
	g.request(c.East.SIP, "CANCEL", lee, "first", 487)
	g.request(c.West.SIP, "INVITE", lee, "second", 183)

	c.East.Mend()
	c.AwaitWhole()
	testkit.Eventually(t, "both endings to be merged", both(func(event calls.Event) bool {
		merged, _ := event.(calls.Merged)
		return merged.Event == "ended"
	}))
	if live := seat.Calls(); len(live) != 1 || live[0].ANI != lee {
		t.Fatalf("one caller rings as %+v", live)
	}
}

func TestCallsThatARestartedServerDrewBackWithoutAQuorumAreReclaimed(t *testing.T) {
	c := start(t)
	talk := converse(c, c.Seat("taker1", 1), "1", dana)
	c.East.Cut(rig.ClusterCable)
	c.AwaitActive(c.West)
	talk.heard(t)
	c.East.Kill()
	c.East.Start()
	c.AwaitActive(c.East)
	talk.heard(t)

	c.East.Mend()
	if c.AwaitWhole() != c.West {
		t.Fatal("the side with no quorum prevailed")
	}
	talk.heard(t)
}
