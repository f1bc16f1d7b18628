package load

import (
	"cmp"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/memory"
	"github.com/chromedp/chromedp"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

const (
	soakPositions = 10
	soakSamples   = 10
	// soakTalk is long enough for audio to pass and a recording to be made.
	soakTalk = 20 * time.Millisecond
)

// gauge is something that must stay flat. Slack is the growth that is only noise.
type gauge struct {
	name  string
	slack float64
}

var gauges = []gauge{
	{"resident MB", 20}, {"heap goal MB", 20}, {"goroutines", 50}, {"open files", 20}, {"sockets", 10}, {"tab heap MB", 2}, {"tab nodes", 500}, {"tab listeners", 20},
}

// soak has each console answer short calls as fast as it can, while Chromium shows them all.
func (r *Run) soak() {
	total := cmp.Or(r.SoakCalls, pick(r, 100_000, 200))
	m := r.openRoom(soakPositions, 50)
	defer m.end()
	supervisor := m.site.Seat("super", 0)
	header := "   calls"
	for _, g := range gauges {
		header += fmt.Sprintf("%15s", g.name)
	}
	r.Logf("%s", header)
	defer m.profile("soak", pick(r, 15*time.Second, 3*time.Second))()
	var samples [][]float64
	began, answered := time.Now(), 0
	for sample := 1; sample <= soakSamples && time.Since(began) < r.SoakLimit; sample++ {
		answered += m.hurry(total*sample/soakSamples-m.placed, began.Add(r.SoakLimit))
		samples = append(samples, m.readGauges(supervisor))
		r.Logf("%8d%s", answered, strings.Trim(strings.ReplaceAll(fmt.Sprintf("%14.0f", samples[len(samples)-1]), "[", " "), "]"))
	}
	r.Logf("        %.0f calls a second", float64(answered)/time.Since(began).Seconds())
	m.profile("soaked", time.Second)()
	r.judge("calls not made and answered", float64(total-answered), 0, "")
	if r.Quick {
		return // the server's bounded memories are still filling
	}
	// The first half fills those memories, of which the largest holds 50,000 calls.
	for index, g := range gauges {
		var values []float64
		for _, sample := range samples {
			values = append(values, sample[index])
		}
		middle := slices.Max(values[:len(values)/2+1])
		r.judge(g.name+" at the end, against the first half's most and some noise", values[len(values)-1], middle*1.05+g.slack, "")
	}
}

// hurry makes calls in rounds of one for each console, and says how many were answered.
func (m *room) hurry(count int, deadline time.Time) int {
	var answered atomic.Int64
	for ; count > 0 && time.Now().Before(deadline); count -= len(m.consoles) {
		var ringing, talking sync.WaitGroup
		for _, c := range m.consoles[:min(count, len(m.consoles))] {
			from := m.nextNumber()
			ringing.Add(1)
			talking.Go(func() {
				call := m.gateway.dial(from, m.audio.newLine(), resendPeriod)
				ringing.Done()
				ringing.Wait()
				c.send(rig.Body{"do": "answer-next"})
				if call.answered() {
					answered.Add(1)
				}
				time.Sleep(soakTalk)
				call.hangUp()
			})
		}
		talking.Wait()
	}
	return int(answered.Load())
}

func (m *room) readGauges(supervisor *rig.Seat) []float64 {
	_, metrics := supervisor.Try(http.MethodGet, "/metrics", nil)
	folder := fmt.Sprintf("/proc/%d/fd/", m.site.Server.Process.Pid)
	files, err := os.ReadDir(folder)
	rig.Must(m, err)
	sockets := 0
	for _, file := range files {
		if target, _ := os.Readlink(folder + file.Name()); strings.HasPrefix(target, "socket:") {
			sockets++
		}
	}
	heap := rig.Evaluate[float64](m.browser, `gc({type: "major", execution: "async"}).then(() => performance.memory.usedJSHeapSize)`)
	counters, err := chromedp.Call(m.browser.Context, memory.GetDOMCounters, cdp.Empty{})
	rig.Must(m, err)
	return []float64{
		m.memoryMB("VmRSS:"), valueAfter(m, string(metrics), "go_memstats_next_gc_bytes ") / 1e6, valueAfter(m, string(metrics), "go_goroutines "),
		float64(len(files)), float64(sockets), heap / 1e6, float64(counters.Nodes), float64(counters.JsEventListeners),
	}
}
