package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestTheDemoAsANewcomerUsesIt(t *testing.T) {
	console := openBrowser(t, nil)
	demo, url := rig.ServeDemo(t, program)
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

func TestTheDemoStaysOnLoopbackAndOutOfRealData(t *testing.T) {
	site := start(t, rig.Options{})
	if _, err := rig.Run("", program, "demo", "--listen", "127.0.0.1:0", "--data", site.DataDir); err == nil || !strings.Contains(err.Error(), "not the demo's") {
		t.Errorf("in a real center's folder: %v", err)
	}
	if _, err := rig.Run("", program, "demo", "--listen", ":0"); err == nil || !strings.Contains(err.Error(), "only on loopback") {
		t.Errorf("on every address: %v", err)
	}
	if status, _ := site.Seat("admin", 0).Try("GET", "/training", nil); status != 404 {
		t.Errorf("serve has a training page: %d", status)
	}
}

func TestTheTrainingPageShowsWhatCADReceived(t *testing.T) {
	apiLane.join(t)
	_, url := rig.ServeDemo(t, program)
	seat := &rig.Seat{URL: url, T: t}
	_, session := seat.Try(http.MethodPost, "/api/v1/session", rig.Body{"username": "taker1", "password": "millbrook", "position": 1})
	seat.Token = strings.Split(string(session), `"`)[3]
	place := func(scenario string) {
		if status, reply := seat.Try(http.MethodPost, "/training", rig.Body{"do": "call", "what": scenario}); status != http.StatusOK {
			t.Fatalf("%s: %d %s", scenario, status, reply)
		}
	}
	for _, s := range [][3]string{
		{"phase-1", "8025550175", "not the caller&#39;s"}, {"moving", "8025550174", "Position is"},
		{"call-center", "8025550155", "a call center agent is on the line"}, {"advisory", "8025550158", "Locked gate"},
	} {
		place(s[0])
		call := seat.Answer(s[1])
		pageShows(t, seat, "/", s[2])
		seat.Do("release", call, nil)
	}
	pageShows(t, seat, "/training", "Record for position 01", "NOVAK, ARI", "Erase position 01")
	place("crash")
	for witness := range 11 {
		north := seat.Find(fmt.Sprint("60355501", 10+witness), rig.Located).Location.Lat > 44.266
		if north != (witness < 10) {
			t.Errorf("caller %d is in the wrong place", witness)
		}
	}
}
