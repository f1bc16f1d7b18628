package site

import (
	"bytes"
	"context"
	"encoding/json"
	"log/slog"
	"net/http"
	"runtime/debug"
	"strings"
	"sync"
	"time"

	"github.com/a-h/templ"
	"github.com/coder/websocket"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/static"
	"github.com/answerpoint/answerpoint/web/ui"
)

const (
	// BeatPeriod is how often a live page is told that it is current.
	BeatPeriod = time.Second
	// SlowReader is how long a write may block before its reader is cut off, to resume later.
	SlowReader = 5 * time.Second
	// feedPause keeps a surge from redrawing a page for every event.
	feedPause = 100 * time.Millisecond
)

// The codes that tell a browser not to reconnect.
const (
	ClosedSignedOut websocket.StatusCode = 4001
	ClosedReplaced  websocket.StatusCode = 4002
)

// AcceptSocket opens a WebSocket for a page of our own, or for a client that is no browser.
func AcceptSocket(w http.ResponseWriter, r *http.Request) (*websocket.Conn, error) {
	socket, err := websocket.Accept(w, r, nil)
	if err == nil {
		socket.SetReadLimit(MaxRequest)
	}
	return socket, err
}

// Message is what a console or another live page is sent. Every one carries the server's time.
type Message struct {
	Now     int64  `json:"now"`
	Version string `json:"version,omitempty"`
	Answer  string `json:"answer,omitempty"`
	Refused string `json:"refused,omitempty"`
	Ref     int    `json:"ref,omitempty"` // of the order that this replies to
}

// Send writes the message, with the panels that have changed.
func (m Message) Send(ctx context.Context, socket *websocket.Conn, panels ...ui.Part) error {
	m.Now = time.Now().UnixMilli()
	text := messageBuffers.Get().(*bytes.Buffer)
	defer messageBuffers.Put(text)
	m.encode(text, panels)
	return socket.Write(ctx, websocket.MessageText, text.Bytes())
}

var messageBuffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}

// encode takes the panels apart from the other fields, since they are JSON already.
func (m Message) encode(text *bytes.Buffer, panels []ui.Part) {
	fields, _ := json.Marshal(m) // plain data
	text.Reset()
	text.Write(fields[:len(fields)-1])
	before := `,"panels":[`
	for _, part := range panels {
		text.WriteString(before)
		text.WriteString(string(part))
		before = ","
	}
	if len(panels) > 0 {
		text.WriteByte(']')
	}
	text.WriteByte('}')
}

// LogFault keeps a fault in one console from stopping the server.
func LogFault() {
	if fault := recover(); fault != nil {
		slog.Error("fault in a console", "fault", fault, "stack", string(debug.Stack()))
	}
}

// SendPromptly is Send for a socket that nobody pings, and cuts off a slow reader.
func (m Message) SendPromptly(ctx context.Context, socket *websocket.Conn, panels ...ui.Part) error {
	ctx, cancel := context.WithTimeout(ctx, SlowReader)
	defer cancel()
	return m.Send(ctx, socket, panels...)
}

// Feed keeps the panels of a page other than a console current, until ctx ends or its viewer signs out.
func (s *Site) Feed(ctx context.Context, r *http.Request, socket *websocket.Conn, panels func(*calls.Floor) []templ.Component) error {
	shown := map[int]string{}
	for message := (Message{Version: static.Version()}); ; message = (Message{}) {
		snapshot := s.Board.Snapshot()
		if _, good := s.Holder(TokenOf(r)); !good {
			return socket.Close(ClosedSignedOut, "signed out")
		}
		var changed []ui.Part
		for index, panel := range panels(snapshot.Floor) {
			var html strings.Builder
			if err := panel.Render(ctx, &html); err != nil {
				return err
			}
			if shown[index] != html.String() {
				shown[index] = html.String()
				changed = append(changed, ui.PartOf(html.String()))
			}
		}
		if s.Health() != nil {
			clear(shown) // nothing is sent, so the page says that it is stale
		} else if err := message.SendPromptly(ctx, socket, changed...); err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return nil
		case <-snapshot.Stale:
			time.Sleep(feedPause)
		case <-time.After(BeatPeriod):
		}
	}
}
