package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// train presses a button of the training page.
func (i inspector) train(do, what string) {
	i.t.Helper()
	reply, err := http.Post(i.url+"/training", "application/json", strings.NewReader(fmt.Sprintf(`{"do":%q,"what":%q}`, do, what)))
	rig.Must(i.t, err)
	if reply.Body.Close(); reply.StatusCode >= 300 {
		i.t.Fatalf("%s %s: %s", do, what, reply.Status)
	}
}

// console checks a state of the console, which must fit the window.
func (i inspector) console(name string) {
	i.t.Helper()
	i.check("console-" + name)
	cut := rig.Evaluate[string](i.Browser, `[...document.querySelectorAll("html, #console > header, .who, #call .caller, #telephone, #queues, #text, #parties ul, #selective span")]
		.filter((e) => e.scrollHeight > e.clientHeight + 1 || e.scrollWidth > e.clientWidth + 1).map((e) => e.tagName + " " + e.innerText.slice(0, 30)).join()`)
	if cut != "" {
		i.t.Errorf("%s does not fit: %s", name, cut)
	}
}

func (i inspector) sheet(chord, id string) {
	i.t.Helper()
	i.Press(chord)
	i.Until(id+" to open", rig.Select("#"+id+":popover-open"))
	i.console(id)
}

func TestAShiftByKeyboardMeetsWCAG(t *testing.T) {
	i := inspectDemo(t)
	i.Resize(1366, 641)
	i.SignIn(i.url, "taker1", "millbrook", 1)
	i.console("sound-check")
	i.sheet("?", "key-list")
	i.sheet("Alt+Q", "menu")
	i.closeAnAbandonedCall()
	i.takeAWirelessCall()
	i.buildAConference()
	i.typeToACaller()
	i.superviseACall()
}

func (i inspector) closeAnAbandonedCall() {
	i.train("call", "wireless")
	i.Sees("#ringing", "Wireless Phase II", "Near ")
	i.console("ringing")
	i.train("hang-up-all", "")
	i.Sees("#abandoned", "Near ")
	i.Press("Alt+A")
	i.Sees("#call", "Abandoned")
	i.sheet("Alt+X", "outcomes")
	i.Strike("1")
	i.Until("an empty abandoned list", "!"+rig.Select("#abandoned .call-row"))
}

func (i inspector) takeAWirelessCall() {
	i.train("call", "wireless")
	i.Press("F1")
	i.Sees("#call", "Near ", "Not a reported address")
	i.Press("F6")
	i.Press("Ctrl+E")
	i.Press("F3")
	i.Sees("#reach-hint", "then Enter")
	i.Type("zzz")
	i.Sees("#reach-hint", "No match")
	i.Fill("#reach", "pois")
	i.Sees("#reach-hint", "Enter calls Poison control")
	i.Press("Ctrl+O")
	i.Sees("#call", "muted", "Verify", "earlier call", "Reported", "ALI received")
	i.console("wireless")
	i.Resize(1920, 950)
	i.console("wireless-large")
	i.Resize(1366, 641)
	i.Press("Ctrl+M")
	i.console("large-map")
	i.Press("Ctrl+M")
	i.sheet("Ctrl+I", "location")
	i.Press("F10")
	i.Sees("#call", "Ended")
	i.Until("the search to go with the call", rig.Select("#reach")+`.value === "" && document.activeElement.id !== "reach"`)
	i.Until("a tap on recall", `(() => {
		const connect = AudioNode.prototype.connect;
		return MediaElementAudioSourceNode.prototype.connect = function (next) { window.recalled = next; return connect.call(this, next) };
	})()`)
	i.sheet("Ctrl+L", "recall-sheet")
	i.Press("Alt+-")
	i.Until("recall to be 3 dB quieter", "Math.abs(recalled.gain.value - 0.708) < 0.01")
	i.Press("Alt+=")
}

func (i inspector) buildAConference() {
	i.train("call", "sip")
	i.Press("F1")
	i.Sees("#status", "On a call")
	for _, key := range [][2]string{{"Alt+P", "Millbrook Police"}, {"Alt+R", "Millbrook Fire 2"}, {"Alt+M", "Valley Rescue"}, {"Alt+J", "Warden"}} {
		i.Press(key[0])
		i.Sees("#parties", key[1])
	}
	i.console("six-parties")
	i.sheet("Shift+F3", "keypad")
	i.Press("F2")
	i.Sees("#held", "Held by 01")
}

func (i inspector) typeToACaller() {
	i.train("call", "tty")
	i.Sees("#ringing", "Quarry Rd")
	i.Press("F1")
	i.Sees("#text-log", "Caller")
	i.train("call", "wireless")
	i.train("call", "flashing")
	i.train("call", "admin")
	i.Sees("#ringing", "Admin line", "Near ", "Flashing")
	i.train("break-link", "B")
	i.Sees("#equipment", "ALI B down")
	i.console("tty")
	i.sheet("Shift+F1", "alarms")
	i.Resize(1920, 950)
	i.console("tty-large")
	i.Shows("#speed-dials", "Help", "Poison control")
	i.Resize(1366, 641)
}

func (i inspector) superviseACall() {
	taker := i
	i.Browser = openBrowser(i.t, nil).SignIn(i.url, "supervisor", "millbrook", 9)
	i.Press("Alt+I")
	i.Type("\r")
	i.Until("the menu to take the focus", `document.activeElement.closest("#colleague")`)
	i.console("colleague")
	i.Strike("4")
	i.Sees("#call", "Monitoring 01")
	i.console("monitoring")
	i.visit("/board", "/keys")
	i.server.Kill()
	taker.Sees("#trouble", "DISCONNECTED")
	taker.console("disconnected")
}

func TestABusyRoomWithEveryOptionFitsTheSmallestScreen(t *testing.T) {
	pageLane.join(t)
	i, positions := newInspector(t, nil), ""
	for position := 4; position <= 7; position++ {
		positions += fmt.Sprintf("[[position]]\nnumber = %d\n", position)
	}
	site := rig.Start(t, program, rig.Options{Calls: `night_number = "8025550196"`, Extra: positions})
	i.SignIn(site.URL, "admin", rig.Password, 0)
	i.Open(site.URL + "/admin/tty-messages")
	i.Fill("#added", "UNLOCK THE DOOR GA\r")
	i.Sees("main", "Saved")
	i.Open(site.URL + "/admin/ali")
	i.Click("label", "Allow manual requests")
	i.Click("button", "Save")
	i.Sees("main", "Ask ALI")

	i.Resize(1280, 593)
	i.SignIn(site.URL, "super", rig.Password, 9)
	site.Seat("taker1", 1)
	site.Call(dana)
	i.Press("F1")
	i.Sees("#status", "On a call")
	i.sheet("Ctrl+B", "ali-request")
	i.Press("Alt+Q")
	i.Type("\t")
	i.Until("the menu's first line", `document.activeElement.textContent === "History"`)
	i.Click("#menu button", "Start night service")
	site.ALI.SetLinkBroken(0, true)
	site.ALI.SetLinkBroken(1, true)
	i.Press("F9")
	i.Sees("#console > header", "Night service", "Silence")
	i.sheet("Alt+9", "more-messages")
	i.Until("all eight positions in sight", rig.Select("#positions .list")+".scrollHeight <= "+rig.Select("#positions .list")+".clientHeight")
	i.Strike("1")
	i.Sees("#text-log", "UNLOCK THE DOOR GA")
}
