package e2e

import (
	"bufio"
	"fmt"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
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

// recordedOnce waits for the daily files to hold one record of each call, and no other.
func recordedOnce(t *testing.T, site *rig.Site, ended ...rig.Call) {
	t.Helper()
	testkit.Eventually(t, "one record of each call in the daily file", func() bool {
		var text string
		files, _ := filepath.Glob(filepath.Join(site.DataDir, "call-detail", "????-??-??.txt"))
		for _, file := range files {
			data, _ := os.ReadFile(file)
			text += string(data)
		}
		missing := slices.ContainsFunc(ended, func(call rig.Call) bool { return !strings.Contains(text, "END OF CALL "+call.ID) })
		return !missing && strings.Count(text, "CALL DETAIL") == len(ended)
	})
}

func TestCallDetailOutlastsAFullDisk(t *testing.T) {
	site := start(t, rig.Options{})
	taker := site.Seat("taker1", 1)
	takeCall := func(number string) rig.Call {
		site.Call(number)
		return taker.Do("release", taker.Answer(number), nil)
	}
	first := takeCall(dana)
	recordedOnce(t, site, first)
	limitFiles(t, site, "1")
	second, third := takeCall(lee), takeCall(sam)
	pageShows(t, taker, "/api/v1/alarms", "cannot be saved")
	recordedOnce(t, site, first)
	limitFiles(t, site, "unlimited")
	recordedOnce(t, site, first, second, third)
}

func TestCallDetailReachesEveryOutput(t *testing.T) {
	printer, live := newTextDevice(t), newTextDevice(t)
	site := start(t, rig.Options{Extra: fmt.Sprintf(`[records]
printers = [{name = "hall", link = "tcp://%s"}, {name = "attic", link = "listen://127.0.0.1:%d"}]
live_ports = ["tcp://%s"]
schedule = ["month"]`, printer.Addr(), rig.FreePort(t), live.Addr())})
	live.reads()
	taker, super := site.Seat("taker1", 1), site.Seat("super", 9)
	site.Call(dana)
	call := taker.Answer(dana)
	super.Do("monitor", call, nil)
	taker.Do("hold", call, nil)
	taker.Do("retrieve", call, nil)
	taker.Do("release", call, nil)
	live.reads("ANSWER      TRUNK 01 POSITION 01", "MONITOR     TRUNK 01 POSITION 09", "HOLD", "DISCONNECT  TRUNK 01 POSITION 01")
	printer.reads("(802) 555-0142", "Answered by position 01", "Put on hold", "Released by position 01", "ORCHARD HILL RD", "END OF CALL "+call.ID)
	pageShows(t, super, "/api/v1/alarms", "Printer attic is not printing")
	pageShows(t, super, "/calls/"+call.ID, "Began to monitor")
	if html := page(t, taker, "/calls/"+call.ID); strings.Contains(html, "monitor") || !strings.Contains(html, "Taken off hold") {
		t.Errorf("a call taker's timeline is\n%s", html)
	}

	// One call is ringing at the kill, and one ends just before it.
	waiting := site.Call(lee)
	cut := taker.Find(lee, rig.Located)
	site.Call(sam)
	last := taker.Do("release", taker.Answer(sam), nil)
	pageShows(t, taker, "/history?address=151+orchard", last.ID)
	began, err := time.Parse("20060102-150405", last.ID[:15])
	rig.Must(t, err)
	minute := func(offset time.Duration) string { return began.Add(offset).Local().Format("2006-01-02T15:04") }
	pageShows(t, taker, "/history?position=1&number=0151&from="+minute(0)+"&to="+minute(time.Second), last.ID)
	pageShows(t, taker, "/history?number=0151&to="+minute(-2*time.Hour), "No call matches")
	site.Restart()
	waiting.HangUp()
	recordedOnce(t, site, call, cut, last)
	pageShows(t, super, "/reports", "/reports/written/month-")
	files, _ := filepath.Glob(filepath.Join(site.DataDir, "reports", "month-*.xlsx"))
	pageShows(t, super, "/reports/written/"+filepath.Base(files[0]), "xl/workbook.xml")
	pageShows(t, super, "/reports/report.csv", "Received,3\r\n", "Answered,2\r\n")
}

func TestReportsAndSearchesRefuseBadRequests(t *testing.T) {
	site := start(t, rig.Options{})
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

func TestTheDemosMonthInTheBrowser(t *testing.T) {
	pageLane.join(t)
	_, url := rig.ServeDemo(t, program)
	browser := openBrowser(t, nil).SignIn(url, "supervisor", "millbrook", 0)
	today := time.Now().Format(time.DateOnly)
	browser.Open(url + "/reports?from=" + today + "&to=" + today)
	received := browser.Text("#report-totals dd")
	browser.Open(url + "/board")
	browser.Sees("#figures", "calls today\n"+received+"\n")

	browser.Open(url + "/reports")
	browser.Sees("#report-levels", "90 % answered in 10 s", "Pass")
	browser.Sees("#report-trunk-advice", "Trunks needed", "911")
	browser.Until("a month of days that add up to the total", `(() => {
		const days = [...document.querySelectorAll("#report-day tbody tr")].map((row) => Number(row.cells[1].textContent));
		return days.length === 30 && days[0] > 20 && days.reduce((a, b) => a + b) === Number(`+rig.Select("#report-totals dd")+`.textContent);
	})()`)
	browser.Until("two charts with bars", `[...document.querySelectorAll(".report-chart canvas")].filter((canvas) => {
		const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
		return pixels.filter((red, at) => at % 4 === 0 && pixels[at + 2] > red + 100).length > 5000;
	}).length === 2`)
	browser.Until("no sideways scroll", "document.documentElement.scrollWidth <= innerWidth")
	browser.Screenshot("report")
	browser.Until("the advice", "(scrollTo(0, 700), true)")
	browser.Screenshot("report-tables")

	browser.Open(url + "/history")
	browser.Fill("[name=text]", "smoke kitchen\r")
	browser.Until("the search", `location.search.includes("smoke") && document.readyState === "complete"`)
	browser.Sees("#found tbody tr", "TTY")
	browser.Screenshot("history")
	browser.Click("#found a", "")
	browser.Sees(".transcript", "SMOKE IN THE KITCHEN")
	browser.Sees("#timeline", "Rang on trunk", "Answered", "Ended")
	browser.Sees("main", "This call has no recording") // it comes last, and moves what is below it
	browser.Click("summary", "Call detail record")
	browser.Sees(".call-detail", "Trunk released")
	browser.Screenshot("call")
	browser.Do(chromedp.Reload())
	browser.Sees("#timeline", "Opened the call's record", "Rang on trunk") // its first journal entry must not displace its own steps

	browser.Open(url + "/reports")
	browser.Resize(720, 1000)
	_, err := chromedp.Call(browser.Context, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: "print"})
	rig.Must(t, err)
	browser.Until("a page of paper with no form", "!"+rig.Select(".filters")+".checkVisibility() && document.documentElement.scrollWidth <= innerWidth")
	browser.Screenshot("report-print")
}
