package web

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func otherCarriersRecord(number, house, street string) string {
	return fmt.Sprintf("\rRESD %s\r%-8s %s\rMILLBROOK            VT\rESN=00217", number, house, street)
}

func TestAnAdminDefinesAFormatThatTheNextCallUses(t *testing.T) {
	site := suite.StartForPages(t, rig.Options{Lookup: func(number string) (sim.Subscriber, bool) {
		return sim.Subscriber{Raw: otherCarriersRecord(number, "12045", "OLD STAGECOACH RD")}, true
	}})
	taker := site.Seat("taker1", 1)
	site.Call(suite.Lee)
	taker.Answer(suite.Lee)
	suite.PageShows(t, taker, "/", "does not fit format 30W", "No address")

	admin := suite.SignIn(t, site, "admin", 0)
	admin.Open(site.URL + "/admin/ali-formats")
	admin.Fill("#sample", "203"+otherCarriersRecord(suite.Sam, "9", "ELM ST"))
	admin.Sees("#preview", "mark the phone number")
	for value, field := range map[string]string{
		suite.Sam: "number", "RESD": "class", "9": "house_number", "ELM ST": "street", "MILLBROOK": "community", "VT": "state", "00217": "esn",
	} {
		admin.Until("the selection", fmt.Sprintf(`(at = sample.value.indexOf(%q), sample.setSelectionRange(at, at + %d), at > 0)`, value, len(value)))
		admin.Click("[data-field="+field+"]", "")
	}
	admin.Sees("#preview", "9 ELM ST", "MILLBROOK, VT", "Residence", "00217")
	admin.Fill("#trial", "Something else")
	admin.Sees("#preview", "does not fit")
	admin.Fill("[name=name]", "Valley Tel")
	admin.Click("[name=use]", "")
	admin.Screenshot("ali-formats")
	admin.Click("button", "Save format")
	admin.Sees("#formats", "Valley Tel\tdatabase main")

	site.Call(suite.Dana)
	if got := taker.Answer(suite.Dana).ALI.HouseNumber; got != "12045" {
		t.Fatalf("the next call is at number %q", got)
	}
	suite.PageShows(t, taker, "/", "12045 Old Stagecoach Rd")

	admin.Click("#formats a", "Edit")
	admin.Sees("#preview", "9 ELM ST")
	admin.Open(site.URL + "/admin/ali")
	admin.Sees("main", "ALI A up", "Asked first for trunk group 911")
	admin.Screenshot("admin-ali")
	suite.SubmitForm(t, site.Seat("admin", 0), "/admin/ali-formats/delete", url.Values{"format": {"Valley Tel"}}, http.StatusBadRequest, "in use by database main")
}

func TestAMovingCallerAndTheALIKeys(t *testing.T) {
	var steps atomic.Int32
	dispatch, county, deaf := suite.StartCAD(t), suite.StartCAD(t), suite.StartCAD(t)
	deaf.SetStalled(true)
	site := suite.StartForPages(t, rig.Options{Lookup: suite.DrivingNorth(&steps), Extra: fmt.Sprintf(`[rebid]
first_seconds = 1
every_seconds = 1
[[cad]]
link = %q
[[ali_forward]]
name = "County"
link = %q
protocol = "cad"
[[ali_forward]]
name = "Station 2"
link = %q
protocol = "cad"
`, dispatch.Link(), county.Link(), deaf.Link())})
	admin := site.Seat("admin", 0)
	suite.SubmitForm(t, admin, "/admin/ali", url.Values{"manual": {"on"}}, http.StatusSeeOther, "")
	suite.SubmitForm(t, admin, "/admin/advisories", url.Values{"number": {suite.Dana}, "text": {"Dana has diabetes"}}, http.StatusSeeOther, "")
	suite.SubmitForm(t, admin, "/admin/advisories", url.Values{"address": {"1200 Route 12"}, "text": {"The tower's gate"}}, http.StatusSeeOther, "")
	console := suite.SignIn(t, site, "taker1", 1)
	site.Call("8025550190")
	console.Press("F1")
	console.Sees("#call", "44.260000, -72.570000", "Tower: 1200 Route 12", "Position is", "Dana has diabetes")
	console.Sees("#equipment", "CAD")
	steps.Add(2)
	console.Sees("#call", "Moved 730 ft north")
	if strings.Contains(console.Text("#call"), "tower's gate") {
		t.Error("an advisory for the tower's address is shown")
	}

	console.Press("Ctrl+O")
	console.Sees("#call", "ALI received by County")
	suite.CADGot(t, county, "201")
	console.Press("Ctrl+Shift+2")
	console.Press("Ctrl+E")
	console.Sees("#call", "Reported: ALI error", "ALI NOT SENT to Station 2: it does not answer")
	console.Press("Ctrl+I")
	console.Sees("#location", "44.262000", "44.260000")
	console.Screenshot("location")
	console.Fill("#ali-report input", "The caller is on Route 14\r")
	console.Sees("#call", "with a note")
	console.Press("Ctrl+B")
	console.Fill("#ali-request [name=number]", suite.Lee)
	console.Fill("#ali-request [name=reason]", "The caller gave it\r")
	console.Sees("#ali-answer", "Not a call", "(802) 555-0129 WPH2")
	console.Screenshot("ali-request")

	console.SignIn(site.URL, "admin", rig.Password, 0)
	for path, text := range map[string]string{"/ali-errors": "Route 14", "/admin/advisories": "diabetes"} {
		console.Open(site.URL + path)
		console.Sees("table", text)
		console.Screenshot(strings.ReplaceAll(path[1:], "/", "-"))
	}
}
