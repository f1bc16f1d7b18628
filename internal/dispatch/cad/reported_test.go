package cad

import (
	"fmt"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestTheCallersWordReadsBackInEveryFormatAndIsMarked(t *testing.T) {
	call := &calls.Call{ANI: calls.ANI{Number: "8025550142", Status: calls.ANIOK}}
	call.ALI = calls.ALI{Status: calls.ALIFound, Class: "RESD", HouseNumber: "418", Street: "ORCHARD RD", Location: "REAR", ESN: "00217", Lat: new(41.5), Lon: new(-71.5)}
	for want, spot := range map[string]calls.Spot{
		"75 QUARRY RD|APT 3|MILLBROOK": {Address: "75 quarry rd apt 3", MapAddress: "75 Quarry Rd, Millbrook", Within: "apt 3"},
		"9 FERRY LN||ALDER":            {Address: "9 Ferry Ln, Alder"},
		"9 FERRY LN|FLR 2, ALDER|":     {Address: "9 Ferry Ln, Flr 2, Alder"},
		"NEAR 22 MILL ST||":            {Near: "22 Mill St", Lat: new(44.2), Lon: new(-72.5)},
		"SEE CONSOLE||":                {Address: strings.Repeat("past the barn ", 10)},
	} {
		call.Reported = &calls.Reported{Spot: spot}
		for _, format := range ali.BuiltIn() {
			text := Reported(call, 1, format, calls.ALI{}).Text
			if !strings.Contains(text, ReportedMark) || strings.Contains(text, "ORCHARD") || strings.Contains(text, "00217") || strings.Contains(text, "41.5") {
				t.Errorf("%s is unmarked, or holds some of ALI's address: %q", format.Name, text)
			}
			read := format.Parse(text)
			if got := fmt.Sprintf("%s|%s|%s", read.Address(), read.Location, read.Community); format.Name == "30W" && got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	}
}
