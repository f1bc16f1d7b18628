package suite

import (
	"fmt"
	"net/url"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// StartCAD runs a simulated CAD system until the test ends.
func StartCAD(t *testing.T) *sim.CAD {
	t.Helper()
	system, err := sim.NewCAD()
	rig.Must(t, err)
	t.Cleanup(system.Close)
	return system
}

// CADGot waits until a system has had exactly these messages, each named by its TYPE and POS.
func CADGot(t *testing.T, system *sim.CAD, want ...string) (bodies []string) {
	t.Helper()
	testkit.Eventually(t, fmt.Sprint("CAD to get ", want), func() bool { return len(system.Messages()) >= len(want) })
	var heads []string
	for _, message := range system.Messages() {
		heads, bodies = append(heads, message.Body[:3]), append(bodies, message.Body)
	}
	if !slices.Equal(heads, want) {
		t.Fatalf("CAD got %v, want %v", heads, want)
	}
	return bodies
}

// SubmitForm posts a form, and checks the status and the words of the reply.
func SubmitForm(t *testing.T, seat *rig.Seat, path string, form url.Values, status int, words string) {
	t.Helper()
	FormsFor(t, seat).Send(path, form.Encode(), status, words)
}

// DrivingNorth is an ALI host whose caller is as many steps of 111 m along as the test says.
func DrivingNorth(steps *atomic.Int32) func(string) (sim.Subscriber, bool) {
	return func(string) (sim.Subscriber, bool) {
		return sim.Subscriber{
			Class: "WPH2", Name: "EXAMPLE WIRELESS", HouseNumber: "1200", Street: "ROUTE 12", Community: "MILLBROOK", State: "VT",
			Callback: Dana, Lat: 44.26 + float64(steps.Load())/1000, Lon: -72.57, UncertaintyM: 40,
		}, true
	}
}
