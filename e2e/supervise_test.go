package e2e

import (
	"regexp"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func TestMonitorWhisperBargeAndTakeOver(t *testing.T) {
	c := converse(t, rig.Options{})
	supervisor := c.Seat("super", 9)
	seen := func() string {
		console := regexp.MustCompile(`(?s)<div id="queues".*<div id="work">|<section id="(parties|call)".*?</section>`)
		return strings.Join(console.FindAllString(page(t, c.seat, "/"), -1), "") + page(t, c.seat, "/api/v1/calls")
	}
	before := seen()

	supervisor.Do("monitor", c.call, nil)
	boss := c.Dialed("9")
	c.Expect("a silent monitor", rig.Together(c.caller, c.taker).And(boss, c.caller, c.taker))
	if after := seen(); after != before || !strings.Contains(after, "09 super") {
		t.Errorf("the call taker saw\n%s\nturn into\n%s", before, after)
	}
	supervisor.Do("whisper", c.call, nil)
	c.Expect("a whisper", rig.Together(c.caller, c.taker).And(boss, c.caller, c.taker).And(c.taker, boss))
	pageShows(t, c.seat, "/", "Whisper from 09 super: the caller cannot hear it")
	supervisor.Do("barge", c.call, nil)
	c.Expect("a barge", rig.Together(c.caller, c.taker, boss))
	supervisor.Do("take-over", c.call, nil)
	c.Expect("a take-over", rig.Together(c.caller, boss).And(c.taker))

	// eventsUntil also fails on a gap in the numbers.
	known := asText(eventsUntil(t, c.seat, 0, ofType("took_over"))) + page(t, c.seat, "/calls/"+c.call.ID)
	if trace := regexp.MustCompile(`(?i)monitor|whisper`).FindString(known); trace != "" {
		t.Errorf("the call taker can find %q", trace)
	}
	pageShows(t, supervisor, "/logs/audit", "Began to monitor", "Began to whisper", "Barged in", "Took over from position 01")
}

func TestFollowingAPositionFromCallToCall(t *testing.T) {
	c := converse(t, rig.Options{})
	c.Seat("super", 9).Post("position/follow", rig.Body{"position": 1})
	boss := c.Dialed("9")
	c.Expect("the first call", rig.Together(c.caller, c.taker).And(boss, c.caller, c.taker))
	next := c.Call(lee)
	c.seat.Answer(lee)
	c.Expect("the next call", rig.Together(next, c.taker).And(boss, next, c.taker).And(c.caller))
}

func TestAnyPositionCanBargeIn(t *testing.T) {
	c := converse(t, rig.Options{})
	c.Seat("taker2", 2).Do("barge", c.call, nil)
	colleague := c.Dialed("2")
	c.Expect("a barge", rig.Together(c.caller, c.taker, colleague))
	c.seat.Do("release", c.call, nil)
	c.Expect("the call to stay with the colleague", rig.Together(c.caller, colleague).And(c.taker))
}

func TestTransferMonitorAndBargeInTheBrowser(t *testing.T) {
	site := startForBrowser(t, rig.Options{Phones: true})
	console, caller := signIn(t, site, "taker1", 1), site.Call(dana)
	console.Press("F1")
	talking(t, console, caller)
	console.Press("F3")
	console.Type(rig.Busy + "\r")
	console.Sees("#call", "(802) 555-0198: busy")
	console.Press("F3")
	console.Type("802-555-0199\r")
	added := site.Dialed(agency)
	talking(t, console, added)
	site.Expect("the transfer", rig.Together(caller, added))
	console.Sees("#parties", "(802) 555-0199\nconnected")
	console.Press("Shift+F3")
	console.Type("7")
	keys(t, added, "7")
	console.Screenshot("transfer")
	console.Press("F4")
	testkit.Eventually(t, "the party to be dropped", added.IsEnded)

	// With the call taker muted, the only 1000 Hz left is the supervisor's.
	console.Press("F6")
	supervisor := signIn(t, site, "super", 9)
	supervisor.Click("#positions button", "taker1")
	supervisor.Screenshot("colleague-menu")
	supervisor.Click("#colleague button", "Monitor")
	supervisor.Sees("#call", "Monitoring 01", "142 N Orchard Hill Rd")
	testkit.Eventually(t, "a silent monitor", func() bool { return supervisor.Hears(caller.Hertz) && caller.Lacks(rig.MicrophoneHertz) })
	supervisor.Screenshot("monitor")
	if parties := console.Text("#parties"); strings.Contains(parties, "super") {
		t.Errorf("the call taker sees %q", parties)
	}
	supervisor.Press("Alt+B")
	talking(t, supervisor, caller)
	console.Sees("#parties", "09 super")

	console.Press("F10")
	supervisor.Open("about:blank")
	site.Expect("the desk phone to take over from the headset", rig.Together(caller, site.Dialed("9")))
}

func TestACDAnswersWithAZipToneAndAdminLinesRingDifferently(t *testing.T) {
	site := startForBrowser(t, rig.Options{Calls: "distribution = \"acd\"\nauto_answer = true\nwrap_up_seconds = 600"})
	console := signIn(t, site, "taker1", 1)
	console.Until("a watch for the zip tone", `setInterval(() => { window.zipped ||= speakerLevel(440) > -60 }, 20)`)
	caller := site.Call(dana)
	talking(t, console, caller)
	console.Until("the zip tone", "zipped")
	console.Press("F10")
	console.Sees("#status", "Wrap-up")

	site.Place(sim.CallSpec{From: lee, To: rig.AdminLine})
	console.Sees("#ringing", "Admin line")
	testkit.Eventually(t, "the admin ring", func() bool { return console.Hears(523) && console.Lacks(ringHertz) })
	site.Call(sam)
	console.Sees("#ringing .call-row", "(802) 555-0151")
	console.Press("Alt+Y")
	console.Sees("#call", "(802) 555-0151", "151 N Orchard Hill Rd")
	console.Sees("#status", "On a call")
}

func TestNightServiceAndOverflowSendCallsOn(t *testing.T) {
	site := start(t, rig.Options{Calls: `night_number = "8025550196"
overflow_number = "8025550195"
overflow_after_seconds = 1`})
	waiting := site.Call(dana)
	site.Expect("overflow", rig.Together(waiting, site.Dialed("8025550195")))
	site.Seat("super", 9).Post("position/night-service", nil)
	late := site.Call(lee)
	night := site.Dialed("8025550196")
	site.Expect("night service", rig.Together(late, night))
	if night.From() != lee || !late.IsAnswered() {
		t.Errorf("the night number was given %s; answered: %v", night.From(), late.IsAnswered())
	}
}
