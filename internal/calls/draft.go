package calls

import (
	"maps"
	"slices"
	"time"
)

// draft is a floor that events may change until it is returned. They do so through the edit methods.
func (f *Floor) draft() *Floor {
	next := *f
	next.copied = copiedMaps{}
	return &next
}

// copiedMaps are those that a draft has made its own. It shares the others with earlier floors.
type copiedMaps struct{ calls, desks, links, alarms, lines bool }

func (f *Floor) fold(event Event, at time.Time) {
	id := event.Subject().Call
	before := f.Calls[id]
	event.apply(f, at)
	switch call := f.Calls[id]; {
	case call == nil, IsPrivate(event):
	case call == before:
		f.editCall(id).ChangedAt = at
	default: // the event has copied it already
		call.ChangedAt = at
	}
}

func own[K comparable, V any](shared *map[K]V, copied *bool) map[K]V {
	if !*copied {
		*shared, *copied = maps.Clone(*shared), true
	}
	if *shared == nil {
		*shared = map[K]V{}
	}
	return *shared
}

func (f *Floor) editCalls() map[CallID]*Call      { return own(&f.Calls, &f.copied.calls) }
func (f *Floor) editDesks() map[Position]*Desk    { return own(&f.Desks, &f.copied.desks) }
func (f *Floor) editLinks() map[string]Link       { return own(&f.Links, &f.copied.links) }
func (f *Floor) editAlarms() map[string]Alarm     { return own(&f.Alarms, &f.copied.alarms) }
func (f *Floor) editLines() map[string]*SavedLine { return own(&f.Lines, &f.copied.lines) }

// editCall replaces a call with a copy that is safe to change.
func (f *Floor) editCall(id CallID) *Call {
	call := *f.Calls[id]
	call.Seats, call.Parties = slices.Clone(call.Seats), slices.Clone(call.Parties)
	f.editCalls()[id] = &call
	return &call
}

// editDesk replaces a desk with a copy that is safe to change.
func (f *Floor) editDesk(position Position) *Desk {
	desk := *f.Desks[position]
	f.editDesks()[position] = &desk
	return &desk
}
