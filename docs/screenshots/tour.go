package main

import "github.com/answerpoint/answerpoint/e2e/rig"

// tour plays a few calls on the demo, and saves a picture at each stop.
type tour struct {
	t             rig.T
	chromium, url string
}

func (t tour) take() {
	console := t.signIn("taker1", 1)
	console.Click("#sound-check button", "Done")
	t.textCall(console)
	t.voiceCall(console)

	t.place(console, "residence")
	console.Sees("#ringing", "Orchard Hill")
	t.board()
	t.adminPages()
	t.texts(console)
}

func (t tour) signIn(user string, position int) *rig.Browser {
	browser := rig.OpenBrowser(t.t, t.chromium, nil)
	browser.Resize(1366, 768)
	return browser.SignIn(t.url, user, "millbrook", position)
}

// place starts one of the training page's calls.
func (t tour) place(tab *rig.Browser, scenario string) {
	const request = `fetch("/training", {method: "POST", body: JSON.stringify({do: "call", what: "`
	if !rig.Evaluate[bool](tab, request+scenario+`"})}).then((reply) => reply.ok)`) {
		t.t.Fatalf("the demo did not place the call %q", scenario)
	}
}

func (t tour) answer(console *rig.Browser, scenario string) {
	t.place(console, scenario)
	console.Press("F1")
	console.Sees("#status", "On a call")
}

func (t tour) textCall(console *rig.Browser) {
	t.answer(console, "tty")
	console.Sees("#text-log", "PLS HELP GA")
	console.Type("what is your name q ga ")
	console.Shows("#text-log", "SAM LINDQVIST GA")
	save(t.t, console, "tty-call")
	console.Press("F10")
	console.Sees("#call", "Ended")
}

// voiceCall leaves the call up, for the board to show.
func (t tour) voiceCall(console *rig.Browser) {
	t.answer(console, "wireless")
	console.Sees("#call", "Wireless Phase II")
	console.Press("Ctrl+P")
	console.Type("route 12 & sugar")
	console.Click("#place-matches button", "Sugarbush")
	console.Shows("#call", "Sugarbush", "Caller says")
	console.Type("Two cars, one on its side\r")
	console.Shows("#notes", "Two cars, one on its side")
	t.place(console, "hang-up")
	console.Sees("#abandoned", "22 Mill St")
	save(t.t, console, "voice-call")
}

// texts are taken beside the voice call.
func (t tour) texts(console *rig.Browser) {
	console.Press("F1")
	console.Sees("#call", "Orchard Hill")
	for _, text := range [][2]string{{"text", "in the house"}, {"picture", "Picture"}} {
		t.place(console, text[0])
		console.Press("F1")
		console.Sees("#text-log", text[1])
		console.Press("Alt+1")
		console.Sees("#text-log", "Where is your emergency?")
	}
	console.Sees("#text-log", "no entiendo")
	console.Press("Ctrl+Shift+E")
	console.Press("Alt+1")
	console.Sees("#text-log", "Quarry Rd")
	save(t.t, console, "texts")
}

func (t tour) board() {
	board := t.signIn("supervisor", 9).NewTab()
	board.Resize(1366, 641)
	board.Open(t.url + "/board")
	board.Sees("#position-01", "taker1", "Talking")
	board.Sees("#board-queue", "Ringing")
	save(t.t, board, "board")
}

func (t tour) adminPages() {
	admin := t.signIn("admin", 0)
	admin.Resize(1366, 641)
	for _, page := range []struct{ path, shows, name string }{
		{"/admin/speed-dials", "Speed dials", "speed-dials"},
		{"/admin/esns", "Any other ESN", "service-zones"},
		{"/reports", "Received", "reports"},
	} {
		admin.Open(t.url + page.path)
		admin.Sees("main", page.shows)
		save(t.t, admin, page.name)
	}
}
