package telephony

import (
	"fmt"
	"net"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// twoCenters starts a site whose outgoing calls ring at a second one, which has no record of anybody.
func twoCenters(t *testing.T, options rig.Options) (first, second *rig.Site) {
	first = suite.Start(t, options)
	second = rig.Start(t, suite.Program, rig.Options{Lookup: func(string) (sim.Subscriber, bool) { return sim.Subscriber{}, false }})
	first.Edit(fmt.Sprintf("outbound = %q", first.Exchange()), fmt.Sprintf("outbound = %q", second.SIP))
	first.Restart()
	return first, second
}

func TestTheNextCenterShowsWhatTheFirstDid(t *testing.T) {
	const pani, withheld = "8025550190", "8025550196"
	first, second := twoCenters(t, rig.Options{Calls: `night_number = "8025550195"`})
	here, there := first.Seat("taker1", 1), second.Seat("taker1", 1)

	caller := first.Call("*40" + suite.Dana + "#*" + pani + "#")
	here.Find(suite.Dana, rig.Located)
	call := here.Answer(suite.Dana)
	here.Do("locate", call, rig.Body{"address": "61 Depot St"})
	here.Do("transfer", call, rig.Body{"to": suite.Agency})
	got := there.Do("answer", there.Find(suite.Dana, rig.InState("ringing")), nil)
	if got.PANI != pani || got.Location == nil || got.Location.Lat != call.Location.Lat || got.Location.Lon != call.Location.Lon {
		t.Errorf("the next center has the pANI %q and the position %+v", got.PANI, got.Location)
	}
	suite.PageShows(t, there, "/", "190 N ORCHARD HILL RD", "APT 3 REAR", "help is needed at: 61 Depot St")
	caller.HangUp()
	here.Do("release", call, nil)
	there.Until("the end", got, rig.InState("ended"))

	admin := suite.FormsFor(t, first.Seat("admin", 0))
	admin.Send("/admin/speed-dials/new", "name=Tow&no-location=on&number="+withheld, 303)
	suite.PageShows(t, admin.Seat, "/admin/speed-dials", "No location")
	first.Call("*40" + suite.Lee + "#*" + pani + "#")
	here.Find(suite.Lee, rig.Located)
	here.Do("transfer", here.Answer(suite.Lee), rig.Body{"to": "1" + withheld})
	if got := there.Find(suite.Lee, rig.InState("ringing")); got.PANI != "" || got.Location != nil {
		t.Errorf("an agency that is to get no location has the pANI %q and the position %+v", got.PANI, got.Location)
	}

	first.Seat("super", 9).Post("position/night-service", nil)
	placed := time.Now()
	first.Call(suite.Sam)
	if got := there.Find(suite.Sam, rig.InState("ringing")); got.Location == nil && time.Since(placed) < calls.DivertPatience {
		t.Error("night service did not wait for ALI")
	}
}

func TestNightServiceDoesNotWaitLongForASilentALIHost(t *testing.T) {
	over := make(chan struct{})
	defer close(over)
	site := suite.Start(t, rig.Options{Calls: `night_number = "8025550195"`, Lookup: func(number string) (sim.Subscriber, bool) {
		if number == suite.Dana {
			<-over
		}
		return sim.Subscriber{}, false
	}})
	super := site.Seat("super", 9)
	early := site.Call(suite.Lee)
	super.Find(suite.Lee, func(call rig.Call) bool { return call.ALI.Status == "not_found" }) // so the links are up
	early.HangUp()
	super.Post("position/night-service", nil)
	testkit.Eventually(t, "the night number to have the call", site.Call(suite.Dana).IsAnswered)
	// This step is the wait running out, where an answer from ALI would have left none.
	suite.PageShows(t, super, "/calls/"+super.Find(suite.Dana, rig.InState("transferred")).ID, "Night service: dialing")
}

func TestAnInviteThatCannotBeTakenIsRecordedAndCalledBack(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	seat := site.Seat("taker1", 1)
	gateway, err := net.Dial("udp", site.SIP.String())
	rig.Must(t, err)
	defer gateway.Close()
	_, err = fmt.Fprintf(gateway, "INVITE sip:911@x SIP/2.0\r\nVia: SIP/2.0/UDP %s;branch=z9hG4bK1\r\nFrom: <sip:%s@x>;tag=1\r\n"+
		"To: <sip:911@x>\r\nCall-ID: 1\r\nCSeq: one INVITE\r\n\r\n", gateway.LocalAddr(), suite.Dana)
	rig.Must(t, err)
	suite.PageShows(t, seat, "/api/v1/alarms", `"major"`, "its CSeq header is unreadable")
	suite.PageShows(t, seat, "/history", "(802) 555-0142", "its CSeq header is unreadable")
	id := suite.FormsFor(t, seat).Match(`href="/calls/([\w-]+)"`, suite.Page(t, seat, "/history"))
	site.Restart()
	suite.PageShows(t, seat, "/", "(802) 555-0142")
	seat.Do("callback", rig.Call{ID: id}, nil)
	site.Dialed(suite.Dana)
}
