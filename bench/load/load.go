// Package load drives the real server with a big city's calls, and measures it beside its baselines. It needs Linux.
package load

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

const (
	positions = 100
	// busyHour is how many calls the targets are set for.
	busyHour = 200
)

// Options are the benchmark's flags.
type Options struct {
	Parts     []string      `default:"ringing,table,texts,scaling,surge,soak,start" enum:"ringing,table,texts,scaling,surge,soak,start,takeover" help:"The parts to run."`
	Records   string        `type:"existingdir" placeholder:"FOLDER" help:"A data folder made by the records benchmark, for timing the start."`
	Length    time.Duration `help:"How long the table, the texts and the surge are measured for (default 1m, or 3s with --quick)."`
	Under     string        `placeholder:"COMMAND" help:"Run the server and its baselines under a command, such as \"taskset -c 0\"."`
	SoakCalls int           `help:"How many calls the soak makes (default 100000, or 200 with --quick)."`
	SoakLimit time.Duration `default:"1h" help:"When the soak gives up, which is a miss."`
	Profiles  string        `type:"existingdir" placeholder:"FOLDER" help:"Keep the server's profiles here. It needs GOFLAGS=-tags=profile."`
}

// Run is one run of the benchmark.
type Run struct {
	Options
	rig.T
	Program string
	Quick   bool
	Miss    func(format string, args ...any)

	targets, met int
	headline     []string
}

// Measure runs the chosen parts, and gives the closing figure.
func (r *Run) Measure() string {
	runtime.GOMAXPROCS(max(8, runtime.NumCPU())) // as in the server, so that the audio need not wait for a console's reader
	r.Length, r.Program = cmp.Or(r.Length, pick(r, time.Minute, 3*time.Second)), wrap(r, r.Under, r.Program)
	parts := map[string]func(){"ringing": r.ringing, "table": r.table, "texts": r.texts, "scaling": r.scaling, "surge": r.surge, "soak": r.soak, "start": r.start, "takeover": r.takeover}
	for _, name := range r.Parts {
		r.Logf("\n%s", strings.ToUpper(name))
		stolen := rig.StealMeter(r)
		parts[name]()
		r.Logf("        the machine's host took %.1f %% of its time", stolen())
	}
	return "\n" + strings.Join(append(r.headline, fmt.Sprintf("%d of %d targets met", r.met, r.targets)), "; ")
}

// wrap gives a program that becomes another one, run under a command.
func wrap(t rig.T, under, program string) string {
	path := filepath.Join(t.TempDir(), filepath.Base(program))
	rig.Must(t, os.WriteFile(path, fmt.Appendf(nil, "#!/bin/sh\nexec %s '%s' \"$@\"\n", under, program), 0o700)) //nolint:gosec // it is a script
	return path
}

// pick chooses between a full run's value and a quick one's.
func pick[T any](r *Run, full, quick T) T {
	if r.Quick {
		return quick
	}
	return full
}

// judge prints a figure beside the most that it may be.
func (r *Run) judge(what string, figure, most float64, unit string) {
	r.targets++
	if figure <= most {
		r.met++
		r.Logf("met:    %s: %.4g%s (at most %.4g)", what, figure, unit, most)
	} else {
		r.Miss("%s: %.4g%s (at most %.4g)", what, figure, unit, most)
	}
}

func (r *Run) judgeP99(what string, times timings, most float64) {
	r.judge(fmt.Sprintf("%s (median %.1f ms, %d samples), p99", what, times.ms(50), len(times)), times.ms(99), most, " ms")
}

// stage stands in for the run while one server lives, so that all that was set up for it can be ended.
type stage struct {
	rig.T
	mu       sync.Mutex // for those who add side by side
	cleanups []func()
}

func (s *stage) Cleanup(cleanup func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.cleanups = append(s.cleanups, cleanup)
}

func (s *stage) TempDir() string {
	dir := s.T.TempDir()
	s.T.Cleanup(s.end) // after a failure too, the programs stop before their folders go
	s.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

func (s *stage) end() {
	for len(s.cleanups) > 0 {
		last := s.cleanups[len(s.cleanups)-1]
		s.cleanups = s.cleanups[:len(s.cleanups)-1]
		last()
	}
}

func (r *Run) newStage() *stage {
	s := &stage{T: r.T}
	r.Cleanup(s.end)
	return s
}

// never stands for the time of something that did not happen.
const never = 10 * time.Second

type timings []time.Duration

// ms is a percentile by nearest rank.
func (t timings) ms(percent int) float64 {
	if len(t) == 0 {
		return never.Seconds() * 1000
	}
	return slices.Sorted(slices.Values(t))[(len(t)*percent+99)/100-1].Seconds() * 1000
}

// await polls, and reports whether the condition came true in time. What is being timed keeps its own times.
func await(patience time.Duration, condition func() bool) bool {
	for deadline := time.Now().Add(patience); !condition(); time.Sleep(4 * time.Millisecond) {
		if time.Now().After(deadline) {
			return false
		}
	}
	return true
}

// meter gives a function that tells what percentage of a core a process has used since.
func meter(t rig.T, pid int) func() float64 {
	ticks := func() float64 { // of 10 ms
		stat, err := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		rig.Must(t, err)
		fields := strings.Fields(string(stat[strings.LastIndexByte(string(stat), ')'):]))
		return number(fields[12]) + number(fields[13])
	}
	began, before := time.Now(), ticks()
	return func() float64 { return (ticks() - before) / time.Since(began).Seconds() }
}

// valueAfter reads the number that follows a line's first word.
func valueAfter(t rig.T, text, word string) float64 {
	_, rest, found := strings.Cut(text, "\n"+word)
	if !found {
		t.Fatalf("%q is not reported", word)
	}
	return number(strings.Fields(rest)[0])
}

func number(text string) float64 {
	value, _ := strconv.ParseFloat(text, 64)
	return value
}

func percent(part, whole int) float64 { return 100 * float64(part) / float64(cmp.Or(whole, 1)) }
