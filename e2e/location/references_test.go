package location

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

const onTheNetwork = rig.NG911 + "fetch_from = ['127.0.0.1']\n"

func startLocationServer(t *testing.T) *sim.LocationServer {
	lis, err := sim.NewLocationServer()
	rig.Must(t, err)
	t.Cleanup(lis.Close)
	return lis
}

// northBy is a caller who is as many steps of 111 m along as the test says.
func northBy(steps *atomic.Int32) func() sim.Whereabouts {
	return func() sim.Whereabouts {
		return sim.Whereabouts{Lat: 44.26 + float64(steps.Load())/1000, Lon: -72.57, UncertaintyM: 20, SpeedMPS: 12, At: time.Now()}
	}
}

func locatedAt(coordinates string) func(rig.Call) bool {
	return func(call rig.Call) bool { return call.Location != nil && call.Location.Coordinates() == coordinates }
}

func TestACallerIsFollowedByReferenceWithoutALIAndAcrossACrash(t *testing.T) {
	lis, dispatch := startLocationServer(t), suite.StartCAD(t)
	site := suite.Start(t, rig.Options{Extra: onTheNetwork + fmt.Sprintf(
		"[rebid]\nfirst_seconds = 1\nevery_seconds = 1\n[[cad]]\nlink = %q\n[[trunk_group]]\nname = 'ESInet'\npeers = ['127.0.0.1']\ntrunks = '11-12'\ndialed = ['9114']\nno_ali = true\n", dispatch.Link())})
	var steps atomic.Int32
	mayAnswer := make(chan struct{})
	site.Place(sim.CallSpec{From: suite.Dana, To: "9114", Headers: []trunk.Header{
		lis.Track("dana", func() sim.Whereabouts {
			select {
			case <-mayAnswer:
			case <-t.Context().Done():
			}
			return northBy(&steps)()
		}),
		lis.Keep("gate", "Comment", "<EmergencyCallData.Comment><Comment>Gate code 1234</Comment></EmergencyCallData.Comment>"),
	}})
	seat := site.Seat("taker1", 1)
	call := seat.Do("answer", seat.Find(suite.Dana, rig.InState("ringing")), nil) // while the server keeps its answer back
	suite.PageShows(t, seat, "/", "Gate code 1234")
	site.Restart()
	close(mayAnswer)
	cadHas := func(text string) {
		testkit.Eventually(t, "CAD to get "+text, func() bool { return strings.Contains(fmt.Sprint(dispatch.Messages()), text) })
	}
	seat.Until("the first position", call, locatedAt("44.260000, -72.570000"))
	steps.Add(1)
	seat.Until("the next", call, locatedAt("44.261000, -72.570000"))
	suite.PageShows(t, seat, "/", "Moved 365 ft north", "27 mph", "From the location server")
	cadHas("+44.261000")
	lis.Close()
	suite.PageShows(t, seat, "/", "The location could not be updated", "44.261000")
	if asked := site.ALI.Requests(); len(asked) > 0 {
		t.Errorf("ALI was asked: %v", asked)
	}
	seat.Do("release", call, nil)
	suite.PageShows(t, seat, "/calls/"+call.ID, "Gate code 1234", "44.260000", "44.261000")
}

func TestATexterIsLocatedByReference(t *testing.T) {
	lis := startLocationServer(t)
	site := suite.Start(t, rig.Options{Extra: onTheNetwork})
	var steps atomic.Int32
	site.Text(sim.TextSpec{From: rig.Unlisted, Headers: []trunk.Header{lis.Track("texter", northBy(&steps))}})
	seat := site.Seat("taker1", 1)
	call := seat.Do("answer", seat.Find(rig.Unlisted, locatedAt("44.260000, -72.570000")), nil)
	steps.Add(1)
	seat.Do("rebid", call, nil)
	seat.Until("the next position", call, locatedAt("44.261000, -72.570000"))
}

func TestACallerIsFollowedByReferenceAcrossATakeover(t *testing.T) {
	suite.APILane.Join(t)
	lis := startLocationServer(t)
	c := rig.StartCluster(t, suite.Program, nil, rig.Options{Extra: onTheNetwork + "[rebid]\nfirst_seconds = 1\nevery_seconds = 1\n"})
	var steps atomic.Int32
	c.Place(sim.CallSpec{From: rig.Unlisted, Headers: []trunk.Header{lis.Track("driver", northBy(&steps))}})
	seat := c.Seat("taker1", 1)
	call := seat.Do("answer", seat.Find(rig.Unlisted, locatedAt("44.260000, -72.570000")), nil)
	first := c.AwaitWhole()
	first.Kill()
	steps.Add(1)
	c.Use(c.AwaitActive(c.Other(first)), seat)
	after := seat.Until("the next position", call, locatedAt("44.261000, -72.570000"))
	if call.CallIdentifier == "" || after.CallIdentifier != call.CallIdentifier {
		t.Errorf("the call's identifier was %q, and is %q", call.CallIdentifier, after.CallIdentifier)
	}
}

func TestTheDemoHasAMovingCallerByLinkAndACrashedVehicle(t *testing.T) {
	suite.APILane.Join(t)
	_, address := rig.ServeDemo(t, suite.Program)
	seat := &rig.Seat{URL: address, T: t}
	_, session := seat.Try(http.MethodPost, "/api/v1/session", rig.Body{"username": "taker1", "password": "millbrook", "position": 1})
	seat.Token = strings.Split(string(session), `"`)[3]
	for _, s := range [][]string{ // the scenario, its number, what CAD gets and what the console shows
		{"linked", "8025550167", "P#802-555-0167", "heading ", "Robin Achebe"}, {"vehicle", "8025550168", "555-0168 TLMA", "Vehicle crash: severe injury likely", "44.267110"},
		{"unlocated", "8025550169", "802-555-0169 No Record Found", "does not know where the caller is"},
	} {
		seat.Try(http.MethodPost, "/training", rig.Body{"do": "call", "what": s[0]})
		call := seat.Do("answer", seat.Find(s[1], rig.InState("ringing")), nil)
		suite.PageShows(t, seat, "/", s[3:]...)
		suite.PageShows(t, seat, "/training", s[2])
		seat.Do("release", call, nil)
	}
}

func TestAnAdminGivesADatabaseSeveralFormats(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	admin, seat := site.Seat("admin", 0), site.Seat("taker1", 1)
	site.Call(suite.Dana)
	call := seat.Answer(suite.Dana)
	for _, choice := range []struct {
		also  []string
		house string
	}{{nil, ""}, {[]string{"30W"}, "142"}} {
		suite.SubmitForm(t, admin, "/admin/ali", url.Values{"format/main": {"XY"}, "also/main": choice.also}, http.StatusSeeOther, "")
		seat.Do("rebid", call, nil)
		seat.Until("house number "+choice.house, call, func(call rig.Call) bool { return call.ALI.HouseNumber == choice.house })
	}
	suite.PageShows(t, admin, "/admin/ali", `value="30W" checked`)
}
