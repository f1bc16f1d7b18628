//go:build linux

package cluster

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// The tests with a browser have the machine to themselves, since Chromium's audio needs it.
func openBrowser(t *testing.T) *rig.Browser {
	t.Helper()
	needNamespaces(t)
	return suite.OpenBrowser(t, rig.Flags{
		"host-resolver-rules": "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE 10.*", "ignore-certificate-errors": true,
	})
}

func TestAConsoleMovesByItselfAndKeepsTalking(t *testing.T) {
	c := startAlone(t, rig.Options{})
	console := openBrowser(t).SignIn(c.URL, "super", rig.Password, 9)
	caller := c.Call(dana)
	console.Press("F1")
	ear := caller.ListenFor(rig.MicrophoneHertz)
	stillTalking := func(after string) {
		within(t, gapTarget, after, ear)
		testkit.Eventually(t, "the console to hear the caller", func() bool { return console.Hears(caller.Hertz) })
		console.Sees("#call", "142 N Orchard Hill Rd")
	}

	// In a split both servers go on, and only the console can tell the earlier of the later.
	split := fault{"split", func(n *rig.Node) { n.Cut(rig.ClusterCable) }, (*rig.Node).Mend}
	active := c.East
	for _, fault := range []fault{freeze, kill, partition, split} {
		fault.cause(active)
		c.AwaitActive(c.Other(active))
		stillTalking(fault.name + " of " + active.Name)
		testkit.Eventually(t, active.Name+" to give way", func() bool { return fault.name != split.name || !active.IsActive() })
		if fault.name == split.name {
			// A request that was on its way when the console moved must not make it take calls again.
			if active.TakesCallsWhenAsked(3 * time.Second) {
				t.Errorf("%s took calls again for a late request", active.Name)
			}
		}
		fault.mend(active)
		active = c.AwaitWhole()
	}
	console.Sees("header", "Standby")
	console.Screenshot("cluster-console")

	page := console.NewTab().ShowFocus()
	page.Open(c.East.URL + "/admin/cluster")
	page.Sees("#member-east", "active")
	page.Sees("#member-witness", "witness")
	page.Screenshot("cluster-page")
	page.Follow("button", "Switch over to west")
	page.FocusIsOn("Switched over")
	page.Sees("#member-west", "active")
	page.Sees("#member-east", "standby")
	stillTalking("a switch by hand")

	c.East.Kill()
	page.Sees("#stale", "out of date")
	console.Press("F10")
	testkit.Eventually(t, "the release", caller.IsEnded)
	console.Until("the idle console to load from the server that is left", fmt.Sprintf(`location.href === "%s/"`, c.West.URL))
	console.Until("the headset", rig.Select(`#cues[data-headset="on"]`))
	c.East.Start()
	accountFor(t, c, dana)
}

func TestANewcomerStopsTheDemosActiveServerAndKeepsTalking(t *testing.T) {
	console := openBrowser(t)
	demo, url := rig.ServeDemo(t, suite.Program, "--cluster")
	testkit.Eventually(t, "the demo to say what to try", func() bool { return strings.Contains(demo.Output(), "keep talking") })
	console.SignIn(url, "taker1", "millbrook", 1)
	training := console.NewTab()
	training.Open(url + "/training")
	training.Click("#be-caller", "")
	training.Click(`[data-do="call"][data-what="sip"]`, "")
	console.Press("F1")
	for _, servers := range [][2]string{{"east", "west"}, {"west", "east"}} {
		testkit.Eventually(t, "the caller's voice", func() bool { return console.Hears(rig.MicrophoneHertz) })
		training.Sees("#server-"+servers[1], "standby")
		training.Click("button", "Stop "+servers[0])
		training.Sees("#server-"+servers[1], "active")
		console.Sees("header", servers[0]+" is unreachable")
		training.Screenshot("cluster-training")
		testkit.Eventually(t, "the caller's voice again", func() bool { return console.Hears(rig.MicrophoneHertz) })
		training.Click("button", "Start "+servers[0])
		console.Until("the standby", `!document.querySelector("header").innerText.includes("Cluster member")`)
	}
	for _, drill := range [][3]string{{"Fail east's disk", "east", "west"}, {"Cut west's trunks", "west", "east"}} {
		training.Sees("#server-"+drill[2], "standby")
		training.Click("button", drill[0])
		training.Sees("#server-"+drill[2], "active")
		training.Screenshot("cluster-drill")
		training.Click("button", "Repair "+drill[1])
	}
	testkit.Eventually(t, "the caller's voice after the drills", func() bool { return console.Hears(rig.MicrophoneHertz) })
	console.Sees("#status", "On a call")
}
