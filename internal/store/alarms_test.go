package store

import (
	"strings"
	"testing"
)

func TestAlarmHistoryDoesNotReadTheWholeJournal(t *testing.T) {
	s, err := Open(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	var plan string
	err = s.readers.QueryRowContext(t.Context(), `EXPLAIN QUERY PLAN SELECT data FROM journal WHERE `+alarmEntries, 1).Scan(new(int), new(int), new(int), &plan)
	if err != nil || !strings.Contains(plan, "journal_alarms") {
		t.Errorf("the plan is %q: %v", plan, err)
	}
}
