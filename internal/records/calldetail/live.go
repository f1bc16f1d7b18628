package calldetail

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/port"
)

const liveBacklog = 4096 // lines

// Live is a port that is told of events as they happen (NENA-STA-027.3, 3.13.4).
// It works from memory, so that no disk can delay it, and keeps nothing for a device that is not connected.
type Live struct {
	link      port.Address
	trouble   Trouble
	lines     chan string
	connected atomic.Bool
	lost      atomic.Int64
}

// NewLive makes a live port. Run opens it.
func NewLive(link port.Address, trouble Trouble) *Live {
	return &Live{link: link, trouble: trouble.changes(), lines: make(chan string, liveBacklog)}
}

// Tell queues a line from EventLines. It never blocks.
func (l *Live) Tell(line string) {
	if !l.connected.Load() {
		return
	}
	select {
	case l.lines <- line:
	default:
		l.lost.Add(1)
		l.trouble(fmt.Sprintf("The live event port %s has stopped taking text, and events are being lost", l.link))
	}
}

// Run keeps the port open until ctx ends.
func (l *Live) Run(ctx context.Context) {
	l.link.Keep(ctx, func(conn io.ReadWriteCloser) error { return withFlow(ctx, conn, l.follow) }, func(reason error) {
		l.trouble(fmt.Sprintf("The live event port %s is down: %v", l.link, reason))
	})
}

func (l *Live) follow(ctx context.Context, device *flow) (err error) {
	for len(l.lines) > 0 { // they were for the last connection, and are no longer news
		<-l.lines
	}
	l.lost.Store(0)
	l.connected.Store(true)
	defer l.connected.Store(false)
	for err == nil {
		if len(l.lines) == 0 {
			if lost := l.lost.Swap(0); lost > 0 {
				err = device.send(ctx, fmt.Sprintf("LOST %d EVENTS\n", lost))
				continue
			}
			l.trouble("")
		}
		select {
		case <-ctx.Done():
			err = context.Cause(ctx)
		case line := <-l.lines:
			err = device.send(ctx, line)
		}
	}
	return err
}

// EventLines tells an entry as a live port does, given the floor before and after it. Most entries give no line.
func EventLines(entry calls.Entry, before, after *calls.Floor, zone *time.Location) (lines []string) {
	about := entry.Event.Subject()
	call := cmp.Or(after.Calls[about.Call], before.Calls[about.Call])
	tell := func(word string, position calls.Position) {
		trunk, id := "--", "-"
		if call != nil {
			id = plain(string(call.ID))
		}
		if call != nil && call.Kind != calls.Outgoing && !call.Refused && !call.Voiceless() {
			trunk = fmt.Sprintf("%02d", call.Trunk)
		}
		lines = append(lines, fmt.Sprintf("%s %-11s TRUNK %s POSITION %s CALL %s\n",
			entry.At.In(zone).Format(stampForm), word, trunk, cmp.Or(when(position != 0, position.String()), "--"), id))
	}
	switch event := entry.Event.(type) {
	case calls.CallEnded:
		if event.Abandoned {
			tell("ABANDONED", call.Position)
		}
		tell("DISCONNECT", cmp.Or(about.Position, call.Position))
	case calls.TookOver:
		tell("BARGE", about.Position)
		tell("LEAVE", event.From)
	case calls.SignedIn:
		tell("SIGN-ON", about.Position)
		tell("READY", about.Position)
	case calls.ReadinessChanged:
		tell(cmp.Or(when(event.Readiness == calls.Ready, "READY"), "NOT-READY"), about.Position)
	default:
		if word := eventWords[calls.EventName(event)]; word != "" {
			tell(word, about.Position)
		}
	}
	return lines
}

var eventWords = map[string]string{
	"presented": "RING", "rang_again": "RING", "refused": "REFUSED", "dialled": "DIAL",
	"answered": "ANSWER", "joined": "ANSWER", "held": "HOLD", "retrieved": "RETRIEVE",
	"party_added": "TRANSFER", "invited": "TRANSFER", "left": "LEAVE", "handed_off": "LEAVE",
	"barged": "BARGE", "monitor_started": "MONITOR", "monitor_ended": "MONITOR-END", "signed_out": "SIGN-OFF",
}
