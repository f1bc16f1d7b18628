package suite

import (
	"fmt"
	"net/http"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// ActiveAlarm gives the alarm with a key, or the zero alarm.
func ActiveAlarm(seat *rig.Seat, key string) calls.Alarm {
	var active []calls.Alarm
	seat.Get("alarms", &active)
	if index := slices.IndexFunc(active, func(a calls.Alarm) bool { return a.Key == key }); index >= 0 {
		return active[index]
	}
	return calls.Alarm{}
}

// AwaitAlarms waits for each alarm to have the severity, or with none to clear.
func AwaitAlarms(t *testing.T, seat *rig.Seat, severity calls.Severity, keys ...string) {
	t.Helper()
	for _, key := range keys {
		testkit.Eventually(t, fmt.Sprintf("alarm %q to be %q", key, severity), func() bool { return ActiveAlarm(seat, key).Severity == severity })
	}
}

// ExpectStatus checks the status of a request.
func ExpectStatus(t *testing.T, seat *rig.Seat, method, path string, body rig.Body, want int) {
	t.Helper()
	if status, reply := seat.Try(method, path, body); status != want {
		t.Errorf("%s %s %v: got %d %s, want %d", method, path, body, status, reply, want)
	}
}

// RaiseInput raises an alarm as an outside system does.
func RaiseInput(t *testing.T, seat *rig.Seat, name, severity, text string) {
	t.Helper()
	ExpectStatus(t, seat, http.MethodPut, "/api/v1/alarms/inputs/"+name, rig.Body{"severity": severity, "text": text}, http.StatusNoContent)
}

// LacksCallers fails if a text holds anything of the site's callers, or a call's id.
func LacksCallers(t *testing.T, what, text string) {
	t.Helper()
	if found := regexp.MustCompile(`(?i)802555|555-01|rivera|orchard|\d{8}-\d{6}-`).FindString(text); found != "" {
		t.Errorf("%s holds %q", what, found)
	}
}

// WriteCertificate writes a key and a certificate that lasts so many days, and gives the path.
func WriteCertificate(t *testing.T, days int) string {
	return testkit.WriteCertificate(t, t.TempDir(), time.Now().AddDate(0, 0, days))
}

// UntilAlarm waits for an alarm to be raised or cleared, whatever its severity.
func UntilAlarm(t *testing.T, seat *rig.Seat, key string, active bool) {
	t.Helper()
	testkit.Eventually(t, fmt.Sprintf("the alarm %q to be %v", key, active), func() bool { return (ActiveAlarm(seat, key).Key != "") == active })
}

// LimitFiles stands in for a full disk: no file of the server's can grow past the size.
func LimitFiles(t *testing.T, site *rig.Site, size string) {
	t.Helper()
	_, err := rig.Run("", testkit.Program(t, "prlimit", "util-linux"), "--pid", fmt.Sprint(site.Server.Process.Pid), "--fsize="+size+":")
	rig.Must(t, err)
}
