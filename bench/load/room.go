package load

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// room is a running server with its consoles and callers. The last position is Chromium's.
type room struct {
	*stage
	run      *Run
	site     *rig.Site
	audio    *network
	gateway  *gateway
	consoles []*console
	browser  *rig.Browser
	profiler string // the server's pprof address, if it was built with one

	placed int // calls, ever
	live   int

	mu       sync.Mutex
	aliDelay time.Duration
	aliSent  time.Time
}

func (m *room) options(staffed, trunks int, more ...string) rig.Options {
	var tables strings.Builder
	tables.WriteString(strings.Join(more, ""))
	for position := 4; position <= staffed; position++ {
		if position != 9 { // the rig has that one
			fmt.Fprintf(&tables, "[[position]]\nnumber = %d\n", position)
		}
	}
	return rig.Options{Trunks: fmt.Sprint("1-", trunks), Calls: "hold_recall_seconds = 3600", Extra: tables.String(), Lookup: m.lookUp}
}

func (r *Run) openRoom(staffed, trunks int, tables ...string) *room {
	m := &room{stage: r.newStage(), run: r, profiler: fmt.Sprint("127.0.0.1:", rig.FreePort(r))}
	rig.Must(m, os.Setenv("ANSWERPOINT_PROFILE", m.profiler))
	m.site = rig.Start(m, r.Program, m.options(staffed, trunks, tables...))
	m.audio, m.gateway = newNetwork(m), newGateway(m, m.site.SIP)
	for position := 1; position < staffed; position++ {
		m.consoles = append(m.consoles, newConsole(m, m.site, m.audio, position))
	}
	m.browser = openChromium(m, m.site, staffed)
	return m
}

func houseNumber(number string) string { return number[:3] + number[8:] }

func (m *room) lookUp(from string) (sim.Subscriber, bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	time.Sleep(m.aliDelay)
	spread := rand.New(rand.NewPCG(uint64(number(from)), 0)) // over a city, so that each is a spot on every map
	m.aliSent = time.Now()
	return sim.Subscriber{
		Class: "RESD", Name: "RIVERA, DANA", HouseNumber: houseNumber(from), Direction: "N", Street: "ORCHARD HILL RD", Community: "MILLBROOK",
		State: "VT", ESN: "00217", Police: "MILLBROOK PD", Fire: "MILLBROOK FD", EMS: "VALLEY RESCUE",
		Lat: 44.2 + spread.Float64()/5, Lon: -72.7 + spread.Float64()/4,
	}, true
}

func (m *room) delayALI(delay time.Duration) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.aliDelay = delay
}

func (m *room) nextNumber() string {
	m.placed++
	return callerNumber(m.placed)
}

// fill has the consoles answer calls in turn until so many are live. Answering puts a console's last call on hold.
func (m *room) fill(live int) bool {
	m.delayALI(0)
	for ; m.live < live; m.live++ {
		if _, answered := m.answer(m.consoles[m.live%len(m.consoles)], m.gateway.dial(m.nextNumber(), m.audio.newLine(), resendPeriod)); !answered {
			return false
		}
		time.Sleep(10 * time.Millisecond) // ALI takes a hundred requests a second
	}
	time.Sleep(pick(m.run, 3*time.Second, time.Second))
	return true
}

func (m *room) answer(at *console, next *call) (pressed time.Time, answered bool) {
	if at.call != nil {
		m.audio.part(at.headset, at.call.line)
	}
	m.audio.converse(at.headset, next.line)
	at.call, pressed = next, time.Now()
	at.send(rig.Body{"do": "answer-next"})
	return pressed, next.answered()
}

// figures are what a stretch of steady work showed.
type figures struct {
	tally
	presented, painted, located, connected timings

	serverCPU, benchCPU float64 // percent of a core
	peakMB, consoleKBps float64
}

// work keeps the number of calls steady, while every so often one ends and a new one is timed from INVITE to audio.
func (m *room) work(name string, length, period time.Duration) (f figures) {
	m.delayALI(80 * time.Millisecond) // so that the address comes by itself
	rig.Evaluate[bool](m.browser, paintWatcher)
	defer m.profile(name, length)()
	m.audio.takeTally()
	server, bench, received := meter(m, m.site.Server.Process.Pid), meter(m, os.Getpid()), m.consoles[0].bytes.Load()
	var timed []*call
	offsets := rand.New(rand.NewPCG(9, 11))
	began := time.Now()
	for turn := 0; time.Since(began) < length; turn++ {
		// The offset keeps calls from always meeting, or always missing, what the server does once a second.
		time.Sleep(time.Until(began.Add(time.Duration(turn)*period + time.Duration(offsets.Int64N(int64(period/4))))))
		timed = append(timed, m.replaceCall(m.consoles[turn%min(m.live, len(m.consoles))], period/4, &f))
	}
	f.tally, f.serverCPU, f.benchCPU = m.audio.takeTally(), server(), bench()
	f.consoleKBps = float64(m.consoles[0].bytes.Load()-received) / 1000 / time.Since(began).Seconds()
	f.peakMB = m.memoryMB("VmHWM:")
	painted := rig.Evaluate[map[string]int64](m.browser, "painted")
	for _, c := range timed {
		var at time.Time
		if millis := painted[calls.FormatNumber(c.number)]; millis != 0 {
			at = time.UnixMilli(millis)
		}
		f.painted = append(f.painted, between(c.invitedAt, at))
	}
	return f
}

func (m *room) replaceCall(at *console, pause time.Duration, f *figures) *call {
	m.audio.part(at.headset, at.call.line)
	at.call.hangUp()
	at.call = nil
	time.Sleep(pause)

	from := m.nextNumber()
	shown, address := calls.FormatNumber(from), houseNumber(from)+" N "
	for _, c := range m.consoles {
		c.watch(shown, address)
	}
	next := m.gateway.dial(from, m.audio.newLine(), resendPeriod)
	f.presented = append(f.presented, between(next.invitedAt, lastToSee(m.consoles, shown)))
	located := lastToSee(m.consoles, address)
	m.mu.Lock()
	f.located = append(f.located, between(m.aliSent, located))
	m.mu.Unlock()
	time.Sleep(pause / 2)

	pressed, _ := m.answer(at, next)
	await(never, func() bool { return !m.audio.bothHeard(at.headset, next.line).IsZero() })
	f.connected = append(f.connected, between(pressed, m.audio.bothHeard(at.headset, next.line)))
	return next
}

func (m *room) memoryMB(field string) float64 {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", m.site.Server.Process.Pid))
	rig.Must(m, err)
	return valueAfter(m, string(status), field) * 1024 / 1e6
}

// profile starts the server's profiler if profiles are wanted, and gives a function that waits for it.
func (m *room) profile(name string, length time.Duration) (wait func()) {
	var fetching sync.WaitGroup
	if m.run.Profiles != "" {
		fetching.Go(func() {
			for pair := range slices.Chunk([]string{"cpu", fmt.Sprint("profile?seconds=", int(length.Seconds())), "heap", "heap"}, 2) {
				reply, err := http.Get("http://" + m.profiler + "/debug/pprof/" + pair[1])
				rig.Must(m, err)
				data, err := io.ReadAll(reply.Body)
				rig.Must(m, err)
				rig.Must(m, reply.Body.Close())
				rig.Must(m, os.WriteFile(filepath.Join(m.run.Profiles, name+"."+pair[0]), data, 0o600))
			}
		})
	}
	return fetching.Wait
}
