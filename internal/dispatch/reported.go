package dispatch

import (
	"slices"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/dispatch/cad"
	"github.com/answerpoint/answerpoint/internal/settings"
)

// wordsAtCAD knows whose reported location each position's CAD screen shows, so that none is left there for the next caller.
type wordsAtCAD map[calls.Position]calls.CallID

// wordsOnScreens is what CAD was last told, by a server that has since stopped.
func wordsOnScreens(floor *calls.Floor) wordsAtCAD {
	shown := wordsAtCAD{}
	for position, desk := range floor.Desks {
		if call := floor.Calls[desk.Screen]; call != nil && call.Reported != nil && (desk.On == "" || floor.Speaking(desk) != nil) {
			shown[position] = call.ID
		}
	}
	return shown
}

// follow lists the positions whose reported location no longer holds, and those that are due one.
// left and due are those of the call's own record, which the caller's word must come after each time.
func (shown wordsAtCAD) follow(change switchboard.Change, left []calls.Position, due []cadSeat) (stale []calls.Position, words []cadSeat) {
	floor := change.After
	for _, position := range left {
		delete(shown, position)
	}
	for position, id := range shown {
		if desk := floor.Desks[position]; desk == nil || desk.Screen != id || floor.Calls[id].Reported == nil {
			delete(shown, position)
			stale = append(stale, position)
		}
	}
	add := func(seat cadSeat) {
		if seat.call.Reported != nil && !slices.Contains(words, seat) {
			shown[seat.position], words = seat.call.ID, append(words, seat)
		}
	}
	for _, seat := range due {
		add(seat)
	}
	for _, entry := range change.Entries {
		switch entry.Event.(type) {
		case calls.LocationReported, calls.NotesCarried:
			for _, seat := range seatsTold(floor, entry.Event.Subject()) {
				add(seat)
			}
		}
	}
	return stale, words
}

// seatsTold are those who have a call on their screen, and either speak on it or have just located it.
func seatsTold(floor *calls.Floor, about calls.About) (seats []cadSeat) {
	call := floor.Calls[about.Call]
	if call == nil {
		return nil
	}
	for _, position := range call.Speakers() {
		if floor.Desks[position].Screen == call.ID {
			seats = append(seats, cadSeat{call, position})
		}
	}
	if desk := floor.Desks[about.Position]; desk != nil && desk.Screen == call.ID && call.PartOf(about.Position) == "" {
		seats = append(seats, cadSeat{call, about.Position})
	}
	return seats
}

// reportedRecord names the agencies only where the map does: ALI's are those of another address.
func reportedRecord(chosen *settings.Settings, call *calls.Call, position calls.Position, format *ali.Format) cad.Message {
	var zone calls.ALI
	if call.Reported.Placed() {
		zoning := chosen.Zoning(call)
		if zoning.Zone != nil {
			zone.ESN = zoning.Zone.ESN
		}
		for index, name := range []*string{&zone.Police, &zone.Fire, &zone.EMS} {
			if area := zoning.Services[index]; area != nil {
				*name = area.Name
			} else if agency := zoning.Agencies[index]; agency != nil {
				*name = agency.Name
			}
		}
	}
	return cad.Reported(call, position, format, zone)
}

// restored lists the positions that need their 9-1-1 call's own record again, now that the caller's word is withdrawn.
func restored(floor *calls.Floor, stale []calls.Position, due []cadSeat) (seats []cadSeat) {
	for _, position := range stale {
		if call := atCAD(floor, position); call != nil && !slices.Contains(due, cadSeat{call, position}) {
			seats = append(seats, cadSeat{call, position})
		}
	}
	return seats
}
