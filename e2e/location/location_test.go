package location

import (
	"encoding/csv"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

func alarmsShow(t *testing.T, seat *rig.Seat, text string, shown bool) {
	t.Helper()
	testkit.Eventually(t, fmt.Sprintf("the alarm %q to be %v", text, shown), func() bool {
		return strings.Contains(suite.Page(t, seat, "/api/v1/alarms"), text) == shown
	})
}

func TestCADFollowsThoseWhoSpeakWhileAnotherPortIsStalled(t *testing.T) {
	dispatch, stalled := suite.StartCAD(t), suite.StartCAD(t)
	stalled.SetStalled(true)
	var steps atomic.Int32
	site := suite.Start(t, rig.Options{Lookup: suite.DrivingNorth(&steps), Extra: fmt.Sprintf(
		"[rebid]\nfirst_seconds = 1\nevery_seconds = 1\n[[cad]]\nname = 'Fire'\nlink = %q\nheartbeat_seconds = 1\n[[cad]]\nlink = %q\n", stalled.Link(), dispatch.Link())})
	first, second, super := site.Seat("taker1", 1), site.Seat("taker2", 2), site.Seat("super", 9)
	site.Call(suite.Dana)
	call := first.Answer(suite.Dana)
	if got := suite.CADGot(t, dispatch, "201")[0]; got != "201"+call.ALI.Raw {
		t.Fatalf("CAD got %q", got)
	}
	super.Do("monitor", call, nil)
	testkit.Eventually(t, "two rebids that bring nothing new", func() bool { return len(site.ALI.Requests()) >= 3 })
	steps.Add(1)
	if got := suite.CADGot(t, dispatch, "201", "201")[1]; !strings.Contains(got, "44.261000") {
		t.Fatalf("CAD got %q", got)
	}
	first.Do("hold", call, nil)
	second.Do("retrieve", call, nil)
	super.Do("barge", call, nil)
	second.Do("release", call, nil)
	suite.CADGot(t, dispatch, "201", "201", "E01", "202", "209", "E02")

	alarmsShow(t, super, "CAD Fire is down", true)
	stalled.SetStalled(false)
	alarmsShow(t, super, "CAD Fire is down", false)
}

func TestALocationInTheCallIsSpilledInTheChosenLayout(t *testing.T) {
	dispatch := suite.StartCAD(t)
	site := suite.Start(t, rig.Options{Extra: fmt.Sprintf("[[cad]]\nlink = %q\nformat = 'XY'\n", dispatch.Link())})
	site.Place(sim.CallSpec{From: rig.Unlisted, Parts: []trunk.Part{{ContentType: "application/pidf+xml", ContentID: "here@example.com", Body: []byte(
		`<presence xmlns="urn:ietf:params:xml:ns:pidf" xmlns:gp="urn:ietf:params:xml:ns:pidf:geopriv10"><tuple id="a"><status><gp:geopriv><gp:location-info>
		<Point xmlns="http://www.opengis.net/gml" srsName="urn:ogc:def:crs:EPSG::4326"><pos>44.2588 -72.5702</pos></Point>
		</gp:location-info></gp:geopriv></status></tuple></presence>`)}}})
	seat := site.Seat("taker1", 1)
	seat.Do("answer", seat.Find(rig.Unlisted, func(call rig.Call) bool { return call.ALI.Status == "not_found" }), nil)
	if got := suite.CADGot(t, dispatch, "101")[0]; !strings.Contains(got, "X -072.570200  Y +44.258800") || !strings.Contains(got, "(802) 555-0188") {
		t.Fatalf("CAD got %q", got)
	}
}

func TestTrunkGroupsChooseTheirDatabaseAndFailOver(t *testing.T) {
	north, err := sim.NewALIHost(func(string) (sim.Subscriber, bool) {
		return sim.Subscriber{Class: "RESD", HouseNumber: "7", Street: "NORTH RD", State: "VT"}, true
	})
	rig.Must(t, err)
	t.Cleanup(north.Close)
	site := suite.Start(t, rig.Options{Extra: fmt.Sprintf(`[[ali]]
name = "north"
links = [%q]
[[trunk_group]]
name = "North"
peers = ["127.0.0.1"]
dialled = ["9112"]
ali = ["north"]
`, north.Links()[0])})
	seat := site.Seat("taker1", 1)
	houseOf := func(number, dialed, want string) {
		t.Helper()
		site.Place(sim.CallSpec{From: number, To: dialed})
		if got := seat.Find(number, rig.Located).ALI.HouseNumber; got != want {
			t.Fatalf("%s is at number %s, want %s", number, got, want)
		}
	}
	houseOf(suite.Dana, "911", "142")
	houseOf(suite.Lee, "9112", "7")
	site.ALI.SetLinkBroken(0, true)
	site.ALI.SetLinkBroken(1, true)
	houseOf(suite.Sam, "911", "7")
	alarmsShow(t, seat, "ALI link B is down", true)
	alarmsShow(t, seat, "unavailable", false)

	site.ALI.SetLinkBroken(0, false)
	north.SetLinkBroken(0, true)
	alarmsShow(t, seat, "ALI is unavailable on trunk group North", true)
}

func TestRequestsByHandAreOffUntilAllowedAndAudited(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	taker, admin := site.Seat("taker1", 1), site.Seat("admin", 0)
	request := rig.Body{"number": "(802) 555-0129", "reason": "A neighbor reports smoke"}
	suite.Refused(t, taker, "ali-request", request, http.StatusForbidden, "turned off")
	suite.SubmitForm(t, taker, "/admin/ali", url.Values{"manual": {"on"}}, http.StatusForbidden, "role")
	suite.SubmitForm(t, admin, "/admin/ali", url.Values{"manual": {"on"}}, http.StatusSeeOther, "")
	suite.Refused(t, taker, "ali-request", rig.Body{"number": suite.Lee, "reason": " "}, http.StatusBadRequest, "Give a reason")
	suite.Refused(t, taker, "ali-request", rig.Body{"number": "555-0129", "reason": "x"}, http.StatusBadRequest, "ten digits")
	suite.Refused(t, taker, "ali-request", rig.Body{"number": suite.Lee, "reason": "x", "test": true}, http.StatusForbidden, "turned off")
	if _, reply := taker.Try(http.MethodPost, "/api/v1/ali-request", request); !strings.Contains(string(reply), `"house_number":"129"`) {
		t.Fatalf("got %s", reply)
	}
	suite.SubmitForm(t, admin, "/admin/ali", url.Values{"test": {"on"}}, http.StatusSeeOther, "")
	suite.SubmitForm(t, admin, "/admin/ali/request", url.Values{"number": {suite.Sam}, "reason": {"New link"}, "kind": {"test"}}, http.StatusSeeOther, "")
	suite.PageShows(t, admin, "/admin/ali", "(802) 555-0151 RESD")
	if sent := site.ALI.Requests(); len(sent) != 2 || sent[0][12:14] != "98" || sent[1][12:14] != "99" {
		t.Fatalf("the host was asked %q", sent)
	}
	suite.PageShows(t, admin, "/logs/audit", "Manual ALI request for (802) 555-0129: A neighbor reports smoke", "Test ALI request")
}

func TestALIErrorsAreListedAndAMonitorLeavesNoTrace(t *testing.T) {
	site := suite.Start(t, rig.Options{Extra: fmt.Sprintf("[[ali_forward]]\nname = 'County'\nlink = %q\n", suite.StartCAD(t).Link())})
	taker, super := site.Seat("taker1", 1), site.Seat("super", 9)
	site.Call(suite.Dana)
	call := taker.Answer(suite.Dana)
	path := "calls/" + call.ID
	taker.Do("ali-error", call, nil)
	taker.Do("ali-error", call, rig.Body{"kind": "address", "text": "=It is <b>148</b>"})
	suite.Refused(t, taker, path+"/ali-error", rig.Body{"kind": "other"}, http.StatusBadRequest, "no such kind")
	suite.Refused(t, taker, path+"/send-ali", rig.Body{"to": "Nowhere"}, http.StatusNotFound, "No such printer")

	super.Do("monitor", call, nil)
	suite.Refused(t, super, path+"/rebid", nil, http.StatusConflict, "would see")
	suite.Refused(t, super, path+"/send-ali", nil, http.StatusConflict, "would see")
	super.Do("ali-error", call, rig.Body{"kind": "misroute"})
	suite.PageShows(t, super, "/ali-errors", "Misrouted call", "It is &lt;b&gt;148", "142 N ORCHARD HILL RD")
	for _, seen := range []string{"/", "/" + path, "/api/v1/" + path} {
		if text := suite.Page(t, taker, seen); strings.Contains(text, "Reported: Misrouted") || strings.Contains(text, "ali_reports") {
			t.Errorf("%s shows the monitor's report", seen)
		}
	}
	rows, err := csv.NewReader(strings.NewReader(suite.Page(t, super, "/ali-errors/export"))).ReadAll()
	rig.Must(t, err)
	if len(rows) != 3 || rows[1][1] != "super" || rows[2][3] != "Wrong address or position" || rows[2][4][0] == '=' {
		t.Fatalf("exported %q", rows)
	}
	if status, _ := taker.Try(http.MethodGet, "/ali-errors/export", nil); status != http.StatusForbidden {
		t.Errorf("a call taker's export got %d", status)
	}
}

func TestAdvisoriesAndEarlierCallsComeWithTheCall(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	taker, admin := site.Seat("taker1", 1), site.Seat("admin", 0)
	suite.SubmitForm(t, admin, "/admin/advisories", url.Values{"number": {"0142"}, "text": {"Typed with care"}}, http.StatusBadRequest, "Typed with care")
	for _, form := range []url.Values{
		{"number": {"1 (802) 555-0142"}, "text": {"Dana is deaf"}},
		{"address": {"142 North Orchard Hill Road"}, "community": {"Millbrook"}, "text": {"Gate code 4172"}},
		{"address": {"142 N Orchard Hill Rd"}, "community": {"Barre"}, "text": {"Not this: another town"}},
		{"number": {suite.Dana}, "until": {"2020-01-01"}, "text": {"Not this: expired"}},
		{"number": {suite.Lee}, "text": {"Not this: another number"}},
	} {
		suite.SubmitForm(t, admin, "/admin/advisories", form, http.StatusSeeOther, "")
	}
	for _, restart := range []bool{true, false} {
		site.Call(suite.Dana)
		taker.Do("release", taker.Answer(suite.Dana), nil)
		if restart {
			suite.PageShows(t, taker, "/history", "555-0142")
			site.Restart()
		}
	}
	site.Call(suite.Dana)
	taker.Answer(suite.Dana)
	suite.PageShows(t, taker, "/", "Advisory: Dana is deaf", "Advisory: Gate code 4172", "2 earlier calls from this number")
	if strings.Contains(suite.Page(t, taker, "/"), "Not this") {
		t.Error("an advisory for someone else is shown")
	}
}
