// Screenshots retakes the manual's pictures from the demo, in a real Chromium.
// Run it from the top of the source: go run ./docs/screenshots
package main

import (
	"log"
	"os"
	"os/exec"
	"slices"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

const folder = "docs/pictures"

func main() {
	log.SetFlags(0)
	if _, err := os.Stat(folder); err != nil {
		log.Fatalf("run this from the top of the source: %v", err)
	}
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		log.Fatal("chromium is missing: install the package chromium")
	}
	r := &run{}
	program, err := rig.Build(r.TempDir())
	rig.Must(r, err)
	_, url := rig.ServeDemo(r, program)
	tour{r, chromium, url}.take()
	r.finish()
}

// run stands where a test would for the rig.
type run struct {
	failed   bool
	cleanups []func()
}

func (r *run) Helper()                         {}
func (r *run) Failed() bool                    { return r.failed }
func (r *run) Logf(format string, args ...any) { log.Printf(format, args...) }
func (r *run) Cleanup(cleanup func())          { r.cleanups = slices.Insert(r.cleanups, 0, cleanup) }

func (r *run) Fatalf(format string, args ...any) {
	r.failed = true
	r.finish()
	log.Fatalf(format, args...)
}

func (r *run) TempDir() string {
	dir, err := os.MkdirTemp("", "answerpoint-screenshots-")
	rig.Must(r, err)
	r.Cleanup(func() { _ = os.RemoveAll(dir) })
	return dir
}

// finish takes each cleanup off the list before running it, since one that fails comes back here.
func (r *run) finish() {
	for len(r.cleanups) > 0 {
		cleanup := r.cleanups[0]
		r.cleanups = r.cleanups[1:]
		cleanup()
	}
}
