package records

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
)

// textDevice is a printer, or a collector of live events, that the server connects to.
type textDevice struct {
	net.Listener
	t     *testing.T
	lines *bufio.Scanner
}

func newTextDevice(t *testing.T) *textDevice {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	rig.Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return &textDevice{Listener: listener, t: t}
}

// reads takes lines until it has seen each text, in order.
func (d *textDevice) reads(texts ...string) {
	d.t.Helper()
	if d.lines == nil {
		rig.Must(d.t, d.Listener.(*net.TCPListener).SetDeadline(time.Now().Add(time.Minute)))
		conn, err := d.Accept()
		rig.Must(d.t, err)
		d.t.Cleanup(func() { _ = conn.Close() })
		rig.Must(d.t, conn.SetDeadline(time.Now().Add(time.Minute)))
		d.lines = bufio.NewScanner(conn)
	}
	for _, text := range texts {
		for found := false; !found; found = strings.Contains(d.lines.Text(), text) {
			if !d.lines.Scan() {
				d.t.Fatalf("the device never read %q: %v", text, d.lines.Err())
			}
		}
	}
}

func TestCallDetailOutlastsAFullDisk(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	taker := site.Seat("taker1", 1)
	takeCall := func(number string) rig.Call {
		site.Call(number)
		return taker.Do("release", taker.Answer(number), nil)
	}
	first := takeCall(suite.Dana)
	suite.RecordedOnce(t, site, first)
	suite.LimitFiles(t, site, "1")
	second, third := takeCall(suite.Lee), takeCall(suite.Sam)
	suite.PageShows(t, taker, "/api/v1/alarms", "cannot be saved")
	suite.RecordedOnce(t, site, first)
	suite.LimitFiles(t, site, "unlimited")
	suite.RecordedOnce(t, site, first, second, third)
}

func TestCallDetailReachesEveryOutput(t *testing.T) {
	printer, live := newTextDevice(t), newTextDevice(t)
	site := suite.Start(t, rig.Options{Extra: fmt.Sprintf(`[records]
printers = [{name = "hall", link = "tcp://%s"}, {name = "attic", link = "listen://127.0.0.1:%d"}]
live_ports = ["tcp://%s"]
schedule = ["month"]`, printer.Addr(), rig.FreePort(t), live.Addr())})
	live.reads()
	taker, super := site.Seat("taker1", 1), site.Seat("super", 9)
	site.Call(suite.Dana)
	call := taker.Answer(suite.Dana)
	super.Do("monitor", call, nil)
	taker.Do("hold", call, nil)
	taker.Do("retrieve", call, nil)
	taker.Do("release", call, nil)
	live.reads("ANSWER      TRUNK 01 POSITION 01", "MONITOR     TRUNK 01 POSITION 09", "HOLD", "DISCONNECT  TRUNK 01 POSITION 01")
	printer.reads("(802) 555-0142", "Answered by position 01", "Put on hold", "Released by position 01", "ORCHARD HILL RD", "END OF CALL "+call.ID)
	suite.PageShows(t, super, "/api/v1/alarms", "Printer attic is not printing")
	suite.PageShows(t, super, "/calls/"+call.ID, "Began to monitor")
	if html := suite.Page(t, taker, "/calls/"+call.ID); strings.Contains(html, "monitor") || !strings.Contains(html, "Taken off hold") {
		t.Errorf("a call taker's timeline is\n%s", html)
	}

	// One call is ringing at the kill, and one ends just before it.
	waiting := site.Call(suite.Lee)
	cut := taker.Find(suite.Lee, rig.Located)
	site.Call(suite.Sam)
	last := taker.Do("release", taker.Answer(suite.Sam), nil)
	suite.PageShows(t, taker, "/history?address=151+orchard", last.ID)
	began, err := time.Parse("20060102-150405", last.ID[:15])
	rig.Must(t, err)
	minute := func(offset time.Duration) string { return began.Add(offset).Local().Format("2006-01-02T15:04") }
	suite.PageShows(t, taker, "/history?position=1&number=0151&from="+minute(0)+"&to="+minute(time.Second), last.ID)
	suite.PageShows(t, taker, "/history?number=0151&to="+minute(-2*time.Hour), "No call matches")
	site.Restart()
	waiting.HangUp()
	suite.RecordedOnce(t, site, call, cut, last)
	suite.PageShows(t, super, "/reports", "/reports/written/month-")
	files, _ := filepath.Glob(filepath.Join(site.DataDir, "reports", "month-*.xlsx"))
	suite.PageShows(t, super, "/reports/written/"+filepath.Base(files[0]), "xl/workbook.xml")
	suite.PageShows(t, super, "/reports/report.csv", "Received,3\r\n", "Answered,2\r\n")
}

func TestReportsAndSearchesRefuseBadRequests(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	super := site.Seat("super", 9)
	for path, words := range map[string]string{
		"/reports?from=2026-02-30":                           "not a date",
		"/reports?from=2026-03-02&to=2026-03-01":             "ends before it begins",
		"/reports/report.xlsx?from=1990-01-01":               "at most 1100 days",
		"/reports?shift=Graveyard":                           "no shift called",
		"/reports?lines=fax":                                 "no lines called",
		"/history?position=one":                              "not a position",
		"/history?outcome=lost":                              "must be one of",
		"/history?from=2026-03-02T25:00":                     "not a time",
		"/history?from=2026-03-02T10:01&to=2026-03-02T10:00": "ends before it begins",
		"/history?text=" + strings.Repeat("a", 201):          "at most 200",
	} {
		if status, html := super.Try(http.MethodGet, path, nil); status != http.StatusBadRequest || !strings.Contains(string(html), words) {
			t.Errorf("%s: got %d, want 400 with %q", path, status, words)
		}
	}
	for _, path := range []string{"/reports/report.pdf", "/reports/written/..%2Fanswerpoint.db"} {
		if status, _ := super.Try(http.MethodGet, path, nil); status != http.StatusNotFound {
			t.Errorf("%s: got %d", path, status)
		}
	}
	if status, _ := site.Seat("taker1", 1).Try(http.MethodGet, "/reports", nil); status != http.StatusForbidden {
		t.Errorf("a call taker got %d for the reports", status)
	}
}
