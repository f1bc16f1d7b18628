// Package testkit holds the helpers that tests in several packages share.
package testkit

import (
	"flag"
	"os"
	"os/exec"
	"testing"
	"time"
)

// Slow leaves a test out of "go test -short".
func Slow(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("too slow for -short")
	}
}

// Program finds an outside program. Without it the test is skipped, or fails in CI. A test that needs one is Slow.
func Program(t testing.TB, name, debianPackage string) string {
	t.Helper()
	Slow(t)
	path, err := exec.LookPath(name)
	if err == nil {
		return path
	}
	if os.Getenv("CI") != "" {
		t.Fatalf("%s is missing: install the package %s", name, debianPackage)
	}
	t.Skipf("%s is missing: install the package %s", name, debianPackage)
	return ""
}

// Failer is the part of testing.TB that a benchmark program can supply too.
type Failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// patience is long so that a busy machine slows a test without failing it.
const patience = 30 * time.Second

// Eventually waits for something that happens across a real socket or process.
func Eventually(t Failer, what string, holds func() bool) {
	t.Helper()
	deadline := time.Now().Add(patience)
	for !holds() {
		if time.Now().After(deadline) {
			t.Fatalf("waited %v for %s", patience, what)
		}
		time.Sleep(10 * time.Millisecond)
	}
}

// SeedProperties makes a package's property tests repeatable unless -rapid.seed
// is given. Call it from TestMain.
func SeedProperties() {
	for name, value := range map[string]string{"rapid.seed": "911", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
}
