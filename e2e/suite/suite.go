// Package suite holds what the whole-program tests share. They test the built program
// from outside, over real sockets and in real browsers, in one package for each subject.
package suite

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// The numbers of three callers and of an agency.
const (
	Dana   = "8025550142"
	Lee    = "8025550129"
	Sam    = "8025550151"
	Agency = "8025550199"
)

// FitsTheScreen is true, in JavaScript, of a page that does not scroll.
const FitsTheScreen = "document.documentElement.scrollHeight <= innerHeight && document.documentElement.scrollWidth <= innerWidth"

// Start runs a site for a test that needs no browser.
func Start(t *testing.T, options rig.Options) *rig.Site {
	t.Helper()
	APILane.Join(t)
	return rig.Start(t, Program, options)
}

// StartForPages runs a site for a test that uses a browser, and does not listen to it.
func StartForPages(t *testing.T, options rig.Options) *rig.Site {
	t.Helper()
	PageLane.Join(t)
	return StartForBrowser(t, options)
}

// StartForBrowser joins no lane, since Chromium's audio needs the machine to itself.
func StartForBrowser(t *testing.T, options rig.Options) *rig.Site {
	t.Helper()
	testkit.Program(t, "chromium", "chromium")
	return rig.Start(t, Program, options)
}

// OpenBrowser starts a Chromium that ends with the test.
func OpenBrowser(t *testing.T, flags rig.Flags) *rig.Browser {
	t.Helper()
	return rig.OpenBrowser(t, testkit.Program(t, "chromium", "chromium"), flags)
}

// SignIn opens a browser and signs it in.
func SignIn(t *testing.T, site *rig.Site, user string, position int) *rig.Browser {
	t.Helper()
	return OpenBrowser(t, nil).SignIn(site.URL, user, rig.Password, position)
}

// Talking waits for audio both ways between a console and a party.
func Talking(t *testing.T, console *rig.Browser, party *rig.Party) {
	t.Helper()
	testkit.Eventually(t, "the console to hear "+party.Name, func() bool { return console.Hears(party.Hertz) })
	testkit.Eventually(t, party.Name+" to hear the console", func() bool { return party.Hears(rig.MicrophoneHertz) })
}

// Refused checks that an action gets the given status, and words that name the cause.
func Refused(t *testing.T, seat *rig.Seat, path string, body rig.Body, status int, words string) {
	t.Helper()
	got, reply := seat.Try(http.MethodPost, "/api/v1/"+path, body)
	if got != status || !strings.Contains(string(reply), words) {
		t.Errorf("POST %s: got %d %s, want %d with %q", path, got, reply, status, words)
	}
}

// Page reads a page's HTML.
func Page(t *testing.T, seat *rig.Seat, path string) string {
	t.Helper()
	status, html := seat.Try(http.MethodGet, path, nil)
	if status != http.StatusOK {
		t.Fatalf("GET %s: %d %s", path, status, html)
	}
	return string(html)
}

// PageShows waits for a page to hold each text.
func PageShows(t *testing.T, seat *rig.Seat, path string, texts ...string) {
	t.Helper()
	for _, text := range texts {
		testkit.Eventually(t, fmt.Sprintf("%q on %s", text, path), func() bool { return strings.Contains(Page(t, seat, path), text) })
	}
}
