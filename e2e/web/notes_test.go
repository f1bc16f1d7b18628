package web

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestTheDemosTypesNotesAndMapWindowByKeyAndMouse(t *testing.T) {
	suite.PageLane.Join(t)
	i := inspectDemo(t)
	i.Resize(1366, 641)
	admin := &rig.Seat{URL: i.URL, T: t}
	_, reply := admin.Try(http.MethodPost, "/api/v1/session", rig.Body{"username": "admin", "password": "millbrook", "position": 1})
	rig.Must(t, json.Unmarshal(reply, admin))
	i.Open(i.URL + "/sign-in")
	i.Until("the cookie", `document.cookie = "answerpoint=`+admin.Token+`"`)

	i.Open(i.URL + "/admin/call-taking")
	i.Fill("[name=types]", "Medical\rBarn fire\rbarn fire")
	i.Follow("button", "Save types")
	i.Sees("#outcome", "Line 3", "twice")
	i.Check("call-types-refused")
	i.Fill("[name=types]", "Medical\rBarn fire")
	i.Click("button", "Save types")
	i.Sees("#outcome", "Saved")

	admin.Try(http.MethodPost, "/training", rig.Body{"do": "call", "what": "residence"})
	call := admin.Answer(suite.Dana)
	i.Open(i.URL + "/map")
	i.Sees("#map-head", "418 N Orchard Hill Rd", "Between Summit Ave and Ridge Rd")
	admin.Do("locate", call, rig.Body{"address": "millbrook school"})
	i.Sees("#map-head", "millbrook school", "Between Church St and North Orchard Hill Rd")
	i.Sees(".map-pin.reported", "Caller's word")
	i.Check("map-window")
	admin.Do("note", call, rig.Body{"text": "Gym, side door.\n" + strings.Repeat("W", 300)})
	admin.Do("classify", call, rig.Body{"type": "barn fire"})
	admin.Do("release", call, nil)

	suite.PageShows(t, admin, "/history?text=gym", "1 call")
	i.Open(i.URL + "/history")
	i.Until("the types to choose from", rig.Select("[name=type]")+".focus() ?? true")
	i.Type("Barn")
	i.Follow("button", "Search")
	i.Sees("main", "1 call.", "Barn fire · 1 note")
	i.Check("history-by-type")
	i.Follow("#found a", "")
	i.Sees("#written", "Barn fire", "300 School Street, Millbrook", "Gym, side door.")
	i.Check("call-written")
	i.Open(i.URL + "/reports")
	i.Sees("#report-type", "Medical", "Barn fire", "No type given")
	rig.Evaluate[bool](i.Browser, "!!"+rig.Select("#report-type")+".scrollIntoView()")
	i.Screenshot("report-type")
}
