package operations

import (
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

const machineToken = "a token for one machine"

func TestAlarmsOfTheFloorAndMetrics(t *testing.T) {
	site := suite.Start(t, rig.Options{Trunks: "1", Extra: fmt.Sprintf(
		"[alarms]\nunanswered_seconds = 2\nno_audio_seconds = 1\nrefused_seconds = 5\nmetrics_token = %q\n", machineToken)})
	super, scraper := site.Seat("super", 0), &rig.Seat{URL: site.URL, Token: machineToken, T: t}
	site.Call(suite.Dana)
	super.Find(suite.Dana, rig.Located)
	site.Call(suite.Lee)
	suite.AwaitAlarms(t, super, calls.Major, "refused", "unanswered", "nobody-ready")
	suite.PageShows(t, scraper, "/metrics", `answerpoint_calls{state="ringing"} 1`, `answerpoint_alarm{key="unanswered",severity="major"} 1`,
		`answerpoint_calls_total{event="refused",kind="emergency"} 1`, `answerpoint_trunks_busy{group="911"} 1`)

	taker := site.Seat("taker1", 1)
	call := taker.Answer(suite.Dana)
	suite.AwaitAlarms(t, super, calls.Major, "no-audio 01")
	suite.PageShows(t, super, "/metrics", "answerpoint_answer_seconds_count 1", `answerpoint_answer_seconds_bucket{le="2"} 0`,
		`answerpoint_calls_total{event="presented",kind="emergency"} 1`, `answerpoint_ali_lookups_total{status="found"} 1`)
	for _, path := range []string{"/metrics", "/alarms", "/api/v1/alarms", "/board/wall"} {
		suite.LacksCallers(t, path, suite.Page(t, super, path))
	}
	taker.Do("release", call, nil)
	suite.AwaitAlarms(t, super, "", "refused", "unanswered", "nobody-ready", "no-audio 01")
	suite.PageShows(t, super, "/alarms", "A 9-1-1 call was refused: All trunks busy", "Cleared")

	suite.ExpectStatus(t, &rig.Seat{URL: site.URL, T: t}, http.MethodGet, "/metrics", nil, http.StatusUnauthorized)
	suite.ExpectStatus(t, scraper, http.MethodGet, "/api/v1/calls", nil, http.StatusUnauthorized)
	suite.ExpectStatus(t, scraper, http.MethodDelete, "/api/v1/alarms/inputs/ups", nil, http.StatusUnauthorized)
	for _, path := range []string{"/metrics", "/alarms", "/alarms/socket", "/board", "/board/socket", "/board/wall", "/board/wall/socket"} {
		suite.ExpectStatus(t, taker, http.MethodGet, path, nil, http.StatusForbidden)
	}

	site.Restart()
	suite.PageShows(t, super, "/board", "0 abandoned · 1 refused", "90% today")
}

func TestALIAlarms(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	super := site.Seat("super", 0)
	site.ALI.SetLinkBroken(0, true)
	suite.AwaitAlarms(t, super, calls.Minor, "ALI A")
	if alarm := suite.ActiveAlarm(super, "ALI"); alarm.Key != "" {
		t.Errorf("with one link left: %+v", alarm)
	}
	site.ALI.SetLinkBroken(1, true)
	suite.AwaitAlarms(t, super, calls.Major, "ALI")
	site.ALI.SetLinkBroken(0, false)
	site.ALI.SetLinkBroken(1, false)
	suite.AwaitAlarms(t, super, "", "ALI", "ALI A", "ALI B")
}

// The gateway misses two pings and answers the third. That takes 40 s, which pass while other tests run.
func TestTrunkPeerAlarm(t *testing.T) {
	gateway, err := net.ListenPacket("udp", "127.0.0.1:0")
	rig.Must(t, err)
	t.Cleanup(func() { _ = gateway.Close() })
	var pings sync.Map // a retransmission has the same headers
	var count atomic.Int32
	go func() {
		for data := make([]byte, 4096); ; {
			length, from, err := gateway.ReadFrom(data)
			if err != nil {
				return
			}
			_, headers, _ := strings.Cut(string(data[:length]), "\r\n")
			if _, again := pings.LoadOrStore(headers, true); !again {
				count.Add(1)
			}
			if count.Load() > 2 {
				_, _ = gateway.WriteTo([]byte("SIP/2.0 200 OK\r\n"+headers), from)
			}
		}
	}()
	site := rig.Start(t, suite.Program, rig.Options{Extra: fmt.Sprintf(
		"[[trunk_group]]\nname = \"County\"\npeers = [\"127.0.0.2\"]\ngateway = \"sip:%s\"\n", gateway.LocalAddr())})
	t.Parallel()
	for _, number := range []int32{2, 3} {
		testkit.Eventually(t, fmt.Sprint("ping ", number), func() bool { return count.Load() >= number })
	}
	super := site.Seat("super", 0)
	suite.PageShows(t, super, "/logs/maintenance", "Alarm, major: Trunk group County is out of service", "Alarm cleared: Trunks County")
	suite.AwaitAlarms(t, super, "", "Trunks County")
}

func TestOutsideInputs(t *testing.T) {
	site := suite.Start(t, rig.Options{Extra: fmt.Sprintf("[alarms]\ninput_token = %q\n", machineToken)})
	admin, ups := site.Seat("admin", 0), &rig.Seat{URL: site.URL, Token: machineToken, T: t}
	suite.RaiseInput(t, ups, "ups", "major", "<b>On battery</b>")
	suite.PageShows(t, admin, "/alarms", "&lt;b&gt;On battery")
	admin.Post("alarms/silence", nil)
	suite.RaiseInput(t, ups, "ups", "major", "<b>On battery</b>")
	if alarm := suite.ActiveAlarm(admin, "input ups"); !alarm.Silenced {
		t.Errorf("after silencing and a repeat: %+v", alarm)
	}
	for name, body := range map[string]rig.Body{
		"UPS": {"severity": "major", "text": "x"}, "a": {"severity": "grave", "text": "x"}, "b": {"severity": "minor", "text": " "},
		"c": {"severity": "minor", "text": "two\nlines"}, "d": {"severity": "minor", "text": strings.Repeat("x", 201)}, "e": nil,
	} {
		suite.ExpectStatus(t, ups, http.MethodPut, "/api/v1/alarms/inputs/"+name, body, http.StatusBadRequest)
	}
	suite.ExpectStatus(t, site.Seat("taker1", 1), http.MethodDelete, "/api/v1/alarms/inputs/ups", nil, http.StatusForbidden)
	suite.ExpectStatus(t, ups, http.MethodGet, "/metrics", nil, http.StatusUnauthorized)
	for index := range 31 {
		suite.RaiseInput(t, ups, fmt.Sprint("door-", index), "minor", "Open")
	}
	suite.ExpectStatus(t, ups, http.MethodPut, "/api/v1/alarms/inputs/more", rig.Body{"severity": "minor", "text": "x"}, http.StatusConflict)

	suite.ExpectStatus(t, admin, http.MethodPost, "/alarms/inputs/door-1/clear", nil, http.StatusSeeOther)
	suite.PageShows(t, admin, "/logs/audit", "admin silenced the alarms", "Cleared the alarm input door-1")
	site.Restart()
	suite.AwaitAlarms(t, admin, calls.Major, "input ups")
	suite.ExpectStatus(t, ups, http.MethodDelete, "/api/v1/alarms/inputs/ups", nil, http.StatusNoContent)
	suite.AwaitAlarms(t, admin, "", "input ups", "input door-1")
}

func TestARenewedCertificateClearsItsAlarmOnReload(t *testing.T) {
	site, file := suite.Start(t, rig.Options{}), suite.WriteCertificate(t, 10)
	site.Edit("sip = {", fmt.Sprintf("sip = {certificate = %[1]q, key = %[1]q, ", file))
	site.Restart()
	admin := site.Seat("admin", 0)
	suite.UntilAlarm(t, admin, "certificate SIP", true)
	rig.Must(t, os.Rename(suite.WriteCertificate(t, 400), file))
	rig.Must(t, site.Server.Process.Signal(syscall.SIGHUP))
	suite.UntilAlarm(t, admin, "certificate SIP", false)
}

func TestAReceiverLearnsWhatARestartCleared(t *testing.T) {
	var believed sync.Map
	hook := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		var notice struct{ Key, State string }
		if json.NewDecoder(r.Body).Decode(&notice) == nil {
			believed.Store(notice.Key, notice.State)
		}
	}))
	t.Cleanup(hook.Close)
	hung, err := net.Listen("tcp", "127.0.0.1:0") // it never accepts
	rig.Must(t, err)
	t.Cleanup(func() { _ = hung.Close() })
	site := suite.Start(t, rig.Options{Extra: fmt.Sprintf("[alarms]\nwebhooks = [\"http://%s\", %q]\n", hung.Addr(), hook.URL)})
	hears := func(state string) {
		for _, key := range []string{"disk", "certificate SIP"} {
			testkit.Eventually(t, key+" to be "+state, func() bool { last, _ := believed.Load(key); return last == state })
		}
	}
	sound, err := os.ReadFile(site.Config)
	rig.Must(t, err)
	troubled := strings.Replace(string(sound), "sip = {", fmt.Sprintf("sip = {certificate = %[1]q, key = %[1]q, ", suite.WriteCertificate(t, 10)), 1)
	rig.Must(t, os.WriteFile(site.Config, []byte(troubled+"disk_low_mb = 1000000000\n"), 0o600))
	site.Restart()
	hears("raised")
	site.Call(suite.Dana)
	site.Seat("taker1", 1).Answer(suite.Dana)

	rig.Must(t, os.WriteFile(site.Config, append(sound, "disk_low_mb = 1\n"...), 0o600))
	site.Restart()
	hears("cleared")
}
