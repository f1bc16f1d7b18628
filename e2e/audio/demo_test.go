package audio

import (
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestTheDemoAsANewcomerUsesIt(t *testing.T) {
	console := suite.OpenBrowser(t, nil)
	demo, url := rig.ServeDemo(t, suite.Program)
	for _, want := range []string{url, "taker1", "supervisor", "admin", "password millbrook"} {
		if !strings.Contains(demo.Output(), want) {
			t.Errorf("the demo did not print %s", want)
		}
	}
	console.Open(url)
	console.Screenshot("sign-in")
	console.SignIn(url, "taker1", "millbrook", 1)
	takeAVoiceCallAndATTYCall(console)
	training := console.NewTab()
	training.Open(url + "/training")
	place := func(scenario string) { training.Click(`[data-do="call"][data-what="`+scenario+`"]`, "") }

	place("hang-up")
	for _, c := range [][2]string{
		{"residence", "418 N Orchard Hill Rd"}, {"flashing", "Flashing ANI"}, {"wireless", "Wireless Phase II"}, {"no-record", "No record"},
		{"ani-failure", "ANI failed"}, {"location", "61 Depot St"}, {"inband", "418 N Orchard Hill Rd"},
	} {
		if c[0] == "residence" {
			console.Sees("#abandoned", "22 Mill St")
		}
		place(c[0])
		console.Press("F1")
		console.Sees("#status", "On a call")
		console.Sees("#call", c[1])
		console.Screenshot("demo-" + c[0])
		console.Press("F10")
		console.Sees("#call", "Ended")
	}

	training.Click("#be-caller", "")
	place("sip")
	console.Press("F1")
	testkit.Eventually(t, "the second tab's voice", func() bool { return console.Hears(rig.MicrophoneHertz) })
	console.Press("Alt+R")
	console.Sees("#parties", "Millbrook Fire 2\nconnected")
	console.Press("F10")

	training.Click("#town button", "Break ALI link B")
	console.Sees("#equipment", "ALI B down")
	place("wireless")
	place("flashing")
	place("admin")
	console.Sees("#ringing", "Admin line", "Wireless", "Ferry Ln")
	training.Screenshot("training")
	console.Screenshot("demo-small")
	console.Resize(1920, 1080)
	console.Screenshot("demo")
	console.Resize(3840, 2010)
	console.Until("a 4K screen to be used", "parseFloat(getComputedStyle("+rig.Select("#call .address")+").fontSize) > 50 && "+rig.Select("#map")+".clientHeight > 900")
	console.Screenshot("demo-4k")
}

// takeAVoiceCallAndATTYCall needs no second window.
func takeAVoiceCallAndATTYCall(console *rig.Browser) {
	console.Resize(1366, 641)
	console.Click("#sound-check button", "Done")
	console.Click("header button", "Place a call")
	console.Click("#practice button", "Wireless")
	console.Press("F1")
	console.Sees("#status", "On a call")
	console.Press("Ctrl+P")
	console.Type("route 12 & sugar")
	console.Click("#place-matches button", "Sugarbush")
	console.Shows("#call", "Sugarbush", "Caller says")
	console.Type("Two cars, one on its side\r")
	console.Shows("#notes", "Two cars, one on its side")
	console.Screenshot("demo-voice")
	console.Press("F10")
	console.Sees("#call", "Ended")

	console.Press("Ctrl+Shift+D")
	console.Strike("3")
	console.Press("F1")
	console.Sees("#text-log", "PLS HELP GA")
	console.Type("what is your name q ga ")
	console.Shows("#text-log", "SAM LINDQVIST GA")
	console.Screenshot("demo-tty")
	console.Press("F10")
	console.Sees("#call", "Ended")
}
