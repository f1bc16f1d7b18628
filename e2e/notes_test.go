package e2e

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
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
	site := start(t, rig.Options{})
	taker, admin := site.Seat("taker1", 1), site.Seat("admin", 0)
	uploadLayer(t, admin, "addresses", mapHouses, http.StatusSeeOther, "")
	submitForm(t, admin, "/admin/call-taking/types", url.Values{"revision": {"0"}, "types": {"Medical\n=Barn <i>fire"}}, http.StatusSeeOther, "")
	submitForm(t, admin, "/admin/call-taking/types", url.Values{"revision": {"0"}, "types": {"Mine"}}, http.StatusConflict, "Someone else")
	submitForm(t, admin, "/admin/call-taking/units", url.Values{"units": {"furlongs"}}, http.StatusBadRequest, "feet or meters")
	pageShows(t, taker, "/api/v1/map/search?q=22+mi", `"address":"22 Mill Street, Millbrook","lat":44.257,"lon":-72.58`)

	site.Call(dana)
	call := taker.Answer(dana)
	path := "calls/" + call.ID + "/"
	refused(t, taker, path+"classify", rig.Body{"type": "police"}, http.StatusBadRequest, "false, accidental, test")
	refused(t, taker, path+"locate", rig.Body{"lat": 44.2}, http.StatusBadRequest, "both")
	refused(t, taker, path+"locate", rig.Body{"lat": "north"}, http.StatusBadRequest, "lat")
	taker.Do("locate", call, rig.Body{"address": "22 mill st"})
	taker.Do("note", call, rig.Body{"text": "Dog in the <b>yard</b>"})
	pageShows(t, taker, "/calls/"+call.ID, "Added a note") // the timeline is read from the disk, which no order waits long for
	site.Restart()
	taker.Until("the call to be back", call, func(c rig.Call) bool { return c.ALI.Raw == call.ALI.Raw && c.Location.Lat == call.Location.Lat })
	if w := writtenOn(taker, call); len(w.Notes) != 1 || w.Notes[0].User != "taker1" || w.Reported.Address != "22 mill st" || *w.Reported.Lat != 44.257 {
		t.Fatalf("after a crash: %+v", w)
	}

	taker.Do("release", call, nil)
	pageShows(t, taker, "/history?address=mill+street&text=dog", "1 note", "22 mill st")
	taker.Do("classify", call, rig.Body{"type": "=BARN <i>fire"})
	pageShows(t, taker, "/history?type="+url.QueryEscape("=Barn <i>fire"), "555-0142")
	for _, suffix := range []string{"", "/print"} {
		pageShows(t, taker, "/calls/"+call.ID+suffix, "Dog in the &lt;b&gt;yard&lt;/b&gt;", "=Barn &lt;i&gt;fire", "on the map as 22 Mill Street, Millbrook")
	}
	pageShows(t, taker, "/calls/"+call.ID, "Call type       =Barn &lt;i&gt;fire")
	pageShows(t, admin, "/reports/report.csv", "\r\n'=Barn <i>fire,1,1,")
}

func TestTheCallersWordReachesCADAndChoosesTheAgency(t *testing.T) {
	dispatch, plain := startCAD(t), startCAD(t)
	site := start(t, rig.Options{Extra: fmt.Sprintf("[[cad]]\nlink = %q\n[[cad]]\nlink = %q\nreported_location = false\n", dispatch.Link(), plain.Link())})
	taker, admin := site.Seat("taker1", 1), site.Seat("admin", 0)
	uploadLayer(t, admin, "fire", mapFire, http.StatusSeeOther, "")
	submitForm(t, admin, "/admin/advisories", url.Values{"address": {"75 Quarry Road"}, "community": {"Millbrook"}, "text": {"Gate code 4172"}}, http.StatusSeeOther, "")
	site.Call(dana)
	call := taker.Answer(dana)
	east := rig.Body{"address": "75 Quarry Rd", "lat": 44.25, "lon": -72.55}
	taker.Do("locate", call, east)
	got := cadGot(t, dispatch, "201", "101")
	for _, words := range []string{"CALLER REPORTED LOCATION", "QUARRY RD", "44.250000", "EAST <B>FIRE", "555-0142"} {
		if !strings.Contains(got[1], words) || got[0] != "201"+call.ALI.Raw {
			t.Errorf("CAD got %q, with no %q", got, words)
		}
	}
	pageShows(t, taker, "/", "Gate code 4172")
	taker.Do("rebid", call, nil)
	cadGot(t, dispatch, "201", "101", "201", "101")
	taker.Do("transfer", call, rig.Body{"to": "*12"})
	site.Dialed("8025550186")
	taker.Do("drop", call, rig.Body{"party": 1})

	taker.Do("locate", call, rig.Body{"on": false})
	if got := cadGot(t, dispatch, "201", "101", "201", "101", "E01", "201"); !strings.Contains(got[5], "ORCHARD") || writtenOn(taker, call).Reported != nil {
		t.Errorf("after the word was withdrawn, CAD got %q", got[5])
	}
	taker.Do("release", call, nil)
	taker.Do("locate", call, east)
	taker.Post("position/clear", nil)
	cadGot(t, dispatch, "201", "101", "201", "101", "E01", "201", "E01", "101", "E01")
	cadGot(t, plain, "201", "201", "E01")
}

func TestTheDemosTypesNotesAndMapWindowByKeyAndMouse(t *testing.T) {
	pageLane.join(t)
	i := inspectDemo(t)
	i.Resize(1366, 641)
	admin := &rig.Seat{URL: i.url, T: t}
	_, reply := admin.Try(http.MethodPost, "/api/v1/session", rig.Body{"username": "admin", "password": "millbrook", "position": 1})
	rig.Must(t, json.Unmarshal(reply, admin))
	i.Open(i.url + "/sign-in")
	i.Until("the cookie", `document.cookie = "answerpoint=`+admin.Token+`"`)

	i.Open(i.url + "/admin/call-taking")
	i.Fill("[name=types]", "Medical\rBarn fire\rbarn fire")
	i.Follow("button", "Save types")
	i.Sees("#outcome", "Line 3", "twice")
	i.check("call-types-refused")
	i.Fill("[name=types]", "Medical\rBarn fire")
	i.Click("button", "Save types")
	i.Sees("#outcome", "Saved")

	admin.Try(http.MethodPost, "/training", rig.Body{"do": "call", "what": "residence"})
	call := admin.Answer(dana)
	i.Open(i.url + "/map")
	i.Sees("#map-head", "418 N Orchard Hill Rd", "Between Summit Ave and Ridge Rd")
	admin.Do("locate", call, rig.Body{"address": "millbrook school"})
	i.Sees("#map-head", "millbrook school", "Between Church St and North Orchard Hill Rd")
	i.Sees(".map-pin.reported", "Caller's word")
	i.check("map-window")
	admin.Do("note", call, rig.Body{"text": "Gym, side door.\n" + strings.Repeat("W", 300)})
	admin.Do("classify", call, rig.Body{"type": "barn fire"})
	admin.Do("release", call, nil)

	pageShows(t, admin, "/history?text=gym", "1 call")
	i.Open(i.url + "/history")
	i.Until("the types to choose from", rig.Select("[name=type]")+".focus() ?? true")
	i.Type("Barn")
	i.Follow("button", "Search")
	i.Sees("main", "1 call.", "Barn fire · 1 note")
	i.check("history-by-type")
	i.Follow("#found a", "")
	i.Sees("#written", "Barn fire", "300 School Street, Millbrook", "Gym, side door.")
	i.check("call-written")
	i.Open(i.url + "/reports")
	i.Sees("#report-type", "Medical", "Barn fire", "No type given")
	rig.Evaluate[bool](i.Browser, "!!"+rig.Select("#report-type")+".scrollIntoView()")
	i.Screenshot("report-type")
}
