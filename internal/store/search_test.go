package store

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

var searchNoon = time.Date(2026, 3, 2, 12, 0, 0, 0, time.UTC)

func openForSearch(t *testing.T, ended ...*calls.Call) *Store {
	t.Helper()
	db := openStore(t)
	saveEnded(t, db, ended...)
	return db
}

func saveEnded(t *testing.T, db *Store, ended ...*calls.Call) {
	t.Helper()
	if err := db.Append(t.Context(), []Batch{{Ended: ended}}); err != nil {
		t.Fatal(err)
	}
}

func callAtMinute(id string, minute int) *calls.Call {
	at := searchNoon.Add(time.Duration(minute) * time.Minute)
	return &calls.Call{ID: calls.CallID(id), Kind: calls.Emergency, State: calls.Ended, StartedAt: at, Since: at.Add(time.Second)}
}

func expectFound(t *testing.T, db *Store, search Search, want string) {
	t.Helper()
	found, err := db.Search(t.Context(), search, 10)
	var ids []string
	for _, call := range found {
		ids = append(ids, string(call.ID))
	}
	if got := strings.Join(ids, " "); got != want || err != nil {
		t.Errorf("%+v found %q (%v), want %q", search, got, err, want)
	}
}

func factsOfDay(t *testing.T, db *Store) (marks []Marks) {
	t.Helper()
	if err := db.EachFact(t.Context(), searchNoon, searchNoon.Add(24*time.Hour), func(f *Fact) { marks = append(marks, f.Marks) }); err != nil {
		t.Fatal(err)
	}
	return marks
}

func packAll(t *testing.T, db *Store) {
	t.Helper()
	for more := true; more; {
		var err error
		if more, err = db.PackHour(t.Context(), searchNoon.Add(24*time.Hour)); err != nil {
			t.Fatal(err)
		}
	}
}

func TestSearchByEachField(t *testing.T) {
	a, b, c := callAtMinute("a", 0), callAtMinute("b", 10), callAtMinute("c", 70)
	a.Number, a.ALI = "8025550142", calls.ALI{HouseNumber: "418", Street: "N ORCHARD HILL RD", Name: "O'NEIL, DANA"}
	a.AnsweredAt, a.Handlers = a.StartedAt, []calls.Handler{{Position: 1}, {Position: 12}}
	b.Number, b.Pseudo, b.Abandoned, b.Data.Civic.Street = "6035550142", "8025550190", true, "Rue Église"
	c.Number, c.ALI.Street, c.Handlers = "8025550129", "HILL ST", []calls.Handler{{Position: 2}}
	c.TTY.Lines = []calls.Line{{From: calls.FromCaller, Text: "SMOKE AT ORCHARD, PLS GA"}}
	a.Type, b.Type, b.Notes = "fire", "Fire alarm", []calls.Note{{Text: "Dog in the yard"}}
	b.Reported = &calls.Reported{Spot: calls.Spot{Address: "75 Quarry Rd", MapAddress: "75 Quarry Road, Millbrook"}}
	db := openForSearch(t, a, b, c)
	for search, want := range map[Search]string{
		{}:                                  "c b a",
		{From: b.StartedAt}:                 "c b",
		{To: b.StartedAt}:                   "a",
		{Number: "+1 (802) 555-0142"}:       "a",
		{Number: "555-0142"}:                "b a",
		{Number: "0190"}:                    "b",
		{Number: "none"}:                    "",
		{Address: "hill"}:                   "c a",
		{Address: "hill", From: c.Since}:    "",
		{Address: "418 orchard"}:            "a",
		{Address: "oneil"}:                  "a",
		{Address: "ÉGLISE"}:                 "b",
		{Address: "smoke"}:                  "",
		{Text: "Orchard smoke"}:             "c",
		{Text: "dog"}:                       "b",
		{Address: "quarry road"}:            "b",
		{Type: "FIRE"}:                      "a",
		{Type: `" OR "`}:                    "",
		{Position: 12}:                      "a",
		{Position: 2, Address: "hill"}:      "c",
		{Outcome: "abandoned"}:              "b",
		{Outcome: "answered"}:               "a",
		{Outcome: "text"}:                   "c",
		{Address: `hill" OR "n0142`}:        "",
		{Address: `*`}:                      "",
		{Text: "'); DROP TABLE calls;\x00"}: "",
	} {
		expectFound(t, db, search, want)
	}
}

func TestPagesMissNoCallThatBeganAtTheSameMoment(t *testing.T) {
	db := openForSearch(t)
	for index := range 14 { // each is saved twice
		saveEnded(t, db, callAtMinute(fmt.Sprint(index%7), 0))
	}
	var ids []calls.CallID
	for search := (Search{}); ; {
		found, err := db.Search(t.Context(), search, 3)
		if err != nil || len(found) == 0 {
			break
		}
		for _, call := range found {
			ids, search.Before = append(ids, call.ID), call.Mark
		}
	}
	if !slices.Equal(ids, []calls.CallID{"6", "5", "4", "3", "2", "1", "0"}) {
		t.Errorf("the pages held %v", ids)
	}
}

func TestSavingAgainReplacesWhatIsFoundAndCounted(t *testing.T) {
	call := callAtMinute("a", 0)
	call.ALI = calls.ALI{Status: calls.ALIPending, Street: "MILL ST"}
	db := openForSearch(t, call, call)
	packAll(t, db)
	call.ALI = calls.ALI{Status: calls.ALIFound, Street: "FERRY LN"}
	saveEnded(t, db, call)
	expectFound(t, db, Search{Address: "mill"}, "")
	expectFound(t, db, Search{Address: "ferry"}, "a")
	for range 2 { // before and after it is packed again
		if got := factsOfDay(t, db); !slices.Equal(got, []Marks{Emergency | ALIFound}) {
			t.Errorf("the facts are %b", got)
		}
		packAll(t, db)
	}
}

func TestDeletingCallsLeavesNothingOfThem(t *testing.T) {
	ended := []*calls.Call{callAtMinute("a", 0), callAtMinute("twin", 0), callAtMinute("c", 70)}
	for _, call := range ended {
		call.Number = "8025550142"
	}
	db := openForSearch(t, ended...)
	for _, step := range []struct{ statement, left string }{{`DELETE FROM calls WHERE id = 'a'`, "c twin"}, {`DELETE FROM calls`, ""}} {
		packAll(t, db)
		if _, err := db.writer.Exec(step.statement); err != nil {
			t.Fatal(err)
		}
		expectFound(t, db, Search{}, step.left)
		expectFound(t, db, Search{Number: "0142"}, step.left)
		if got := factsOfDay(t, db); len(got) != len(strings.Fields(step.left)) {
			t.Errorf("after %s, %d calls are counted", step.statement, len(got))
		}
	}
	packAll(t, db)
	var rows int
	err := db.readers.QueryRow(`SELECT (SELECT count(*) FROM call_index) + (SELECT count(*) FROM call_hours) +
		(SELECT count(*) FROM call_terms WHERE call_terms MATCH 'n0142')`).Scan(&rows)
	if rows != 0 || err != nil {
		t.Errorf("%d rows are left (%v)", rows, err)
	}
}

func TestFactsComeBackWholeOrAsAnError(t *testing.T) {
	fact := Fact{1 << 41, Emergency | ALIFailed | Classified, 1, 2, 3, 4, 5, 6, 9999, 999, "9-1-1", "", "zoë", "fire", []string{"Police", "Fire\x00"}}
	data := fact.pack()
	var got Fact
	if err := unpack(data, func(f *Fact) { got = *f }); err != nil || !reflect.DeepEqual(got, fact) {
		t.Errorf("got %+v, %v", got, err)
	}
	for cut := 1; cut < len(data); cut++ {
		if unpack(data[:cut], func(*Fact) {}) == nil {
			t.Errorf("a fact cut at byte %d was taken", cut)
		}
	}
}

func TestAnAddressIsFoundInEitherSpelling(t *testing.T) {
	var ended []*calls.Call
	for index, record := range []calls.ALI{
		{HouseNumber: "418", Street: "N OAK ST", Location: "APT 3", Community: "MILLBROOK"}, {HouseNumber: "418", Street: "South Oak Street"},
		{HouseNumber: "22A", Street: "5TH AVE NW"}, {HouseNumber: "5", Street: "CO RD 12"}, {HouseNumber: "9", Street: "Calle Peña", Community: "ST ALBANS"},
	} {
		call := callAtMinute(string(rune('a'+index)), index)
		call.ALI, ended = record, append(ended, call)
	}
	db := openForSearch(t, ended...)
	for text, want := range map[string]string{
		"418 North Oak Street": "a", "418 S. Oak St.": "b", "oak str": "b a", "418 N Oak St #3, Millbrook, VT 05601": "a", "418 north oak st unit 3": "a",
		"418 N Oak St Apt 4": "", "418 N Oak Ave": "", "418 N Oak St, Alder": "", "22 A Fifth Avenue Northwest": "c", "fifth": "c", "22a 5 av n.w.": "c",
		"County Road 12": "d", "5 CR 12": "d", "pena": "e", "Peña, Saint Albans": "e", strings.Repeat("oak ", 200): "b a",
	} {
		expectFound(t, db, Search{Address: text}, want)
	}
}
