package audio

import (
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func TestTransferMonitorAndBargeInTheBrowser(t *testing.T) {
	site := suite.StartForBrowser(t, rig.Options{Phones: true})
	console, caller := suite.SignIn(t, site, "taker1", 1), site.Call(suite.Dana)
	console.Press("F1")
	suite.Talking(t, console, caller)
	console.Press("F3")
	console.Type(rig.Busy + "\r")
	console.Sees("#call", "(802) 555-0198: busy")
	console.Press("F3")
	console.Type("802-555-0199\r")
	added := site.Dialed(suite.Agency)
	suite.Talking(t, console, added)
	site.Expect("the transfer", rig.Together(caller, added))
	console.Sees("#parties", "(802) 555-0199\nconnected")
	console.Press("Shift+F3")
	console.Type("7")
	suite.Keys(t, added, "7")
	console.Screenshot("transfer")
	console.Press("F4")
	testkit.Eventually(t, "the party to be dropped", added.IsEnded)

	// With the call taker muted, the only 1000 Hz left is the supervisor's.
	console.Press("F6")
	supervisor := suite.SignIn(t, site, "super", 9)
	supervisor.Click("#positions button", "taker1")
	supervisor.Screenshot("colleague-menu")
	supervisor.Click("#colleague button", "Monitor")
	supervisor.Sees("#call", "Monitoring 01", "142 N Orchard Hill Rd")
	testkit.Eventually(t, "a silent monitor", func() bool { return supervisor.Hears(caller.Hertz) && caller.Lacks(rig.MicrophoneHertz) })
	supervisor.Screenshot("monitor")
	if parties := console.Text("#parties"); strings.Contains(parties, "super") {
		t.Errorf("the call taker sees %q", parties)
	}
	supervisor.Press("Alt+B")
	suite.Talking(t, supervisor, caller)
	console.Sees("#parties", "09 super")

	console.Press("F10")
	supervisor.Open("about:blank")
	site.Expect("the desk phone to take over from the headset", rig.Together(caller, site.Dialed("9")))
}

func TestACDAnswersWithAZipToneAndAdminLinesRingDifferently(t *testing.T) {
	site := suite.StartForBrowser(t, rig.Options{Calls: "distribution = \"acd\"\nauto_answer = true\nwrap_up_seconds = 600"})
	console := suite.SignIn(t, site, "taker1", 1)
	console.Until("a watch for the zip tone", `setInterval(() => { window.zipped ||= speakerLevel(440) > -60 }, 20)`)
	caller := site.Call(suite.Dana)
	suite.Talking(t, console, caller)
	console.Until("the zip tone", "zipped")
	console.Press("F10")
	console.Sees("#status", "Wrap-up")

	site.Place(sim.CallSpec{From: suite.Lee, To: rig.AdminLine})
	console.Sees("#ringing", "Admin line")
	testkit.Eventually(t, "the admin ring", func() bool { return console.Hears(523) && console.Lacks(ringHertz) })
	site.Call(suite.Sam)
	console.Sees("#ringing .call-row", "(802) 555-0151")
	console.Press("Alt+Y")
	console.Sees("#call", "(802) 555-0151", "151 N Orchard Hill Rd")
	console.Sees("#status", "On a call")
}
