package telephony

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// playScenario starts SIPp, and gives what waits for it to succeed.
func playScenario(t *testing.T, site *rig.Site, name string) (succeeds func()) {
	t.Helper()
	scenario, err := filepath.Abs(filepath.Join("testdata", name+".xml"))
	rig.Must(t, err)
	command := exec.Command(testkit.Program(t, "sipp", "sip-tester"), site.SIP.String(), "-sf", scenario, "-m", "1", "-nostdin",
		"-i", "127.0.0.1", "-mi", "127.0.0.1", "-ci", "127.0.0.1", "-p", fmt.Sprint(rig.FreePort(t)), "-timeout", "120s", "-default_behaviors", "none")
	command.Dir = t.TempDir()
	peer := rig.Spawn(t, command)
	return func() {
		t.Helper()
		testkit.Eventually(t, "SIPp to finish "+name, peer.Exited)
		if !peer.ProcessState.Success() {
			t.Fatalf("SIPp failed %s: %s", name, peer.Output())
		}
	}
}

func TestAVehicleIsAcknowledgedAfterACrashOfOursAndAskedAgain(t *testing.T) {
	site := suite.Start(t, rig.Options{Extra: rig.NG911})
	seat, succeeds := site.Seat("taker1", 1), playScenario(t, site, "vehicle")
	call := seat.Find("8025550142", rig.Located)
	var before, after struct {
		Call     string `json:"call_identifier"`
		Incident string `json:"incident_identifier"`
	}
	seat.Get("calls/"+call.ID, &before)
	site.Restart()
	seat.Get("calls/"+call.ID, &after)
	if after != before || after.Call != "urn:emergency:uid:callid:a1b2c3d4e5f6:esinet.example" || !strings.HasSuffix(after.Incident, ":psap.example") {
		t.Errorf("the identifiers were %v, and are %v", before, after)
	}
	seat.Do("answer", call, nil)
	suite.PageShows(t, seat, "/", "language: Spanish", "offered video", "could not verify", "Rebid asks the vehicle")
	seat.Do("rebid", call, nil)
	suite.PageShows(t, seat, "/", "The vehicle sent its data again")
	var fresh struct {
		Data struct{ Crash string } `json:"call_data"`
	}
	if seat.Get("calls/"+call.ID, &fresh); !strings.Contains(strings.ToLower(fresh.Data.Crash), "fire") {
		t.Errorf("the crash is still %q", fresh.Data.Crash)
	}
	seat.Do("release", call, nil)
	succeeds()
}

func TestATestCallIsLoggedAndAnAlertRings(t *testing.T) {
	site := suite.Start(t, rig.Options{Extra: rig.NG911})
	seat := site.Seat("taker1", 1)
	playScenario(t, site, "test")()
	suite.PageShows(t, site.Seat("super", 9), "/logs/maintenance", "urn:service:test.sos from 8025550143: answered")
	playScenario(t, site, "alert")()
	site.Restart()
	if live := seat.Calls(); len(live) != 2 || live[0].Medium != "data" || live[1].Medium != "data" {
		t.Fatalf("the calls are %+v", live)
	}
	for number, text := range map[string]string{"8025550144": "Alert updated: Smoke and heat", "8025550145": "cannot be read"} {
		call := seat.Answer(number)
		suite.PageShows(t, seat, "/", text, "nobody to talk to")
		seat.Do("release", call, nil)
	}
}
