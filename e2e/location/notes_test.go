package location

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
)

// written spells the API's names out, so that a change to one fails a test.
type written struct {
	Notes    []struct{ Text, User, At string } `json:"notes"`
	Type     string                            `json:"type"`
	Reported *struct {
		Address, User, At string
		Lat, Lon          *float64
	} `json:"reported_location"`
}

func writtenOn(seat *rig.Seat, call rig.Call) (w written) {
	seat.Get("calls/"+call.ID, &w)
	return w
}

func TestWhatIsWrittenOnACallOutlivesACrashAndReachesTheRecords(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	taker, admin := site.Seat("taker1", 1), site.Seat("admin", 0)
	suite.UploadLayer(t, admin, "addresses", suite.MapHouses, http.StatusSeeOther, "")
	suite.SubmitForm(t, admin, "/admin/call-taking/types", url.Values{"revision": {"0"}, "types": {"Medical\n=Barn <i>fire"}}, http.StatusSeeOther, "")
	suite.SubmitForm(t, admin, "/admin/call-taking/types", url.Values{"revision": {"0"}, "types": {"Mine"}}, http.StatusConflict, "Someone else")
	suite.SubmitForm(t, admin, "/admin/call-taking/units", url.Values{"units": {"furlongs"}}, http.StatusBadRequest, "feet or meters")
	suite.PageShows(t, taker, "/api/v1/map/search?q=22+mi", `"address":"22 Mill Street, Millbrook","lat":44.257,"lon":-72.58`)

	site.Call(suite.Dana)
	call := taker.Answer(suite.Dana)
	path := "calls/" + call.ID + "/"
	suite.Refused(t, taker, path+"classify", rig.Body{"type": "police"}, http.StatusBadRequest, "false, accidental, test")
	suite.Refused(t, taker, path+"locate", rig.Body{"lat": 44.2}, http.StatusBadRequest, "both")
	suite.Refused(t, taker, path+"locate", rig.Body{"lat": "north"}, http.StatusBadRequest, "lat")
	taker.Do("locate", call, rig.Body{"address": "22 mill st"})
	taker.Do("note", call, rig.Body{"text": "Dog in the <b>yard</b>"})
	suite.PageShows(t, taker, "/calls/"+call.ID, "Added a note") // the timeline is read from the disk, which no order waits long for
	site.Restart()
	taker.Until("the call to be back", call, func(c rig.Call) bool { return c.ALI.Raw == call.ALI.Raw && c.Location.Lat == call.Location.Lat })
	if w := writtenOn(taker, call); len(w.Notes) != 1 || w.Notes[0].User != "taker1" || w.Reported.Address != "22 mill st" || *w.Reported.Lat != 44.257 {
		t.Fatalf("after a crash: %+v", w)
	}

	taker.Do("release", call, nil)
	suite.PageShows(t, taker, "/history?address=mill+street&text=dog", "1 note", "22 mill st")
	taker.Do("classify", call, rig.Body{"type": "=BARN <i>fire"})
	suite.PageShows(t, taker, "/history?type="+url.QueryEscape("=Barn <i>fire"), "555-0142")
	for _, suffix := range []string{"", "/print"} {
		suite.PageShows(t, taker, "/calls/"+call.ID+suffix, "Dog in the &lt;b&gt;yard&lt;/b&gt;", "=Barn &lt;i&gt;fire", "on the map as 22 Mill Street, Millbrook")
	}
	suite.PageShows(t, taker, "/calls/"+call.ID, "Call type       =Barn &lt;i&gt;fire")
	suite.PageShows(t, admin, "/reports/report.csv", "\r\n'=Barn <i>fire,1,1,")
}

func TestTheCallersWordReachesCADAndChoosesTheAgency(t *testing.T) {
	dispatch, plain := suite.StartCAD(t), suite.StartCAD(t)
	site := suite.Start(t, rig.Options{Extra: fmt.Sprintf("[[cad]]\nlink = %q\n[[cad]]\nlink = %q\nreported_location = false\n", dispatch.Link(), plain.Link())})
	taker, admin := site.Seat("taker1", 1), site.Seat("admin", 0)
	suite.UploadLayer(t, admin, "fire", suite.MapFire, http.StatusSeeOther, "")
	suite.SubmitForm(t, admin, "/admin/advisories", url.Values{"address": {"75 Quarry Road"}, "community": {"Millbrook"}, "text": {"Gate code 4172"}}, http.StatusSeeOther, "")
	site.Call(suite.Dana)
	call := taker.Answer(suite.Dana)
	east := rig.Body{"address": "75 Quarry Rd", "lat": 44.25, "lon": -72.55}
	taker.Do("locate", call, east)
	got := suite.CADGot(t, dispatch, "201", "101")
	for _, words := range []string{"CALLER REPORTED LOCATION", "QUARRY RD", "44.250000", "EAST <B>FIRE", "555-0142"} {
		if !strings.Contains(got[1], words) || got[0] != "201"+call.ALI.Raw {
			t.Errorf("CAD got %q, with no %q", got, words)
		}
	}
	suite.PageShows(t, taker, "/", "Gate code 4172")
	taker.Do("rebid", call, nil)
	suite.CADGot(t, dispatch, "201", "101", "201", "101")
	taker.Do("transfer", call, rig.Body{"to": "*12"})
	site.Dialed("8025550186")
	taker.Do("drop", call, rig.Body{"party": 1})

	taker.Do("locate", call, rig.Body{"on": false})
	if got := suite.CADGot(t, dispatch, "201", "101", "201", "101", "E01", "201"); !strings.Contains(got[5], "ORCHARD") || writtenOn(taker, call).Reported != nil {
		t.Errorf("after the word was withdrawn, CAD got %q", got[5])
	}
	taker.Do("release", call, nil)
	taker.Do("locate", call, east)
	taker.Post("position/clear", nil)
	suite.CADGot(t, dispatch, "201", "101", "201", "101", "E01", "201", "E01", "101", "E01")
	suite.CADGot(t, plain, "201", "201", "E01")
}
