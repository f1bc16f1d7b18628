// Package cad sends callers' records to dispatch systems and printers: the CAD
// port of NENA-STA-027.3 section 3.3, and the remote transfer of section 3.7.
package cad

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	stx  = 0x02
	etx  = 0x03
	ack  = 0x06
	xon  = 0x11
	xoff = 0x13
	nak  = 0x15

	typeFound    = "1"
	typeNotFound = "9"
	typeErase    = "E"
	heartbeat    = "H"
)

// Message is a record for a position's screen, or an order to erase it.
type Message struct {
	Position   calls.Position
	Type, Text string
}

// Erase says that a position has left its call.
func Erase(position calls.Position) Message { return Message{Position: position, Type: typeErase} }

// Spill is a call's record for a position: ALI's own text or, for a call that
// brought its location with it, the same facts as the console shows, in the given
// format. It reports false while there is nothing to say.
func Spill(call *calls.Call, position calls.Position, format *ali.Format) (Message, bool) {
	switch record := call.ALI; {
	case call.Data.Locates():
		return Message{position, typeFound, format.Compose(merged(call), call.StartedAt.Local())}, true
	case call.Locating() && record.Status != calls.ALIFound:
		return Message{}, false
	case record.Raw != "":
		return Message{position, cmp.Or(record.Type, typeFound), record.Raw}, true
	}
	// CAD still gets the number, and stops showing the last caller's address.
	number := fmt.Sprintf("%010s", call.Number)
	return Message{position, typeNotFound, fmt.Sprintf("%s-%s-%s No Record Found", number[:3], number[3:6], number[6:])}, true
}

// merged is one record from ALI's and from what came with the call.
func merged(call *calls.Call) calls.ALI {
	record := mergedAddress(call)
	if call.LocatesTower() && record.Address() == "" {
		record.Class = "WPH1"
	} else if record.IsTower() {
		record.Class = "" // what follows is the caller's own
	}
	if call.Data.Crash != "" && record.Class == "" {
		record.Class = "TLMA" // vehicle telematics (NENA-STA-030.1 3.5.2.3)
	}
	number, _ := call.CallbackNumber()
	record.Number, record.Callback = cmp.Or(number, call.Number), number
	record.Name = cmp.Or(record.Name, call.Data.Civic.Name, call.CallerName)
	if fix := call.Location(); fix != nil && (!call.LocatesTower() || record.IsTower()) {
		record.Lat, record.Lon, record.UncertaintyM, record.Confidence = &fix.Lat, &fix.Lon, fix.UncertaintyM, fix.Confidence
		record.AltitudeM, record.AltitudeUncertaintyM = fix.AltitudeM, fix.AltitudeUncertaintyM
	} else {
		record.Lat, record.Lon, record.UncertaintyM = nil, nil, nil
	}
	return record
}

// mergedAddress never puts one source's street in the other's town.
func mergedAddress(call *calls.Call) calls.ALI {
	record, civic := call.ALI, call.Data.Civic
	otherTown := civic.Community != "" && record.Community != "" && !strings.EqualFold(civic.Community, record.Community)
	switch {
	case civic.Address() != "" && (otherTown || !strings.EqualFold(civic.Address(), record.Address())):
		// ALI's zone and agencies are those of another address.
		record = calls.ALI{Class: record.Class, Name: record.Name, Company: record.Company, HouseNumber: civic.HouseNumber, Street: civic.Street}
	case civic.Address() != "":
	case record.HasTowerAddress():
		record.HouseNumber, record.Street = "", ""
	case record.Address() != "":
		return record
	}
	record.Location = cmp.Or(civic.Location, record.Location)
	record.Community, record.State = cmp.Or(civic.Community, record.Community, civic.County), cmp.Or(civic.State, record.State)
	return record
}

func (m Message) frame(positionDigits int) []byte {
	return frame(fmt.Sprintf("%s%0*d%s", m.Type, positionDigits, int(m.Position), m.Text))
}

// frame is STX, the body, ETX and the block check. A record's runes are the bytes that ALI sent.
func frame(body string) []byte {
	data, check := []byte{stx}, byte(etx)
	for _, r := range body {
		if r > 0xff || r == stx || r == etx || r == ack || r == nak {
			r = ' '
		}
		data, check = append(data, byte(r)), check^byte(r)
	}
	return append(data, etx, check)
}
