package views

import (
	"fmt"
	"maps"
	"net/url"
	"strconv"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// MaxSearch bounds each field of a search.
const MaxSearch = 200

// SearchForm is the history's search as it was typed.
type SearchForm struct {
	url.Values
	Problem string
}

func (f SearchForm) isSet() bool {
	for name := range f.Values {
		if f.Get(name) != "" {
			return true
		}
	}
	return false
}

func (f SearchForm) olderThan(mark int64) string {
	next := maps.Clone(f.Values)
	next.Set("before", strconv.FormatInt(mark, 10))
	return "/history?" + next.Encode()
}

// timelineRow is one line of a call's timeline.
type timelineRow struct {
	at        time.Time
	who, what string
}

// timeline tells a call from its journal or, where it has none, from its own steps.
func timeline(call *calls.Call, entries []calls.Entry) (rows []timelineRow) {
	for _, entry := range entries {
		if words := calls.Narrate(entry.Event, call); words != "" {
			rows = append(rows, timelineRow{entry.At, who(entry), words})
		}
	}
	if len(entries) > 0 {
		return rows
	}
	if call.Kind == calls.Outgoing {
		rows = append(rows, timelineRow{call.StartedAt, Handlers(call), "Dialled " + call.Parties[calls.Caller].Name()})
	} else if !call.Refused {
		rows = append(rows, timelineRow{call.StartedAt, "", calls.Narrate(calls.Presented{Group: call.Group, Trunk: call.Trunk}, call)})
	}
	for _, step := range call.Steps {
		row := timelineRow{at: step.At}
		for _, handler := range call.Handlers {
			if handler.Position == step.Position {
				row.who, step.Position = fmt.Sprint(handler.Position, " ", handler.User), 0
			}
		}
		row.what = call.Tell(step)
		rows = append(rows, row)
	}
	return rows
}

func callTimes(call *calls.Call) string {
	if call.Live() {
		return "This call is still in progress."
	}
	talked, held := call.Spent()
	return dotted(when(call.Kind != calls.Outgoing && !call.Refused, "Waited "+Span(call.Waited())),
		when(talked > 0, "Talked "+Span(talked)), when(held > 0, "On hold "+Span(held)))
}
