package audio

import (
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

const ringHertz = 880

func TestFirstCallInTheBrowser(t *testing.T) {
	site := suite.StartForBrowser(t, rig.Options{Kind: "cama-gateway"})
	first := suite.SignIn(t, site, "taker1", 1)
	first.Sees("#sound-check", "Sound check")
	first.Until("the microphone meter to move", rig.Select("#microphone-level")+".value > 0.3")
	first.Screenshot("sound-check")

	caller := site.Call("*55550142#")
	first.Sees("#ringing", "(603) 555-0142", "Residence", "142 N Orchard Hill Rd")
	first.Sees("#trunks", "01 ring")
	testkit.Eventually(t, "the console to ring", func() bool { return first.Hears(ringHertz) })
	testkit.Eventually(t, "ringback", func() bool { return caller.Hears(440) })
	if caller.IsAnswered() {
		t.Fatal("the call was answered before anyone pressed Answer")
	}

	first.Press("F1")
	suite.Talking(t, first, caller)
	first.Sees("#call", "(603) 555-0142", "Flashing ANI", "142 N Orchard Hill Rd", "Apt 3 Rear · Millbrook, VT", "Residence")
	first.Sees(".ali-grid", "(603) 555-0142 RESD", "N  ORCHARD HILL RD")
	first.Until("the ANI to flash at no more than 3 Hz",
		rig.Select("#ani")+`.getAnimations().some((a) => a.playState === "running" && a.effect.getTiming().duration >= 334)`)
	first.Until("a grid of 16 by 32", `(() => {
		const grid = `+rig.Select(".ali-grid")+`, style = getComputedStyle(grid), size = parseFloat(style.fontSize);
		return grid.clientWidth >= 32 * 0.6 * size && grid.clientHeight >= 16 * parseFloat(style.lineHeight) && grid.scrollHeight <= grid.clientHeight;
	})()`)
	first.Until("no page scroll", suite.FitsTheScreen)
	first.Screenshot("first-call")

	first.Press("F6")
	testkit.Eventually(t, "mute", func() bool { return caller.Lacks(rig.MicrophoneHertz) && first.Hears(caller.Hertz) })
	first.Press("F6")
	suite.Talking(t, first, caller)
	for range 5 {
		first.Press("Alt+-")
	}
	testkit.Eventually(t, "a lower volume", func() bool { return !first.Hears(caller.Hertz) && !first.Lacks(caller.Hertz) })

	first.Press("F2")
	testkit.Eventually(t, "hold to part them", func() bool { return caller.Lacks(rig.MicrophoneHertz) && first.Lacks(caller.Hertz) })
	second := suite.SignIn(t, site, "taker2", 2)
	second.Click("#held button", "Held by 01")
	suite.Talking(t, second, caller)
	second.Sees("#call", "(603) 555-0142", "Flashing ANI", "142 N Orchard Hill Rd")
	first.Sees("#positions", "02 taker2\nTalking")

	second.Press("F10")
	testkit.Eventually(t, "the caller to be released", caller.IsEnded)
	second.Open(site.URL + "/history")
	second.Sees("table", "(603) 555-0142", "01 taker1, 02 taker2", "Released by position 02")
	second.Screenshot("history")
	second.Click("table a", "")
	second.Sees("main", "Put on hold", "Taken off hold")
	second.Screenshot("call-page")
}

func TestTheAddressOutlastsTheCaller(t *testing.T) {
	site := suite.StartForBrowser(t, rig.Options{})
	console := suite.SignIn(t, site, "taker1", 1)
	caller := site.Call(suite.Dana)
	console.Press("F1")
	console.Sees("#call", "142 N Orchard Hill Rd")
	testkit.Eventually(t, "the answer", caller.IsAnswered)
	caller.HangUp()
	console.Sees("#call", "Ended", "142 N Orchard Hill Rd")

	next := site.Call(suite.Lee)
	console.Sees("#ringing", "129 N Orchard Hill Rd")
	console.Sees("#call", "(802) 555-0142", "142 N Orchard Hill Rd")
	next.HangUp()
	console.Sees("#abandoned", "(802) 555-0129", "129 N Orchard Hill Rd")
	console.Press("Alt+C")
	console.Sees("#call", "No call")

	console.Press("Alt+A")
	console.Sees("#call", "Abandoned", "129 N Orchard Hill Rd")
	console.Screenshot("abandoned")
	asked := len(site.ALI.Requests())
	console.Press("F9")
	testkit.Eventually(t, "a repeat request on trunk 97", func() bool {
		requests := site.ALI.Requests()
		return len(requests) > asked && requests[asked][12:14] == "97"
	})
	console.Press("F8")
	suite.Talking(t, console, site.Dialed(suite.Lee))
	console.Sees("#abandoned", "Claimed by 01")
	console.Press("Alt+X")
	console.Click("#outcomes button", "No emergency")
	console.Until("an empty abandoned list", "!"+rig.Select("#abandoned .call-row"))
}

func TestAHostileRecordStaysText(t *testing.T) {
	site := suite.StartForPages(t, rig.Options{Lookup: func(string) (sim.Subscriber, bool) {
		return sim.Subscriber{
			Class: "BUSN", Name: "<img src=x onerror=f()>", HouseNumber: "1", Street: "<b>MILL</b> ST", State: "VT", Community: "MILLBROOK",
			EMS: "\x1b[2J\x07" + strings.Repeat("WIDE ", 20) + "END" + strings.Repeat("\rMORE", 20) + "\rLAST LINE",
		}, true
	}})
	console := suite.SignIn(t, site, "taker1", 1)
	site.Call(suite.Dana)
	console.Press("F1")
	console.Sees(".ali-grid", "<img src=x onerror=f()>", "WIDE END", "LAST LINE")
	console.Until("no markup or control characters from the record",
		`!`+rig.Select("#call img, .ali-grid *, #call .address *")+` && !/[\x00-\x09\x0b-\x1f]/.test(`+rig.Select(".ali-grid")+`.textContent)`)
	console.Until("no page scroll", suite.FitsTheScreen)
	console.Screenshot("wide-record")
}

func TestBlockedSoundMeansNotReadyAndNoMicrophoneMeansListeningOnly(t *testing.T) {
	site := suite.StartForBrowser(t, rig.Options{})
	console := suite.OpenBrowser(t, rig.Flags{
		"autoplay-policy": "document-user-activation-required", "use-fake-ui-for-media-stream": false, "deny-permission-prompts": true,
	})
	// Typing a password is a gesture that allows sound, so this browser arrives already signed in.
	console.Open(site.URL + "/sign-in")
	console.Until("the cookie", `document.cookie = "answerpoint=`+site.Seat("taker1", 1).Token+`"`)
	console.Open(site.URL)
	console.Sees("#trouble", "NOT READY", "blocking sound")
	console.Sees("#status", "Not ready")
	console.Screenshot("sound-blocked")
	console.Click("#clock, #trouble", "NOT READY")
	console.Until("the banner to go", rig.Select("#trouble")+".hidden")

	console.Sees("#status", "Not ready: no microphone")
	console.Sees("#microphone-fault", "Listening only")
	caller := site.Call(suite.Dana)
	console.Press("F1")
	testkit.Eventually(t, "the caller to be heard", func() bool { return console.Hears(caller.Hertz) })
	// The prompt comes after seconds of the call, which is longer than a silent headset would last if it were dropped.
	caller.Use(nil, nil)
	quiet := site.Call(suite.Lee)
	quiet.Use(nil, nil)
	console.Press("F1")
	console.Sees("#text-head", "Silent call")
	if drops := strings.Count(suite.Journal(t, site), `"headset":false`); drops > 0 {
		t.Errorf("the listening headset dropped %d times", drops)
	}
}
