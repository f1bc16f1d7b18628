package pidf

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// civicOf takes names and values in turn.
func civicOf(pairs ...string) string {
	var elements string
	for pair := range slices.Chunk(pairs, 2) {
		elements += fmt.Sprintf("<%s>%s</%[1]s>", pair[0], pair[1])
	}
	return "<civicAddress>" + elements + "</civicAddress>"
}

func TestWhatLeadsToTheDoorStandsUnderTheAddress(t *testing.T) {
	for want, pairs := range map[string][]string{
		"Maple Court, East Wing, Apartment 4B": {"UNIT_VALUE", "4B", "UNIT_PRETYPE", "Apartment", "WING", "East Wing", "SITE", "Maple Court"},
		"Unit 4B":                              {"UNIT_VALUE", "4B"},
		"Suite 9":                              {"UNIT_PRETYPE", "Suite", "UNIT_VALUE", "9", "UNIT", "9"},
		"Basement":                             {"UNIT_PRETYPE", "Basement"},
		"Northbound, Milepost 52.4":            {"MP", "52.4", "DT", "NB"},
		"Section 12, Row F, Seat 3":            {"SEAT", "3", "ROW", "F", "SECTION", "12"},
		"Floor 2 / 3":                          {"FLR", "2", "FLR", "3"},
		"Floor 2, GATE CODE: 1234":             {"GATE_CODE", "<part>1234</part>", "FLR", "2"},
		"Fernvale":                             {"A3", "Unincorporated", "PCN", "Fernvale", "A2", "Orchard County"},
		"Orchard County":                       {"A3", "UNINCORPORATED AREA", "A2", "Orchard County"},
		"Mill Hollow, Fernvale":                {"A3", "Uninc.", "A4", "Mill Hollow", "PCN", "Fernvale"},
		"Millbrook, 05601-0042":                {"A3", "Millbrook", "PCN", "Fernvale", "PC", "05601", "PCE", "0042"},
	} {
		if r := read(located(civicOf(append(pairs, "HNO", "418", "RD", "Oak")...))); r.Place() != want || r.Address() != "418 Oak" || r.Faults != nil {
			t.Errorf("got %q, %q, %q, want %q", r.Address(), r.Place(), r.Faults, want)
		}
	}
}

func TestNoCivicElementIsDropped(t *testing.T) {
	known := strings.Fields(`country A1 A2 A3 A4 A5 A6 PRM PRD STP STPS RD STS POD POM RDSEC RDBR RDSUBBR HNP HNO HNS HNC LMK LMKP LOC FLR NAM PC PCE
		BLD UNIT UNIT_PRETYPE UNIT_VALUE ROOM SEAT PLC PCN POBOX ADDCODE PN MP SITE SUBSITE WING SECTION ROW DT`)
	name := rapid.OneOf(rapid.SampledFrom(known), rapid.SampledFrom(known), rapid.StringMatching(`[A-Za-z][A-Z_]{1,8}`))
	rapid.Check(t, func(t *rapid.T) {
		var pairs []string
		names := rapid.SliceOfN(name, 1, 30).Draw(t, "elements")
		for i, name := range names {
			pairs = append(pairs, name, fmt.Sprintf("v%dv", i))
		}
		method := rapid.SampledFrom([]string{"", "<method>Cell</method>"}).Draw(t, "method")
		before := rapid.SampledFrom([]string{"", holder("tuple", house, "")}).Draw(t, "an earlier address")
		r := read(presence(before, holder("tuple", civicOf(pairs...), method)))
		for i, name := range names {
			if shown := fmt.Sprint(r.Civic, r.Rows); !strings.Contains(shown, fmt.Sprintf("v%dv", i)) {
				t.Fatalf("%s is not in %s", name, shown)
			}
		}
	})
}

func TestOlderWaysOfWritingAPoint(t *testing.T) {
	for text, want := range map[string]string{
		"44:15:36N 72:34:12W": "44.260000, -72.570000", "72:34:12W, 44:15:36.36N": "44.260100, -72.570000", "33:51s 151.2e": "-33.850000, 151.200000",
		"44.26,-72.57": "44.260000, -72.570000", "44.26, -72.57": "44.260000, -72.570000", "44.26 -72.57": "44.260000, -72.570000",
		"44:61:00N 72:34:12W": "", "44:15:36N 72:34:12S": "", "44:15:36 72:34:12": "", "94:00:00N 72:34:12W": "", "44,26": "",
	} {
		r, got := read(located(`<location><Point srsName="epsg:4326"><coordinates>`+text+`</coordinates></Point></location>`)), ""
		if r.Location != nil {
			got = r.Location.Coordinates()
		}
		if got != want || (r.Faults == nil) != (want != "") {
			t.Errorf("%s: got %q, %q", text, got, r.Faults)
		}
	}
}

const driving = "<Dynamic><speed>12</speed><heading>-45 2</heading></Dynamic>"

func TestSpeedAndHeadingAreShownAndGoOn(t *testing.T) {
	call := &calls.Call{Data: read(located(circle + driving))}
	onward, _ := Onward(call, nil)
	for _, r := range []Result{call.Data, Read(onward, nil)} {
		if got := r.Location.Motion(calls.Feet) + "; " + r.Location.Motion(calls.Meters); got != "27 mph, heading north-west (315°); 43 km/h, heading north-west (315°)" {
			t.Error(got)
		}
	}
	if got := rows(read(located(house + driving))); len(got) != 1 || !strings.HasPrefix(got[0], "Moving: 27 mph") {
		t.Errorf("with no position: %q", got)
	}
}

func TestAPositionIsAsOldAsItsTimestamp(t *testing.T) {
	came := time.Date(2026, 3, 14, 12, 0, 0, 0, time.UTC)
	for stamp, want := range map[string]string{
		"2026-03-14T11:59:30.5Z":    "29.5s ",
		"2026-03-14T06:20:00-05:00": "40m0s This position was already 40 minutes old",
		"2026-03-14t06:20:00-0500":  "40m0s This position was already 40 minutes old",
		"2026-03-14T12:00:20Z":      "0s ",
		"2026-03-14T17:00:00Z":      "0s This position is dated 5 hours in the future",
		"2026-03-14T11:20:00":       "0s The time of the position cannot be read",
		"9999-12-31T23:59:59-23:00": "0s The time of the position cannot be read",
	} {
		call := &calls.Call{StartedAt: came, Data: read(presence(strings.Replace(holder("tuple", circle, ""), "</tuple>", "<timestamp>"+stamp+"</timestamp></tuple>", 1)))}
		got := fmt.Sprint(came.Sub(call.LocatedAt()), " ", call.AgeWarning(), strings.Join(call.Data.Faults, ""))
		if !strings.HasPrefix(got, want) || strings.HasSuffix(want, " ") && got != want {
			t.Errorf("%s: got %q", stamp, got)
		}
	}
}
