package dispatch

import (
	"slices"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
)

// atCAD is the 9-1-1 call whose record a position's CAD screen should show, or nil. Of a position's several calls it is the one
// on the console, so that the two never name different callers. Only those who speak count, so CAD never learns of a monitor.
func atCAD(floor *calls.Floor, position calls.Position) *calls.Call {
	if desk := floor.Desks[position]; desk != nil {
		if call := floor.Calls[desk.Screen]; call != nil && call.Kind == calls.Emergency && call.PartOf(position).Speaks() {
			return call
		}
	}
	return nil
}

// screenChanges lists the positions that have left a 9-1-1 call or turned from it, and those that are due a call's record.
func screenChanges(change switchboard.Change) (left []calls.Position, due []cadSeat) {
	var positions []calls.Position
	for _, entry := range change.Entries {
		positions = append(positions, entry.Event.Subject().Position)
	}
	for _, call := range change.Calls() {
		if before := change.Before.Calls[call.ID]; before != nil {
			positions = append(positions, before.Speakers()...)
		}
	}
	slices.Sort(positions)
	for _, position := range slices.Compact(positions) {
		was, is := atCAD(change.Before, position), atCAD(change.After, position)
		same := was != nil && is != nil && was.ID == is.ID
		if was != nil && !same {
			left = append(left, position)
		}
		if is != nil && (!same || hasNewRecord(was, is)) {
			due = append(due, cadSeat{is, position})
		}
	}
	return left, due
}
