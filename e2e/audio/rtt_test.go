package audio

import (
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func TestRealTimeTextInTheBrowser(t *testing.T) {
	site := suite.StartForBrowser(t, rig.Options{})
	console := suite.SignIn(t, site, "taker1", 1)
	for _, spec := range []sim.CallSpec{{From: suite.Sam, Text: true}, {From: suite.Dana, Text: true, NoAudio: true}, {From: suite.Lee}} {
		caller, printed := site.Place(spec), &suite.Paper{}
		caller.OnText(printed.Print)
		console.Press("F1")
		testkit.Eventually(t, "the answer", caller.IsAnswered)
		if !spec.Text {
			caller.OpenText()
		}
		console.Sees("#call", spec.From[7:]+" N Orchard")
		console.Sees("#text-head", "real-time text")
		caller.SendText("¡Ayuda! <b>fuegx\bo</b> 🔥")
		console.Sees("#text-log", "¡Ayuda! <b>fuego</b> 🔥")
		console.Press("Shift+F7")
		console.Type("Dónx\bde")
		printed.Shows(t, "Dónx\bde")
		console.Sees("#text-log", "Dónde")
		console.Press("F7")
		printed.Shows(t, "911 WHAT IS YOUR EMERGENCY Q GA ")
		console.Press("F10")
		console.Sees("#call", "Ended")
	}
}
