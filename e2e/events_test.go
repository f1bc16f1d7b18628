package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

type event struct {
	Seq  int64           `json:"seq"`
	Type string          `json:"type"`
	Call string          `json:"call"`
	User string          `json:"user"`
	Data json.RawMessage `json:"data"`
}

// eventsUntil reads a seat's events after a number, up to the first that matches.
func eventsUntil(t *testing.T, seat *rig.Seat, after int64, last func(event) bool) []event {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	options := &websocket.DialOptions{HTTPHeader: http.Header{"Authorization": {"Bearer " + seat.Token}}}
	socket, _, err := websocket.Dial(ctx, fmt.Sprint(seat.URL, "/api/v1/events?after=", after), options) //nolint:bodyclose // Dial closes it
	rig.Must(t, err)
	defer socket.CloseNow() //nolint:errcheck // nothing depends on it
	var events []event
	for {
		var next event
		rig.Must(t, wsjson.Read(ctx, socket, &next))
		if want := after + int64(len(events)) + 1; next.Seq != want {
			t.Fatalf("got event %d, want %d", next.Seq, want)
		}
		if events = append(events, next); last(next) {
			return events
		}
	}
}

func ofType(name string) func(event) bool { return func(e event) bool { return e.Type == name } }

func asText(events []event) string {
	text, _ := json.Marshal(events)
	return string(text)
}

// journal is every event so far, private ones too.
func journal(t *testing.T, site *rig.Site) string {
	t.Helper()
	return asText(eventsUntil(t, site.Seat("admin", 0), 0, func(e event) bool { return e.Type == "audited" && e.User == "admin" }))
}

func TestEventsResumeAndSignInsOutliveARestart(t *testing.T) {
	site := start(t, rig.Options{})
	seat := site.Seat("taker1", 1)
	site.Call(dana)
	seat.Do("release", seat.Answer(dana), nil)
	before := eventsUntil(t, seat, 0, ofType("ended"))
	for _, want := range []string{`"presented"`, `"ali_received"`, `"answered","call"`, `"user":"taker1"`} {
		if !strings.Contains(asText(before), want) {
			t.Errorf("the events lack %s: %s", want, asText(before))
		}
	}
	pageShows(t, seat, "/history", "(802) 555-0142")

	site.Restart()
	site.Call(lee)
	middle := before[len(before)/2].Seq
	after := eventsUntil(t, seat, middle, func(e event) bool { return strings.Contains(string(e.Data), lee) })
	if got, want := asText(after[:len(before)-int(middle)]), asText(before[middle:]); strings.Count(got, `"seq"`) == 0 || got != want {
		t.Errorf("after a restart the stream resumed with\n%s\nwant\n%s", got, want)
	}
	if status, _ := seat.Try(http.MethodGet, "/api/v1/events?after=99999", nil); status != http.StatusBadRequest {
		t.Errorf("resuming from the future: got %d", status)
	}
}
