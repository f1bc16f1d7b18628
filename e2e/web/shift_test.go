package web

import (
	"fmt"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
)

func sheet(i suite.Inspector, chord, id string) {
	i.T.Helper()
	i.Press(chord)
	i.Until(id+" to open", rig.Select("#"+id+":popover-open"))
	i.CheckConsole(id)
}

func TestAShiftByKeyboardMeetsWCAG(t *testing.T) {
	i := inspectDemo(t)
	i.Resize(1366, 641)
	i.SignIn(i.URL, "taker1", "millbrook", 1)
	i.CheckConsole("sound-check")
	sheet(i, "?", "key-list")
	sheet(i, "Alt+Q", "menu")
	closeAnAbandonedCall(i)
	takeAWirelessCall(i)
	buildAConference(i)
	typeToACaller(i)
	superviseACall(i)
}

func closeAnAbandonedCall(i suite.Inspector) {
	i.Train("call", "wireless")
	i.Sees("#ringing", "Wireless Phase II", "Near ")
	i.CheckConsole("ringing")
	i.Train("hang-up-all", "")
	i.Sees("#abandoned", "Near ")
	i.Press("Alt+A")
	i.Sees("#call", "Abandoned")
	sheet(i, "Alt+X", "outcomes")
	i.Strike("1")
	i.Until("an empty abandoned list", "!"+rig.Select("#abandoned .call-row"))
}

func takeAWirelessCall(i suite.Inspector) {
	i.Train("call", "wireless")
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
	i.CheckConsole("wireless")
	i.Resize(1920, 950)
	i.CheckConsole("wireless-large")
	i.Resize(1366, 641)
	i.Press("Ctrl+M")
	i.CheckConsole("large-map")
	i.Press("Ctrl+M")
	sheet(i, "Ctrl+I", "location")
	i.Press("F10")
	i.Sees("#call", "Ended")
	i.Until("the search to go with the call", rig.Select("#reach")+`.value === "" && document.activeElement.id !== "reach"`)
	i.Until("a tap on recall", `(() => {
		const connect = AudioNode.prototype.connect;
		return MediaElementAudioSourceNode.prototype.connect = function (next) { window.recalled = next; return connect.call(this, next) };
	})()`)
	sheet(i, "Ctrl+L", "recall-sheet")
	i.Press("Alt+-")
	i.Until("recall to be 3 dB quieter", "Math.abs(recalled.gain.value - 0.708) < 0.01")
	i.Press("Alt+=")
}

func buildAConference(i suite.Inspector) {
	i.Train("call", "sip")
	i.Press("F1")
	i.Sees("#status", "On a call")
	for _, key := range [][2]string{{"Alt+P", "Millbrook Police"}, {"Alt+R", "Millbrook Fire 2"}, {"Alt+M", "Valley Rescue"}, {"Alt+J", "Warden"}} {
		i.Press(key[0])
		i.Sees("#parties", key[1])
	}
	i.CheckConsole("six-parties")
	sheet(i, "Shift+F3", "keypad")
	i.Press("F2")
	i.Sees("#held", "Held by 01")
}

func typeToACaller(i suite.Inspector) {
	i.Train("call", "tty")
	i.Sees("#ringing", "Quarry Rd")
	i.Press("F1")
	i.Sees("#text-log", "Caller")
	i.Train("call", "wireless")
	i.Train("call", "flashing")
	i.Train("call", "admin")
	i.Sees("#ringing", "Admin line", "Near ", "Flashing")
	i.Train("break-link", "B")
	i.Sees("#equipment", "ALI B down")
	i.CheckConsole("tty")
	sheet(i, "Shift+F1", "alarms")
	i.Resize(1920, 950)
	i.CheckConsole("tty-large")
	i.Shows("#speed-dials", "Help", "Poison control")
	i.Resize(1366, 641)
}

func superviseACall(i suite.Inspector) {
	taker := i
	i.Browser = suite.OpenBrowser(i.T, nil).SignIn(i.URL, "supervisor", "millbrook", 9)
	i.Press("Alt+I")
	i.Type("\r")
	i.Until("the menu to take the focus", `document.activeElement.closest("#colleague")`)
	i.CheckConsole("colleague")
	i.Strike("4")
	i.Sees("#call", "Monitoring 01")
	i.CheckConsole("monitoring")
	i.Visit("/board", "/keys")
	i.Server.Kill()
	taker.Sees("#trouble", "DISCONNECTED")
	taker.CheckConsole("disconnected")
}

func TestABusyRoomWithEveryOptionFitsTheSmallestScreen(t *testing.T) {
	suite.PageLane.Join(t)
	i, positions := suite.NewInspector(t, nil), ""
	for position := 4; position <= 7; position++ {
		positions += fmt.Sprintf("[[position]]\nnumber = %d\n", position)
	}
	site := rig.Start(t, suite.Program, rig.Options{Calls: `night_number = "8025550196"`, Extra: positions})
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
	site.Call(suite.Dana)
	i.Press("F1")
	i.Sees("#status", "On a call")
	sheet(i, "Ctrl+B", "ali-request")
	i.Press("Alt+Q")
	i.Type("\t")
	i.Until("the menu's first line", `document.activeElement.textContent === "History"`)
	i.Click("#menu button", "Start night service")
	site.ALI.SetLinkBroken(0, true)
	site.ALI.SetLinkBroken(1, true)
	i.Press("F9")
	i.Sees("#console > header", "Night service", "Silence")
	sheet(i, "Alt+9", "more-messages")
	i.Until("all eight positions in sight", rig.Select("#positions .list")+".scrollHeight <= "+rig.Select("#positions .list")+".clientHeight")
	i.Strike("1")
	i.Sees("#text-log", "UNLOCK THE DOOR GA")
}
