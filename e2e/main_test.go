// Package e2e tests the built program from outside, over real sockets and in a real browser.
package e2e

import (
	"flag"
	"fmt"
	"net/http"
	"os"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

const (
	dana   = "8025550142"
	lee    = "8025550129"
	sam    = "8025550151"
	agency = "8025550199"
)

const fitsTheScreen = "document.documentElement.scrollHeight <= innerHeight && document.documentElement.scrollWidth <= innerWidth"

var program string

func TestMain(m *testing.M) {
	_ = flag.Set("test.parallel", "1000") // the lanes set the limits
	dir, err := os.MkdirTemp("", "answerpoint-e2e-")
	if err == nil {
		program, err = rig.Build(dir)
	}
	status := 1
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
	} else {
		status = m.Run()
	}
	_ = os.RemoveAll(dir)
	os.Exit(status)
}

// A lane limits how many tests of a kind run at once. A test in no lane runs before them all, with the machine to itself.
type lane chan struct{}

var (
	// These tests mostly wait on real-time audio, so more can run at once than there are cores.
	apiLane = make(lane, 3)
	// A busy Chromium takes a core and more, so a second would only starve the audio of the rest.
	pageLane = make(lane, 1)
)

// join waits for the test's turn. The wait counts in the time that "go test -v" gives for it.
func (l lane) join(t *testing.T) {
	t.Parallel()
	l <- struct{}{}
	t.Cleanup(func() { <-l })
}

// start runs a site for a test that needs no browser.
func start(t *testing.T, options rig.Options) *rig.Site {
	t.Helper()
	apiLane.join(t)
	return rig.Start(t, program, options)
}

// startForPages runs a site for a test that uses a browser, and does not listen to it.
func startForPages(t *testing.T, options rig.Options) *rig.Site {
	t.Helper()
	pageLane.join(t)
	return startForBrowser(t, options)
}

// startForBrowser joins no lane, since Chromium's audio needs the machine to itself.
func startForBrowser(t *testing.T, options rig.Options) *rig.Site {
	t.Helper()
	testkit.Program(t, "chromium", "chromium")
	return rig.Start(t, program, options)
}

func openBrowser(t *testing.T, flags rig.Flags) *rig.Browser {
	t.Helper()
	return rig.OpenBrowser(t, testkit.Program(t, "chromium", "chromium"), flags)
}

func signIn(t *testing.T, site *rig.Site, user string, position int) *rig.Browser {
	t.Helper()
	return openBrowser(t, nil).SignIn(site.URL, user, rig.Password, position)
}

// talking waits for audio both ways between a console and a party.
func talking(t *testing.T, console *rig.Browser, party *rig.Party) {
	t.Helper()
	testkit.Eventually(t, "the console to hear "+party.Name, func() bool { return console.Hears(party.Hertz) })
	testkit.Eventually(t, party.Name+" to hear the console", func() bool { return party.Hears(rig.MicrophoneHertz) })
}

// refused checks that an action gets the given status, and words that name the cause.
func refused(t *testing.T, seat *rig.Seat, path string, body rig.Body, status int, words string) {
	t.Helper()
	got, reply := seat.Try(http.MethodPost, "/api/v1/"+path, body)
	if got != status || !strings.Contains(string(reply), words) {
		t.Errorf("POST %s: got %d %s, want %d with %q", path, got, reply, status, words)
	}
}

// page reads a page's HTML.
func page(t *testing.T, seat *rig.Seat, path string) string {
	t.Helper()
	status, html := seat.Try(http.MethodGet, path, nil)
	if status != http.StatusOK {
		t.Fatalf("GET %s: %d %s", path, status, html)
	}
	return string(html)
}

// pageShows waits for a page to hold each text.
func pageShows(t *testing.T, seat *rig.Seat, path string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		testkit.Eventually(t, fmt.Sprintf("%q on %s", text, path), func() bool { return strings.Contains(page(t, seat, path), text) })
	}
}
