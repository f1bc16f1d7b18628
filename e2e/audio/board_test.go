package audio

import (
	"net/http"
	"syscall"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// overSocket gives the first message of a socket that holds a text, after sending an order if there is one.
func overSocket(tab *rig.Browser, path, order, text string) string {
	return rig.Evaluate[string](tab, `new Promise((done) => {
		const socket = new WebSocket("ws://" + location.host + "`+path+`"), order = '`+order+`';
		socket.onopen = () => order && socket.send(order);
		socket.onmessage = ({ data }) => data.includes("`+text+`") && (done(data), socket.close());
	})`)
}

func TestTheBoardAndTheWall(t *testing.T) {
	site := suite.StartForBrowser(t, rig.Options{Extra: "[alarms]\nno_audio_seconds = 120\n"})
	taker, admin := site.Seat("taker1", 1), site.Seat("admin", 0)
	caller := site.Call(suite.Dana)
	call := taker.Answer(suite.Dana)
	suite.PageShows(t, admin, "/board", "Only a supervisor can monitor")
	suite.PageShows(t, site.Seat("super", 0), "/board", "You have no position")

	console := suite.SignIn(t, site, "super", 9)
	board := console.NewTab().ShowFocus()
	board.Open(site.URL + "/board")
	board.Until("the socket", rig.Select(`#live[data-state="connected"]`))
	board.Sees("#position-01", "taker1", "Talking", "(802) 555-0142", "142 N Orchard Hill Rd")
	board.Sees("#figures", "100%", "meets 90% today")
	board.TabTo("#position-01 button", "Monitor")
	board.Type("\r")
	board.Sees("#ear", "You are monitoring (802) 555-0142")
	testkit.Eventually(t, "the console tab to hear the caller", func() bool { return console.Hears(caller.Hertz) })
	if !caller.Lacks(rig.MicrophoneHertz) {
		t.Error("the caller hears the monitor")
	}
	board.FocusIsOn("Stop")
	board.Type(" ")
	taker.Until("the call to go on", call, rig.InState("talking"))
	board.Sees("#ear", "play at your own position, 09")
	board.TabTo("#position-01 button", "Barge in")
	board.Type("\r")
	suite.Talking(t, console, caller)
	board.FocusIsOn("can be heard")
	overSocket(board, "/board/socket", `{"do": "release", "call": "`+call.ID+`"}`, "The board cannot do that")

	site.Call(suite.Lee)
	suite.RaiseInput(t, admin, "ups", "major", "Mains power has failed: the UPS is on battery")
	suite.RaiseInput(t, admin, "door", "minor", "The equipment room door is open")
	board.Sees("#board-queue", "Ringing", "(802) 555-0129")
	board.Until("the longest wait to count", rig.Select("#figures time")+`.textContent > "0:00"`)
	board.Sees("#active-alarms", "Mains power")
	console.Until("the alarm to sound", rig.Select(`#cues[data-alarm="major"]`))
	board.Screenshot("board")
	board.Press("Alt+Z")
	console.Until("silence, with the light still on", rig.Select(`#cues[data-alarm=""]`)+"&&"+rig.Select("#equipment .alarm.major"))

	board.Open(site.URL + "/board/wall")
	board.Sees("#figures", "9-1-1 ringing\n1")
	board.Sees(".wall", "Mains power", "01 taker1")
	board.Until("no scroll", suite.FitsTheScreen)
	board.Screenshot("wall")
	suite.LacksCallers(t, "the wall", rig.Evaluate[string](board, "document.documentElement.outerHTML"))
	suite.LacksCallers(t, "the wall's socket", overSocket(board, "/board/wall/socket", "", "wall-positions"))

	// Three more lamps must leave room for the alarm's words.
	_, err := chromedp.Call(console.Context, page.BringToFront, cdp.Empty{})
	rig.Must(t, err)
	if !rig.Evaluate[bool](console, `(() => {
		for (const name of ["CAD", "Recorder", "Standby"]) `+rig.Select(".lamps")+`.append(Object.assign(document.createElement("span"), { className: "lamp", textContent: name }));
		const words = `+rig.Select("#equipment .alarm > span")+`, left = `+rig.Select("#status")+`.getBoundingClientRect().right;
		return words.scrollHeight <= words.clientHeight + 1 && words.getBoundingClientRect().left > left && `+suite.FitsTheScreen+`;
	})()`) {
		t.Error("the console's header does not fit")
	}
	console.Screenshot("console-alarm")
	if !rig.Evaluate[bool](console, `(() => {
		for (const name of ["Stop following 01", "Night service"]) `+rig.Select("#status")+`.append(Object.assign(document.createElement("span"), { className: "pill", textContent: name }));
		for (const lamp of document.querySelectorAll(".lamps .lamp")) lamp.append(" down");
		return `+rig.Select("#status > :last-child")+`.getBoundingClientRect().right <= `+rig.Select(".alarm")+`.getBoundingClientRect().left && `+suite.FitsTheScreen+`;
	})()`) {
		t.Error("the console's header overlaps on its worst day")
	}
	console.Screenshot("console-worst-day")
	if trouble := console.Text("#trouble"); trouble != "" {
		t.Errorf("the board disturbed the console: %s", trouble)
	}

	console.Open(site.URL + "/alarms")
	suite.ExpectStatus(t, admin, http.MethodDelete, "/api/v1/alarms/inputs/door", nil, http.StatusNoContent)
	console.Click("#past-alarms a", "Refresh")
	console.Sees("#past-alarms", "door is open", "Cleared")
	console.Screenshot("alarms")
	console.Open(site.URL + "/board")
	console.Sees("#ear", "You have no audio", "Open the console")
	console.Sees("#position-09", "Console lost")

	rig.Must(t, site.Server.Process.Signal(syscall.SIGSTOP))
	console.Sees("#trouble", "DISCONNECTED", "out of date")
	console.Screenshot("board-stale")
	rig.Must(t, site.Server.Process.Signal(syscall.SIGCONT))
	console.Until("the board to be current again", rig.Select("#trouble")+".hidden")
}
