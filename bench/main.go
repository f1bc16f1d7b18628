// Command bench measures the real server. Each benchmark prints its figure last, and exits 1 if it misses its target.
package main

import (
	"context"
	"fmt"
	"os"
	"slices"
	"sync"

	"github.com/alecthomas/kong"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// benchmarks are the subcommands. Each has a file of its own, and a method Run(*bench) error.
type benchmarks struct {
	Chaos    chaos    `cmd:"" help:"Kill a server, or strike a cluster with pairs of faults, under SIPp traffic, and account for every call."`
	Failover failover `cmd:"" help:"Kill, freeze and stop a cluster's active server during calls, and time the gap in their audio."`

	Load    loadCommand    `cmd:"" help:"Drive a big city's calls and consoles, beside the baselines."`
	Records recordsCommand `cmd:"" help:"Time searches, a year's report and saving, with two million calls stored."`

	Quick   bool   `help:"Finish within a minute."`
	Program string `type:"existingfile" placeholder:"FILE" help:"Measure this server, such as an earlier release, instead of building one."`
	Seed    uint64 `default:"911" help:"Seeds every random choice."`
}

func main() {
	var options benchmarks
	command := kong.Parse(&options, kong.Name("bench"), kong.Description("Measures the real server, on loopback."))
	b := &bench{quick: options.Quick, seed: options.Seed, interrupted: context.Background()}
	if b.program = options.Program; b.program == "" {
		var err error
		b.program, err = rig.Build(b.TempDir())
		rig.Must(b, err)
	}
	rig.Must(b, command.Run(b))
	b.finish()
}

// bench is one run. It stands where a test would for the rig.
type bench struct {
	quick   bool
	seed    uint64
	program string
	// interrupted ends when a run that can report early is asked to.
	interrupted context.Context
	figure      string // printed last
	missed      bool
	broken      bool

	mu       sync.Mutex
	cleanups []func()
}

// miss reports a missed target and lets the run go on.
func (b *bench) miss(format string, args ...any) {
	b.Logf("MISSED: "+format, args...)
	b.missed = true
}

func (b *bench) finish() {
	b.mu.Lock()
	cleanups := b.cleanups
	b.cleanups = nil
	b.mu.Unlock()
	for _, cleanup := range slices.Backward(cleanups) {
		cleanup()
	}
	fmt.Println(b.figure)
	if b.missed {
		os.Exit(1)
	}
}

func (b *bench) Helper() {}

// Failed makes the rig print what the programs did, which a mere miss does not need.
func (b *bench) Failed() bool { return b.broken }

func (b *bench) Logf(format string, args ...any) { fmt.Printf(format+"\n", args...) }

func (b *bench) Fatalf(format string, args ...any) {
	b.figure, b.missed, b.broken = "FAILED: "+fmt.Sprintf(format, args...), true, true
	b.finish()
}

func (b *bench) Cleanup(cleanup func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.cleanups = append(b.cleanups, cleanup)
}

func (b *bench) TempDir() string {
	dir, err := os.MkdirTemp("", "answerpoint-bench-")
	rig.Must(b, err)
	b.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}
