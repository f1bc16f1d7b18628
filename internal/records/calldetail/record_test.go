package calldetail

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

var eastern = time.FixedZone("EST", -5*3600)

func at(position calls.Position) calls.About { return calls.About{Call: "c1", Position: position} }

// fullCall is a call with every kind of step, ten seconds apart, across local midnight.
func fullCall(each func(entry calls.Entry, before, after *calls.Floor)) *calls.Call {
	floor, now := calls.NewFloor(calls.Rules{}), time.Date(2026, 1, 5, 23, 58, 20, 0, eastern)
	police := calls.Party{Destination: calls.Destination{Label: "Millbrook Police", Number: "8025550181"}, Via: calls.ByBridge}
	for _, event := range []calls.Event{
		calls.SignedIn{About: calls.About{Position: 1}, User: "zoë"},
		calls.SignedIn{About: calls.About{Position: 2}, User: "lee"},
		calls.Presented{About: at(0), Kind: calls.Emergency, Group: "911", Trunk: 3, ANI: calls.ANI{Number: "8025550142", Flashing: true}},
		calls.ALIReceived{About: at(0), ALI: calls.ALI{Status: calls.ALIFound, Class: "RESD", Police: "MILLBROOK PD", Raw: "\r(802) 555-0142 RESD\r\n\x1b@418 ORCHARD\x0c"}},
		calls.Answered{About: at(1)},
		calls.PutOnHold{About: at(1)},
		calls.Retrieved{About: at(2)},
		calls.MonitorStarted{About: at(1)},
		calls.Barged{About: at(1)},
		calls.PartyAdded{About: at(2), Index: 1, Party: police},
		calls.PartyChanged{About: at(0), Party: calls.Caller, State: calls.PartyEnded},
		calls.CallEnded{About: at(2), Reason: "Released by position 02"},
		calls.ReadinessChanged{About: calls.About{Position: 2}, Readiness: calls.NotReady},
		calls.SignedOut{About: calls.About{Position: 2}},
	} {
		before := floor
		floor = floor.With(now, event)
		each(calls.Entry{At: now, Event: event}, before, floor)
		now = now.Add(10 * time.Second)
	}
	return floor.Calls["c1"]
}

func TestRecordHoldsEveryField(t *testing.T) {
	const want = `CALL DETAIL     Monday 2026-01-05 EST, 9-1-1 call
Trunk           03, group 911
ANI             (802) 555-0142, flashing
Trunk seized    23:58:40
Ringing         23:58:40
                23:59:00 Answered by position 01
                23:59:10 Put on hold by position 01
                23:59:20 Taken off hold by position 02
                23:59:50 Transferred to Millbrook Police (802) 555-0181 by
                position 02
                2026-01-06 00:00:00 The caller hung up
Trunk released  2026-01-06 00:00:00
Ended           2026-01-06 00:00:10 Released by position 02
Positions       01 zoe, 02 lee
Abandoned       no
Added party     Millbrook Police
Police          MILLBROOK PD
ALI             Residence
                |
                | (802) 555-0142 RESD
                |  @418 ORCHARD
END OF CALL c1

`
	if got := Record(fullCall(func(calls.Entry, *calls.Floor, *calls.Floor) {}), eastern); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestATowerIsNamedAsOne(t *testing.T) {
	for class, want := range map[string]string{"WPH1": "Tower position  44.25", "WPH2": "Coordinates     44.25"} {
		call := &calls.Call{Parties: make([]calls.Party, 1)}
		call.ALI = calls.ALI{Status: calls.ALIFound, Class: class, Lat: new(44.25), Lon: new(-72.5)}
		if got := Record(call, eastern); !strings.Contains(got, want) || !strings.Contains(got, "THE TOWER'S") {
			t.Errorf("%s:\n%s", class, got)
		}
	}
}

func TestNothingSentWithACallCanCommandAPrinterOrForgeALine(t *testing.T) {
	form := regexp.MustCompile(`^CALL DETAIL [ -~]{1,68}\n([A-Za-z ]{16}[ -~]{0,64}\n)+END OF CALL c1\n\n$`)
	piece := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"\n\n", "\r", "\x1b", "END OF CALL c1", strings.Repeat(" ", 90), strings.Repeat("W", 90)}))
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(piece, 0, 8).Draw(t, "text"), "")
		call := &calls.Call{ID: "c1", CallerName: text, EndReason: text, Fault: text, Parties: make([]calls.Party, 1)}
		call.ALI, call.Data.Civic.Street = calls.ALI{Raw: text, Fire: text, Class: text}, text
		if got := Record(call, eastern); !form.MatchString(got) || strings.Count(got, "\nEND OF CALL") != 1 {
			t.Fatalf("the record is\n%q", got)
		}
	})
}

func TestLiveLinesNameTrunkAndPosition(t *testing.T) {
	const want = `2026-01-05 23:58:20 SIGN-ON     TRUNK -- POSITION 01 CALL -
2026-01-05 23:58:20 READY       TRUNK -- POSITION 01 CALL -
2026-01-05 23:58:30 SIGN-ON     TRUNK -- POSITION 02 CALL -
2026-01-05 23:58:30 READY       TRUNK -- POSITION 02 CALL -
2026-01-05 23:58:40 RING        TRUNK 03 POSITION -- CALL c1
2026-01-05 23:59:00 ANSWER      TRUNK 03 POSITION 01 CALL c1
2026-01-05 23:59:10 HOLD        TRUNK 03 POSITION 01 CALL c1
2026-01-05 23:59:20 RETRIEVE    TRUNK 03 POSITION 02 CALL c1
2026-01-05 23:59:30 MONITOR     TRUNK 03 POSITION 01 CALL c1
2026-01-05 23:59:40 BARGE       TRUNK 03 POSITION 01 CALL c1
2026-01-05 23:59:50 TRANSFER    TRUNK 03 POSITION 02 CALL c1
2026-01-06 00:00:10 DISCONNECT  TRUNK 03 POSITION 02 CALL c1
2026-01-06 00:00:20 NOT-READY   TRUNK -- POSITION 02 CALL -
2026-01-06 00:00:30 SIGN-OFF    TRUNK -- POSITION 02 CALL -
`
	var got string
	fullCall(func(entry calls.Entry, before, after *calls.Floor) {
		got += strings.Join(EventLines(entry, before, after, eastern), "")
	})
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
