package console

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/training/sim"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

const routingNumber = "8025550191"

// lookUpWireless knows a mobile phone by its routing number, has no record of rig.Unlisted, and puts all others at one address.
func lookUpWireless(number string) (sim.Subscriber, bool) {
	record := sim.Subscriber{Class: "RESD", HouseNumber: "418", Street: "OAK ST", Community: "MILLBROOK", State: "VT", ESN: "00217", Lat: 44.26, Lon: -72.57}
	if number == routingNumber {
		record.Class, record.Callback, record.UncertaintyM = "WPH2", "8025550178", 27
	}
	return record, number != rig.Unlisted
}

func TestWhatEveryCallNeeds(t *testing.T) {
	inEveryWindow(t, rig.Options{Lookup: lookUpWireless}, func(t *testing.T, d desk) {
		d.site.Call(routingNumber)
		d.Shows("#ringing", "(802) 555-0178")
		call := d.answer(routingNumber)
		d.Shows("#ani", "(802) 555-0178")
		d.Shows("#call", "within 89 ft")
		d.Shows("#recall", "(802) 555-0178")

		d.Click("#keys button", "Mute")
		d.Sees("#call", "muted")
		d.Type(" Dog in the <b>yard</b>\r")
		d.Shows("#notes", "Dog in the <b>yard</b>")
		d.Shows("#call", "Your microphone is muted")
		d.Press("Ctrl+Shift+Y")
		d.CheckConsole("call-types")
		d.Click("#call-types button", "Accidental")
		d.Shows("#notes", "Accidental")

		d.Press("Ctrl+P")
		d.Type("Behind the <i>old</i> mill")
		d.Shows("#place", "Nothing on our map matches")
		d.CheckConsole("set-location")
		d.Type("\r")
		d.Shows("#call", "Behind the <i>old</i> mill", "Caller says", "44.260000, -72.570000")
		d.Strike("Ctrl+C")
		d.Sees("#refusal", "Copied")
		d.Press("Ctrl+Shift+A")
		d.Strike("Ctrl+V")
		d.Until("the copy, pasted", rig.Select("#note")+`.value === "Caller says: Behind the <i>old</i> mill (802) 555-0178 44.260000, -72.570000 ± 89 ft"`)
		d.Until("a note that is too long", `document.execCommand("insertText", false, "x".repeat(1000))`)
		d.Type("\r")
		d.Until("it to be refused, and kept whole", rig.Select("#note:invalid")+".value.length > 1000")
		d.Fill("#note", "Half a thought")

		d.Press("F3")
		d.Type(rig.Busy + "\r")
		d.Shows("#parties .failed", "(802) 555-0198", "busy", "Try again")
		d.CheckConsole("voice-call")
		d.Click("#parties button", "Try again")
		d.seat.Until("a second try", call, func(call rig.Call) bool { return len(call.Parties) == 3 && !call.Parties[2].Live() })

		d.Click("#call button", "Set location")
		d.Click("#place button", "Click the map")
		d.Click("#map-canvas", "")
		d.Until("a point to take the words' place", `/^Caller says 44\.2\d+, -72\.5\d+/.test(`+rig.Select("#call .address")+`.innerText)`)
		d.Press("Ctrl+P")
		d.Click("#place button", "Take the location back")
		d.Until("no word of the caller's", "!"+rig.Select("#call .address .pill"))

		d.site.Call(suite.Dana)
		earlier := d.answer(suite.Dana)
		d.Until("a clean sheet", rig.Select("#note")+`.value === "" && !`+rig.Select("#note-list p"))
		d.Press("F10")
		suite.PageShows(t, d.seat, "/history", "555-0142") // the release is on the disk
		d.seat.Until("the release to arrive", earlier, func(call rig.Call) bool { return call.State == "ended" })
		d.site.Restart()
		d.Until("the console to be back", `!`+rig.Select(".stale")+` && `+rig.Select(`#cues[data-headset="on"]`))
		d.site.Call(suite.Lee)
		d.answer(suite.Lee)
		d.Shows("#call", "1 earlier call at this address")
		d.Press("F10")
		d.Press("Shift+F2")
		d.speaksOn(call)
		d.Sees("#notes", "Dog in the <b>yard</b>", "Half a thought", "Accidental")

		// The call that began first has ended last, and is the one on the screen.
		d.Press("F10")
		d.Sees("#call", "Ended at", "(802) 555-0178")
		d.Press("Ctrl+L")
		d.Sees("#recall-title", "(802) 555-0178")
	})
}

func TestListsHaveRoomAndHoldStillUnderThePointer(t *testing.T) {
	inEveryWindow(t, rig.Options{Trunks: "1-12"}, func(t *testing.T, d desk) {
		const name = "Millbrook Police Department, %s"
		admin := d.site.Seat("admin", 0)
		for index, part := range []string{"front desk", "duty sergeant"} {
			form := url.Values{"name": {fmt.Sprintf(name, part)}, "number": {fmt.Sprint("802555018", index)}}
			suite.SubmitForm(t, admin, "/admin/speed-dials/new", form, http.StatusSeeOther, "")
			d.Shows("#speed-dials", fmt.Sprintf(name, part))
		}

		var callers []*rig.Party
		for number := 10; number < 18; number++ {
			callers = append(callers, d.site.Call(fmt.Sprint("80255501", number)))
			d.Sees("#ringing", fmt.Sprint("1", number, " N Orchard Hill Rd"))
		}
		for number := 10; number < 18 && (d.large || number < 15); number++ {
			d.Shows("#ringing", fmt.Sprint("555-01", number), fmt.Sprint("1", number, " N Orchard Hill Rd"))
		}
		d.Shows("#queues", "On hold", "Abandoned", "Positions", "Trunks")
		d.Until("the title", `document.title.includes("9-1-1 RINGING")`)
		if d.large {
			d.Shows("#queues", "01 taker1", "08 ring")
		}
		d.CheckConsole("eight-ringing")

		third := `#ringing [id$="` + d.seat.Find("8025550112", rig.Located).ID + `"]`
		d.PointAt(third)
		before := d.Box(third)
		// The pointer must not be taken for parked, however slow the machine.
		d.Until("a restless pointer", `window.restless = setInterval(() => `+rig.Select(third)+`.dispatchEvent(new Event("pointermove", {bubbles: true})), 500)`)
		callers[0].HangUp()
		d.Sees("#abandoned", "555-0110")
		if after := d.Box(third); after != before {
			t.Errorf("the row under the pointer moved from %v to %v", before, after)
		}
		if when := d.Text("#abandoned .when"); !regexp.MustCompile(`^at \d\d:\d\d$`).MatchString(when) {
			t.Errorf("the time of the hang-up reads %q", when)
		}
		d.Until("a parked pointer", "!clearInterval(restless)")
		d.PointAt("#clock")
		d.Until("the list to close up", "!"+rig.Select("[data-gone]")+" && "+rig.Select("#ringing .call-row")+`.innerText.includes("555-0111")`)

		d.site.ALI.Broadcast("MAINTENANCE TONIGHT")
		d.Shows("#broadcast", "MAINTENANCE TONIGHT")
		d.CheckConsole("broadcast")
		d.Click("#broadcast button", "Dismiss")
		d.Until("the broadcast to go", "!"+rig.Select("#broadcast")+".checkVisibility()")
		d.Press("Alt+I")
		d.Shows("#positions", "01 taker1")
		d.Press("Ctrl+Shift+K")
		d.Shows("#trunks", "02 ring")
	})
}

func TestAnAddressSentWithTheCallIsNoFailure(t *testing.T) {
	const sent = `<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:gp="urn:ietf:params:xml:ns:pidf:geopriv10" entity="pres:a@example.com"><tuple id="a"><status>
<gp:geopriv><gp:location-info><civicAddress xmlns="urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr"><country>US</country><A1>VT</A1><A3>Millbrook</A3>
<RD>Depot</RD><STS>St</STS><HNO>61</HNO></civicAddress></gp:location-info></gp:geopriv></status></tuple></presence>`
	inEveryWindow(t, rig.Options{}, func(t *testing.T, d desk) {
		caller := d.site.Place(sim.CallSpec{From: rig.Unlisted, Parts: []trunk.Part{{ContentType: "application/pidf+xml", ContentID: "a@example.com", Body: []byte(sent)}}})
		d.answer(rig.Unlisted)
		d.Shows("#call", "61 Depot St")
		d.Shows("#ali", "The location came with the call")
		if alert := d.Text("#call .alert"); alert != "" || !strings.Contains(strings.ToUpper(d.Text(".ali-grid")), "NO RECORD") {
			t.Errorf("the alert is %q, and the record %q", alert, d.Text(".ali-grid"))
		}
		d.CheckConsole("sent-address")

		caller.Mute()
		d.Shows("#call", "No audio is arriving from the caller. Call back")
		d.Press("F8")
		d.site.Dialed(rig.Unlisted)
		d.Sees("#parties", "Caller (called back)\nconnected")
	})
}
