package console

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func TestATextCallHasTheRoomAndTheKeyboard(t *testing.T) {
	inEveryWindow(t, rig.Options{}, func(t *testing.T, d desk) {
		idle := d.fixedPoints()
		caller, printed := d.site.Place(sim.CallSpec{From: suite.Sam, Text: true}), &suite.Paper{}
		caller.OnText(printed.Print)
		call := d.seat.Find(suite.Sam, rig.Located)
		d.site.Call(suite.Lee)
		d.Sees("#ringing", "555-0129")
		d.Click("#keys button", "Answer")
		d.speaksOn(call)

		lines := []string{"HUSBAND FELL NOT AWAKE", "ON THE CELLAR STAIRS", "HE IS 71", "THE SIDE DOOR IS OPEN", "PLEASE HURRY"}
		caller.SendText(strings.Join(lines, "\n"))
		d.Shows("#text-log", lines...)
		d.Shows("body", "(802) 555-0151", "151 N Orchard Hill Rd", "VALLEY RESCUE", "Release", "WHAT IS YOUR PHONE NUMBER Q GA", "TO A MEDICAL PLACE HD...(RINGING)...")
		if now := d.fixedPoints(); !slices.Equal(now, idle) {
			t.Errorf("the number, address, record and keys moved from %v to %v", idle, now)
		}
		d.CheckConsole("text-call")

		whole := ""
		types := func(text string) {
			t.Helper()
			d.Type(text)
			whole += text
			printed.Shows(t, whole)
		}
		types(" after a click on Answer? ")
		d.Click("#stored-messages button", "WHAT IS YOUR NAME")
		whole += "WHAT IS YOUR NAME Q GA "
		types(" after a message ")
		d.Click("#call .address", "")
		types("after a click on nothing ")
		d.Press("F3")
		d.Type("hosp")
		d.Strike("Esc")
		types("after Esc ")
		long := strings.Repeat("no Enter ", 60)
		d.Until("a long line", fmt.Sprintf(`document.execCommand("insertText", false, %q)`, long))
		whole += long
		types("and on ")
		d.Press("Alt+Q")
		types("over 1 menu ")
		d.Press("Ctrl+Shift+A")
		d.Type("Not for the caller\r")
		d.Shows("#notes", "Not for the caller")
		types("after a note ")
		d.Press("F3")
		d.Type(suite.Agency + "\r")
		d.Sees("#parties", "(802) 555-0199\nconnected")
		types(rig.Busy)
		d.Type("\r")
		d.Type("the end")
		printed.Shows(t, "the end")
		if now := d.seat.Find(suite.Sam, rig.Located); now.State != "talking" || len(now.Parties) != 2 {
			t.Errorf("typing left the call %s with parties %v", now.State, now.Parties)
		}

		// However much is known of the call, the conversation keeps its five lines.
		d.seat.Do("locate", call, rig.Body{"address": strings.Repeat("Past the second barn on the left ", 5)})
		d.seat.Do("ali-error", call, nil)
		d.Press("F6")
		d.Sees("#call", "Caller says", "Reported", "muted")
		caller.SendText("\nhe is " + calls.LostText + "breathing\n" + strings.Join(lines[:4], "\n"))
		d.Shows("#text-log", append(lines[:4:4], "[text may be missing]", "breathing")...)
		d.Shows("body", "(802) 555-0151", "Caller says", "Past the second barn", "Your microphone is muted", "Release", "CALL BEING TRANSFERRED")
		d.Screenshot("text-call-crowded")
	})
}

func TestASilentCallOpensTheConversationAndVoiceClosesIt(t *testing.T) {
	inEveryWindow(t, rig.Options{}, func(t *testing.T, d desk) {
		d.site.Call(suite.Dana)
		call := d.answer(suite.Dana)
		small := d.Box("#text")[3]
		if d.Box("#map")[3] < 3*small || d.Box("#map")[2] < 500 {
			t.Errorf("on a voice call the map is %v and the conversation %v", d.Box("#map"), d.Box("#text"))
		}
		d.Until("the caller's pin", rig.Select(".map-pin.own")+" && "+rig.Select("#map-spots")+".dataset.spots.includes('555')")
		d.Press("Alt+T")
		d.Until("the caller's pin on the map that has shrunk", `((pin, map) => map.width < 400 && pin.left > map.left && pin.right < map.right && pin.top > map.top && pin.bottom < map.bottom)(
			...[".map-pin.own", "#map-canvas"].map((part) => document.querySelector(part).getBoundingClientRect()))`)
		d.Press("Alt+V")
		d.Click("#text button", "Type to the caller")
		d.Type("ok")
		d.Shows("#text-log", "OK")
		d.seat.Until("the text to have gone", call, func(call rig.Call) bool { return call.TTY.Review == "OK" && call.TTY.Waiting == "" })
		d.Press("Alt+V")
		d.Until("the map to have the room again", rig.Select("[data-layout=voice]"))
		d.Type("said nothing\r")
		d.Shows("#notes", "said nothing")
	})
}
