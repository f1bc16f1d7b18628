package store

import (
	"context"
	"encoding/json"
	"math"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	// byEvent repeats the condition of the index journal_by_event, or SQLite would not use it.
	byEvent = `event NOT IN ('line_kept', 'line_closed', 'filed') AND `

	newestOfEvents  = byEvent + `seq < ? AND event IN (SELECT value FROM json_each(?)) ORDER BY seq DESC LIMIT ?`
	newestALIErrors = byEvent + `event = 'ali_error_reported' AND seq < ? AND NOT (
		data ->> 'kind' = ? AND data ->> 'note' = '' AND EXISTS (
			SELECT 1 FROM journal AS later INDEXED BY journal_by_call
			WHERE later.call = journal.call AND later.seq > journal.seq AND later.event = journal.event AND later.user = journal.user
		)) ORDER BY seq DESC LIMIT ?`
)

// NewestEntries lists up to limit entries of the named events before a sequence number, newest first.
// It never lists the saving of lines or the filing of calls.
func (s *Store) NewestEntries(ctx context.Context, events []string, before int64, limit int) ([]calls.Entry, error) {
	names, err := json.Marshal(events)
	if err != nil {
		return nil, err
	}
	return s.entries(ctx, newestOfEvents, before, string(names), limit)
}

// AlarmEntries lists up to limit entries that began or ended an alarm, newest first.
func (s *Store) AlarmEntries(ctx context.Context, limit int) ([]calls.Entry, error) {
	return s.NewestEntries(ctx, []string{"alarm_raised", "alarm_cleared", "started"}, math.MaxInt64, limit)
}

// ALIErrors lists up to limit ALI error reports before a sequence number, newest
// first. A report that says nothing is left out once its author has said more.
func (s *Store) ALIErrors(ctx context.Context, before int64, limit int) ([]calls.Entry, error) {
	return s.entries(ctx, newestALIErrors, before, string(calls.SomeALIError), limit)
}
