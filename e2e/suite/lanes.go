package suite

import "testing"

// A Lane limits how many tests of a kind run at once. A test in no lane runs before the rest of its package, alone.
type Lane chan struct{}

var (
	// APILane is for tests with no browser. They mostly wait on real-time audio, so more can run at once than there are cores.
	APILane = make(Lane, 4)
	// PageLane is for tests with a browser. A busy Chromium takes a core and more, so a second would only starve the audio of the rest.
	PageLane = make(Lane, 1)
)

// Join waits for the test's turn. The wait counts in the time that "go test -v" gives for it.
func (l Lane) Join(t *testing.T) {
	t.Parallel()
	l <- struct{}{}
	t.Cleanup(func() { <-l })
}
