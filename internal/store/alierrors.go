package store

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// ALIErrors lists up to limit ALI error reports before a sequence number, newest
// first. A report that says nothing is left out once its author has said more.
func (s *Store) ALIErrors(ctx context.Context, before int64, limit int) ([]calls.Entry, error) {
	return s.entries(ctx, `event = 'ali_error_reported' AND seq < ? AND NOT (
		CAST(data AS TEXT) ->> 'kind' = ? AND CAST(data AS TEXT) ->> 'note' = '' AND EXISTS (
			SELECT 1 FROM journal AS later INDEXED BY journal_by_call
			WHERE later.call = journal.call AND later.seq > journal.seq AND later.event = journal.event AND later.user = journal.user
		)) ORDER BY seq DESC LIMIT ?`, before, string(calls.SomeALIError), limit)
}
