package suite

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// Event is an entry of the event stream.
type Event struct {
	Seq  int64           `json:"seq"`
	Type string          `json:"type"`
	Call string          `json:"call"`
	User string          `json:"user"`
	Data json.RawMessage `json:"data"`
}

// EventsUntil reads a seat's events after a number, up to the first that matches.
func EventsUntil(t *testing.T, seat *rig.Seat, after int64, last func(Event) bool) []Event {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Second)
	defer cancel()
	options := &websocket.DialOptions{HTTPHeader: http.Header{"Authorization": {"Bearer " + seat.Token}}}
	socket, _, err := websocket.Dial(ctx, fmt.Sprint(seat.URL, "/api/v1/events?after=", after), options) //nolint:bodyclose // Dial closes it
	rig.Must(t, err)
	defer socket.CloseNow() //nolint:errcheck // nothing depends on it
	var events []Event
	for {
		var next Event
		rig.Must(t, wsjson.Read(ctx, socket, &next))
		if want := after + int64(len(events)) + 1; next.Seq != want {
			t.Fatalf("got event %d, want %d", next.Seq, want)
		}
		if events = append(events, next); last(next) {
			return events
		}
	}
}

// OfType matches the events of a type.
func OfType(name string) func(Event) bool { return func(e Event) bool { return e.Type == name } }

// AsText gives events as JSON.
func AsText(events []Event) string {
	text, _ := json.Marshal(events)
	return string(text)
}

// Journal is every event so far, private ones too.
func Journal(t *testing.T, site *rig.Site) string {
	t.Helper()
	return AsText(EventsUntil(t, site.Seat("admin", 0), 0, func(e Event) bool { return e.Type == "audited" && e.User == "admin" }))
}
