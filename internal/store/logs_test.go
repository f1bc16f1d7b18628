package store

import (
	"strings"
	"testing"
)

func TestALogDoesNotReadTheWholeJournal(t *testing.T) {
	db := openStore(t)
	for _, where := range []string{newestOfEvents, newestALIErrors} {
		var plan string
		check(t, db.readers.QueryRow(`EXPLAIN QUERY PLAN SELECT data FROM journal WHERE `+where, 1, `["audited"]`, 1).Scan(new(int), new(int), new(int), &plan))
		if !strings.Contains(plan, "journal_by_event") {
			t.Errorf("the plan for %s is %q", where, plan)
		}
	}
}
