package e2e

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/rig"
	"github.com/answerpoint/answerpoint/internal/testkit"
)

// serveDemo starts the demo, and waits until it says how to use it.
func serveDemo(t *testing.T, flags ...string) (demo *rig.Process, url string) {
	t.Helper()
	address := fmt.Sprint("127.0.0.1:", rig.FreePort(t))
	command := exec.Command(program, append([]string{"demo", "--listen", address}, flags...)...)
	command.Env = append(command.Environ(), "TMPDIR="+t.TempDir())
	demo = rig.Spawn(t, command)
	testkit.Eventually(t, "the demo to start", func() bool { return strings.Contains(demo.Output(), "Sign in at the console") })
	return demo, "http://" + address
}

func TestTheDemoAsANewcomerUsesIt(t *testing.T) {
	console := openBrowser(t, nil)
	demo, url := serveDemo(t)
	for _, want := range []string{url, "taker1", "supervisor", "admin", "password millbrook"} {
		if !strings.Contains(demo.Output(), want) {
			t.Errorf("the demo did not print %s", want)
		}
	}
	console.Open(url)
	console.Screenshot("sign-in")
	console.SignIn(url, "taker1", "millbrook", 1)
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
	place("tty")
	console.Press("F1")
	console.Sees("#text-log", "PLS HELP GA")
	console.Press("Alt+3")
	console.Sees("#text-log", "SAM LINDQVIST GA")
	place("wireless")
	place("flashing")
	place("admin")
	console.Sees("#ringing", "Admin line", "Wireless", "Ferry Ln")
	training.Screenshot("training")
	console.Screenshot("demo-small")
	console.Resize(1920, 1080)
	console.Screenshot("demo")
}

func TestTheDemoStaysOnLoopbackAndOutOfRealData(t *testing.T) {
	site := start(t, rig.Options{})
	if _, err := rig.Run("", program, "demo", "--listen", "127.0.0.1:0", "--data", site.DataDir); err == nil || !strings.Contains(err.Error(), "not the demo's") {
		t.Errorf("in a real centre's folder: %v", err)
	}
	if _, err := rig.Run("", program, "demo", "--listen", ":0"); err == nil || !strings.Contains(err.Error(), "only on loopback") {
		t.Errorf("on every address: %v", err)
	}
	if status, _ := site.Seat("admin", 0).Try("GET", "/training", nil); status != 404 {
		t.Errorf("serve has a training page: %d", status)
	}
}
