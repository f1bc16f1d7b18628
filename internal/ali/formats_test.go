package ali

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func TestTheWideLocationLineKeepsItsAddressAndBanner(t *testing.T) {
	for line, want := range map[string]string{
		"ACME WATCH CO ALARM-CTR   00431": "ACME WATCH CO ALARM-CTR|00431|ALARM-CTR",
		"BUILDING 12 REAR SUITE 40 00431": "BUILDING 12 REAR SUITE 40|00431|",
		"APT 3        LIFE DEV-DIR 00431": "APT 3 LIFE DEV-DIR|00431|LIFE DEV-DIR",
		"TWENTY-ONE CHARACTERS":           "TWENTY-ONE CHARACTERS||",
		"APT 3                     00431": "APT 3|00431|",
		"APT 3                 014 00431": "APT 3|00431|", // the PSAP's number is no part of the place
	} {
		got := with(map[int]string{6: line})
		equal(t, []string{got.Address(), got.Location + "|" + got.ESN + "|" + got.Category}, []string{"1 ELM ST", want})
	}
}

func withAgencies(agencies string) []string {
	return append(lines30W(home, "ELM ST")[:8], agencies, "")
}

func TestAWirelineRecordHasItsAgenciesOnLine8(t *testing.T) {
	for line, want := range map[string]string{
		fmt.Sprintf("%-32s%-32s%-40s", "TOWN PD", "TOWN FIRE DEPT", "RESCUE"):          "TOWN PD|TOWN FIRE DEPT|RESCUE",
		fmt.Sprintf("%-32s%-32s%s", "", "TOWN FIRE DEPT", "RESCUE"):                    "|TOWN FIRE DEPT|RESCUE",
		fmt.Sprintf("%-32s%s", "TOWN PD", "TOWN FIRE DEPT"):                            "TOWN PD|TOWN FIRE DEPT|",
		fmt.Sprintf("%s%-32s%s", "FERNHOLLOW COUNTY SHERIFF OFFICE", "FIRE", "RESCUE"): "FERNHOLLOW COUNTY SHERIFF OFFICE|FIRE|RESCUE",
		fmt.Sprintf("%-25s%-25s%s", "TOWN PD", "TOWN FIRE DEPT", "RESCUE"):             "TOWN PD|TOWN FIRE DEPT|RESCUE",
		fmt.Sprintf("%-25s%s", "TOWN PD", "FIRE OR RESCUE, WHO KNOWS"):                 "||",
	} {
		got := format30W().Parse(strings.Join(withAgencies(line), "\r"))
		equal(t, []string{got.Address(), got.Police + "|" + got.Fire + "|" + got.EMS}, []string{"1 ELM ST", want})
	}
}

func TestARecordCutShortOrRunOnIsNoWirelineRecord(t *testing.T) {
	whole, agencies := lines30W(home, "ELM ST"), fmt.Sprintf("%-32s%-32s%s", "PD", "FD", "EMS")
	for _, lines := range [][]string{whole[:8], whole[:9], whole[:10], append(withAgencies(agencies), "VT ELSEWHERE")} {
		if got := format30W().Parse(strings.Join(lines, "\r")); got.Fault == "" || got.Address() != "" {
			t.Errorf("%q: got %+v", lines, got)
		}
	}
}

func TestARecordIsReadByTheFormatThatFits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		list := Formats(rapid.Permutation(append(BuiltIn(), learned(t))).Draw(t, "order"))
		sent := rapid.SampledFrom(list).Draw(t, "sent as")
		record := format30W().Parse(residence(home, rapid.StringMatching(`(N )?[A-Z]{3,12} ST`).Draw(t, "street")))
		text := sent.write(record, time.Time{})
		if got := list.Parse(text); got != sent.Parse(text) || got.Address() != record.Address() {
			t.Fatalf("%s: got %+v", sent.Name, got)
		}
	})
}

func TestFormatsThatFitAndDisagreeLeaveTheRecordRaw(t *testing.T) {
	text, number := residence(home, "ELM ST"), Field{Name: "number", Line: 1, Width: 14}
	agrees := &Format{Name: "Less", FirstLine: 1, Fields: []Field{number, {Name: "street", Line: 4}}}
	differs := &Format{Name: "Other", FirstLine: 1, Fields: []Field{number, {Name: "street", Line: 2}}}
	if got := (Formats{agrees, format30W()}).Parse(text); got != format30W().Parse(text) {
		t.Errorf("a format that only says less: got %+v", got)
	}
	for _, list := range []Formats{{differs, format30W()}, {format30W(), agrees, differs}} {
		if got := list.Parse(text); got.Address() != "" || got.Raw != text || !strings.Contains(got.Fault, "read it differently") {
			t.Errorf("got %+v", got)
		}
	}
	if got := Formats(BuiltIn()).Parse("nonsense"); !strings.Contains(got.Fault, "30W (line 1") || !strings.Contains(got.Fault, "XY (line 1") {
		t.Errorf("got %q", got.Fault)
	}
}
