package cad

import (
	"cmp"
	"strings"
	"unicode"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
)

// ReportedMark stands where a record has the subscriber's name, so that nobody takes the caller's word for the carrier's.
const ReportedMark = "CALLER REPORTED LOCATION"

// Reported is a record of a call's reported location, in the layout that CAD already reads. It holds
// nothing of ALI's but the number. zone gives the ESN and the agencies of the reported ground, if they are known.
func Reported(call *calls.Call, position calls.Position, format *ali.Format, zone calls.ALI) Message {
	spot, record := call.Reported.Spot, zone
	number, _ := call.CallbackNumber()
	record.Number, record.Callback, record.Name, record.Lat, record.Lon = cmp.Or(number, call.Number), number, ReportedMark, spot.Lat, spot.Lon
	record.Street, record.Community = spot.Street()
	record.Location = spot.Within
	_, rest, _ := strings.Cut(spot.Address, ",")
	switch {
	case spot.Address == "" && spot.Near != "":
		record.Street = "Near " + spot.Near
	case spot.MapAddress == "" && strings.ContainsFunc(rest, func(r rune) bool { return r == ',' || unicode.IsDigit(r) }):
		record.Community, record.Location = "", rest // more than a town's name
	}
	if first, street, _ := strings.Cut(record.Street, " "); street != "" && strings.Trim(first, "0123456789") == "" {
		record.HouseNumber, record.Street = first, street
	}
	text := format.Compose(record, call.Reported.At.Local())
	if !strings.Contains(text, ReportedMark) { // an admin's format with no room for a name
		text += "\r" + ReportedMark
	}
	return Message{position, typeFound, text}
}
