package load

import (
	"fmt"
	"time"
)

// callPeriod is the time between new calls: 9,000 an hour.
const callPeriod = 400 * time.Millisecond

const (
	consoleTarget = 20 // ms
	delayTarget   = 45 // ms
	spoiledTarget = 0.01
)

func (r *Run) table() {
	live, staffed := pick(r, busyHour, 20), pick(r, positions, 10)
	streams := live + staffed
	bare := r.relayCost("a bare loop", streams, r.startBareLoop)
	engine := r.relayCost("rtpengine", streams, r.startRTPEngine)

	m := r.openRoom(staffed, live+10)
	defer m.end()
	if !m.fill(live) {
		r.Fatalf("call %d was not answered", m.live+1)
	}
	f := m.work("table", r.Length, callPeriod)
	m.end()
	// A shared machine's speed drifts, so the bare loop is measured on both sides of the server.
	bare = (bare + r.relayCost("a bare loop", streams, r.startBareLoop)) / 2
	r.judgeP99("INVITE to the last console's socket", f.presented, consoleTarget)
	r.judgeP99("INVITE to painted in Chromium", f.painted, 50)
	r.judgeP99("ALI to the last console's socket", f.located, consoleTarget)
	r.judgeP99("answer to audio both ways", f.connected, 100)
	r.judgeAudio(f.tally)
	r.judge(fmt.Sprintf("CPU (%.1f %% of a core) over the bare loop's", f.serverCPU), f.serverCPU/bare, 2, "×")
	if engine > 0 {
		r.Logf("        that is %.2f× rtpengine's", f.serverCPU/engine)
	}
	r.judge("peak resident memory", f.peakMB, 300, " MB")
	r.Logf("        each console got %.0f kB/s; the benchmark itself used %.0f %% of a core", f.consoleKBps, f.benchCPU)
	r.headline = append(r.headline, fmt.Sprintf("%d calls at %d positions: ringing everywhere in %.1f ms (p99), %.0f %% of a core, %.0f MB",
		live, staffed, f.presented.ms(99), f.serverCPU, f.peakMB))
}

func (r *Run) judgeAudio(t tally) {
	r.judgeP99("audio delay", t.delays, delayTarget)
	r.judge(fmt.Sprintf("frames late (%d) or lost (%d)", t.late, t.lost), t.spoiledPercent(), spoiledTarget, " %")
	r.Logf("        the benchmark's own packets left %.1f ms late at p99, and %.1f ms at worst", t.senderLate.ms(99), t.senderLate.ms(100))
}

// scaling grows the calls until the audio breaks up. Up to the busy hour, positions and new calls grow with them.
func (r *Run) scaling() {
	if r.Quick {
		r.Logf("not measured in a quick run")
		return
	}
	const length = 8 * time.Second
	r.Logf("calls positions   CPU %%  per call      MB  console p99  audio p99  late or lost %%  bench CPU %%")
	step := func(m *room, period time.Duration) figures {
		f := m.work(fmt.Sprint("calls-", m.live), length, period)
		r.Logf("%5d %9d %7.1f %9.3f %7.0f %12.1f %10.1f %15.3f %12.0f", m.live, len(m.consoles)+1,
			f.serverCPU, f.serverCPU/float64(m.live), f.peakMB, f.presented.ms(99), f.delays.ms(99), f.spoiledPercent(), f.benchCPU)
		return f
	}
	const fewest = busyHour / 10
	var least figures
	for _, live := range []int{fewest, busyHour / 2} {
		small := r.openRoom(positions*live/busyHour, live+10)
		if !small.fill(live) {
			r.Fatalf("call %d was not answered", small.live+1)
		}
		if f := step(small, callPeriod*busyHour/time.Duration(live)); live == fewest {
			least = f
		}
		small.end()
	}

	steps := []int{busyHour, 300, 400, 600, 800, 1200, 1600}
	m := r.openRoom(positions, steps[len(steps)-1]+10)
	defer m.end()
	for _, live := range steps {
		if !m.fill(live) {
			r.Logf("call %d was not answered in time", m.live+1)
			return
		}
		f := step(m, callPeriod)
		if live == busyHour {
			defer r.judge("CPU for each call at 200 over that at 20", f.serverCPU/busyHour/(least.serverCPU/fewest), 1, "×")
		}
		if f.spoiledPercent() > 1 {
			r.Logf("over 1 %% of frames are spoiled at %d calls", live)
			return
		}
	}
}
