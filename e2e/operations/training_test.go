package operations

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestTheDemoStaysOnLoopbackAndOutOfRealData(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	if _, err := rig.Run("", suite.Program, "demo", "--listen", "127.0.0.1:0", "--data", site.DataDir); err == nil || !strings.Contains(err.Error(), "not the demo's") {
		t.Errorf("in a real center's folder: %v", err)
	}
	if _, err := rig.Run("", suite.Program, "demo", "--listen", ":0"); err == nil || !strings.Contains(err.Error(), "only on loopback") {
		t.Errorf("on every address: %v", err)
	}
	if status, _ := site.Seat("admin", 0).Try("GET", "/training", nil); status != 404 {
		t.Errorf("serve has a training page: %d", status)
	}
}

func TestTheTrainingPageShowsWhatCADReceived(t *testing.T) {
	suite.APILane.Join(t)
	_, url := rig.ServeDemo(t, suite.Program)
	seat := &rig.Seat{URL: url, T: t}
	_, session := seat.Try(http.MethodPost, "/api/v1/session", rig.Body{"username": "taker1", "password": "millbrook", "position": 1})
	seat.Token = strings.Split(string(session), `"`)[3]
	place := func(scenario string) {
		if status, reply := seat.Try(http.MethodPost, "/training", rig.Body{"do": "call", "what": scenario}); status != http.StatusOK {
			t.Fatalf("%s: %d %s", scenario, status, reply)
		}
	}
	for _, s := range [][3]string{
		{"phase-1", "8025550175", "not the caller&#39;s"}, {"moving", "8025550174", "Position is"},
		{"call-center", "8025550155", "a call center agent is on the line"}, {"advisory", "8025550158", "Locked gate"},
	} {
		place(s[0])
		call := seat.Answer(s[1])
		suite.PageShows(t, seat, "/", s[2])
		seat.Do("release", call, nil)
	}
	suite.PageShows(t, seat, "/training", "Record for position 01", "NOVAK, ARI", "Erase position 01")
	for _, s := range [][3]string{{"alert", "8025550166", "Smoke alarm"}, {"unverified", "8025550133", "could not verify"}, {"vehicle", "8025550168", "The vehicle sent its data again"}} {
		place(s[0])
		call := seat.Do("answer", seat.Find(s[1], rig.InState("ringing")), nil)
		if s[0] == "vehicle" {
			seat.Do("rebid", call, nil)
		}
		suite.PageShows(t, seat, "/", s[2])
		seat.Do("release", call, nil)
	}
	place("picture")
	text := seat.Answer("8025550191")
	suite.PageShows(t, seat, "/", "la ventana", "Picture, ")
	seat.Do("tty", text, rig.Body{"text": "¿Dónde es la emergencia?"})
	suite.PageShows(t, seat, "/", "75 Quarry Rd")
	place("crash")
	for witness := range 11 {
		north := seat.Find(fmt.Sprint("60355501", 10+witness), rig.Located).Location.Lat > 44.266
		if north != (witness < 10) {
			t.Errorf("caller %d is in the wrong place", witness)
		}
	}
}
