package console

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestRemappedKeysFollowThePersonAndWorkWhileTyping(t *testing.T) {
	site := suite.StartForPages(t, rig.Options{})
	console := suite.SignIn(t, site, "taker1", 1)
	form := console.NewTab()
	form.Open(site.URL + "/keys")
	remap := func(name, chord string) {
		form.Fill("[name="+name+"]", "")
		form.Strike(chord)
	}
	remap("hold", "F1")
	form.Type("\r")
	form.Sees("#problem-hold", "F1 is also the key for “Answer")
	form.Until("the focus on the fault", `document.readyState === "complete" && document.activeElement.name === "hold"`)
	form.Screenshot("keys-refused")
	remap("hold", "Ctrl+Shift+G")
	remap("type", "F2")
	form.Submit("")
	form.Sees("#outcome.good", "Saved")
	form.Do(chromedp.Navigate("about:blank"))

	console.Sees("#keys", "Hold\nCtrl+Shift+G")
	caller := site.Call(suite.Dana)
	console.Press("F1")
	testkit.Eventually(t, "the answer", caller.IsAnswered)
	console.Sees("#status", "On a call")
	console.Press("F2")
	console.Type("1?")
	console.Until("the typing", rig.Select("#typing")+`.value === "1?" && !`+rig.Select("#key-list:popover-open"))
	console.Until("a watch for stolen keys", `(window.stolen = [], addEventListener("keydown", (e) => e.defaultPrevented && stolen.push(e.code)), true)`)
	for _, key := range strings.Fields("A C V X Y Z Backspace Delete ArrowLeft ArrowRight Home End Shift+G") {
		console.Strike("Ctrl+" + key)
	}
	console.Sees("#held", "Held by 01")
	if stolen := rig.Evaluate[string](console, "stolen.join()"); stolen != "KeyG" {
		t.Errorf("the console took Ctrl with %s", stolen)
	}

	site.Restart()
	if html := suite.Page(t, site.Seat("taker2", 2), "/"); strings.Contains(html, "Ctrl+Shift+G") {
		t.Error("a colleague has the key too")
	}
	suite.PageShows(t, site.Seat("taker1", 3), "/", "Ctrl+Shift+G")
	if status, _ := site.Seat("super", 9).Try(http.MethodGet, "/keys", nil); status != http.StatusOK {
		t.Errorf("a supervisor's keys: %d", status)
	}
}
