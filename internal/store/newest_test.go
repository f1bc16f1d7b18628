package store

import (
	"strings"
	"testing"
)

func TestALogDoesNotReadTheWholeJournal(t *testing.T) {
	db, err := Open(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer db.Close()
	var plan string
	err = db.readers.QueryRow(`EXPLAIN QUERY PLAN SELECT data FROM journal WHERE `+newestOfEvents, 1, `["audited"]`, 1).Scan(new(int), new(int), new(int), &plan)
	if err != nil || !strings.Contains(plan, "journal_by_event") {
		t.Errorf("the plan is %q: %v", plan, err)
	}
}
