package e2e

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/answerpoint/answerpoint/internal/rig"
	"github.com/answerpoint/answerpoint/internal/testkit"
)

// strike presses a key that is on no button. Its modifiers are 1 for Alt and 2 for Ctrl.
func strike(t *testing.T, b *rig.Browser, code string, modifiers int64) {
	t.Helper()
	key := input.DispatchKeyEventParams{Key: strings.TrimPrefix(code, "Key"), Code: code, Modifiers: modifiers}
	for _, key.Type = range []input.DispatchKeyEventType{input.DispatchKeyEventTypeRawKeyDown, input.DispatchKeyEventTypeKeyUp} {
		_, err := chromedp.Call(b.Context, input.DispatchKeyEvent, key)
		rig.Must(t, err)
	}
}

func TestRemappedKeysFollowThePersonAndWorkWhileTyping(t *testing.T) {
	site := start(t, rig.Options{})
	console := signIn(t, site, "taker1", 1)
	form := console.NewTab()
	form.Open(site.URL + "/keys")
	remap := func(name, code string, modifiers int64) {
		form.Fill("[name="+name+"]", "")
		strike(t, form, code, modifiers)
	}
	remap("hold", "F1", 0)
	form.Type("\r")
	form.Sees("#problem-hold", "F1 is also the key for “Answer")
	form.Until("the focus on the fault", `document.readyState === "complete" && document.activeElement.name === "hold"`)
	form.Screenshot("keys-refused")
	remap("hold", "KeyJ", 2)
	remap("type", "F2", 0)
	form.Type("\r")
	form.Sees("main", "Saved")
	form.Do(chromedp.Navigate("about:blank"))

	console.Sees("#keys", "Hold\nCtrl+J")
	caller := site.Call(dana)
	console.Press("F1")
	testkit.Eventually(t, "the answer", caller.IsAnswered)
	console.Sees("#status", "On a call")
	console.Press("F2")
	console.Type("1?")
	console.Until("the typing", rig.Select("#typing")+`.value === "1?" && !`+rig.Select("#key-list:popover-open"))
	console.Until("a watch for stolen keys", `(window.stolen = [], addEventListener("keydown", (e) => e.defaultPrevented && stolen.push(e.code)), true)`)
	for _, code := range strings.Fields("KeyA KeyC KeyV KeyX KeyY KeyZ Backspace Delete ArrowLeft ArrowRight Home End KeyJ") {
		strike(t, console, code, 2)
	}
	console.Sees("#held", "Held by 01")
	if stolen := rig.Evaluate[string](console, "stolen.join()"); stolen != "KeyJ" {
		t.Errorf("the console took Ctrl with %s", stolen)
	}

	site.Restart()
	if html := page(t, site.Seat("taker2", 2), "/"); strings.Contains(html, "Ctrl+J") {
		t.Error("a colleague has the key too")
	}
	pageShows(t, site.Seat("taker1", 3), "/", "Ctrl+J")
	if status, _ := site.Seat("super", 9).Try(http.MethodGet, "/keys", nil); status != http.StatusOK {
		t.Errorf("a supervisor's keys: %d", status)
	}
}

func TestGoingBackToVoiceEndsACarrierThatNobodyAnswered(t *testing.T) {
	const carrierHertz = 2225
	c := converse(t, rig.Options{})
	c.seat.Do("tty-protocol", c.call, rig.Body{"protocol": "ascii"})
	testkit.Eventually(t, "the carrier", func() bool { return c.caller.Hears(carrierHertz) })
	c.seat.Do("tty-mode", c.call, rig.Body{"mode": "voice"})
	testkit.Eventually(t, "voice alone", func() bool { return c.caller.Lacks(carrierHertz) && c.caller.Hears(c.taker.Hertz) })
}
