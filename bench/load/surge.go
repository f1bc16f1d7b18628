package load

import (
	"context"
	_ "embed"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	surgeRate = 100 // calls a second
	// surgeNumbers is where the surge's callers start among the invented numbers.
	surgeNumbers = 30_000
	// quickConsole is our reading of "stays quick", in ms from a key to its effect on the screen.
	quickConsole = 100
)

//go:embed surge.xml
var surgeScenario []byte

// surge offers calls far faster than they are answered, while every position but Chromium's is on one.
func (r *Run) surge() {
	staffed, waiting := pick(r, positions, 10), pick(r, 500, 150)
	length, patience := r.Length, pick(r, 15*time.Second, 2*time.Second)
	m := r.openRoom(staffed, staffed-1+waiting)
	defer m.end()
	if !m.fill(staffed - 1) {
		r.Fatalf("call %d was not answered", m.live+1)
	}
	offered := surgeRate * int(length.Seconds())
	m.audio.takeTally()
	profiled, used, began := m.profile("surge", length), meter(m, m.site.Server.Process.Pid), time.Now()
	sipp, log := m.startSIPp(offered, patience)
	var keys timings
	mostWaiting := 0.0
	for ; time.Since(began) < length; time.Sleep(250 * time.Millisecond) {
		keys = append(keys, timeKey(m.browser))
		mostWaiting = max(mostWaiting, number(rig.Evaluate[string](m.browser, rig.Select("#ringing h2 b")+".textContent")))
	}
	heard, cpu := m.audio.takeTally(), used()
	profiled()
	await(patience+never, sipp.Exited)
	sipp.Kill()

	outcomes, err := os.ReadFile(log)
	rig.Must(m, err)
	r.Logf("        %d calls offered: %d rang, %d got 486 and %d got 503; up to %.0f waited; %.0f %% of a core, %.0f MB", offered,
		strings.Count(string(outcomes), "rang"), strings.Count(string(outcomes), "busy"), strings.Count(string(outcomes), "unavailable"),
		mostWaiting, cpu, m.memoryMB("VmHWM:"))
	ended, recorded := time.Now(), m.recorded(string(outcomes))
	for ; recorded < offered && time.Since(ended) < never; recorded = m.recorded(string(outcomes)) {
		r.Logf("        %d records are not yet stored, %.1f s after the last call", offered-recorded, time.Since(ended).Seconds())
		time.Sleep(time.Second)
	}
	r.judge("calls without a ring or 486 and a record to match", float64(offered-recorded), 0, "")
	r.judgeAudio(heard)
	r.judgeP99("key to painted in Chromium", keys, quickConsole)
}

func (m *room) startSIPp(count int, patience time.Duration) (sipp *rig.Process, log string) {
	// The callers' audio goes to a socket that nobody reads.
	deaf, dir := listenUDP(m), m.TempDir()
	m.Cleanup(func() { _ = deaf.Close() })
	fields := []byte("SEQUENTIAL\n")
	for n := range count {
		fields = fmt.Appendf(fields, "%s;%d\n", callerNumber(surgeNumbers+n), deaf.LocalAddr().(*net.UDPAddr).Port)
	}
	rig.Must(m, os.WriteFile(filepath.Join(dir, "calls.csv"), fields, 0o600))
	rig.Must(m, os.WriteFile(filepath.Join(dir, "surge.xml"), surgeScenario, 0o600))
	command := exec.Command("sipp", m.site.SIP.String(), "-sf", "surge.xml", "-inf", "calls.csv",
		"-r", fmt.Sprint(surgeRate), "-m", fmt.Sprint(count), "-l", fmt.Sprint(count), "-d", fmt.Sprint(patience.Milliseconds()),
		"-i", "127.0.0.1", "-mi", "127.0.0.1", "-ci", "127.0.0.1", "-bind_local", "-p", fmt.Sprint(rig.FreePort(m)), "-mp", fmt.Sprint(rig.FreePort(m)),
		"-default_behaviors", "none", "-timer_resol", "5", "-nostdin", "-trace_logs", "-log_file", "calls.log")
	command.Dir = dir
	return rig.Spawn(m, command), filepath.Join(dir, "calls.log")
}

// recorded counts the stored calls that ended as SIPp's log says.
func (m *room) recorded(log string) (count int) {
	outcomes := map[string]bool{}
	for outcome := range strings.Lines(log) {
		outcomes[strings.TrimSpace(outcome)] = true
	}
	ctx := context.Background()
	db, err := store.Open(ctx, m.site.DataDir)
	rig.Must(m, err)
	stored, err := db.CallsBefore(ctx, time.Now(), 2*len(outcomes))
	rig.Must(m, err)
	rig.Must(m, db.Close())
	for _, call := range stored {
		if outcome := map[bool]string{true: "busy ", false: "rang "}[call.Refused] + call.Number; outcomes[outcome] {
			delete(outcomes, outcome)
			count++
		}
	}
	return count
}
