package store

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// alarmEntries must match the index journal_alarms word for word.
const alarmEntries = `event IN ('alarm_raised', 'alarm_cleared', 'started') ORDER BY seq DESC LIMIT ?`

// AlarmEntries lists up to limit entries that began or ended an alarm, newest first.
func (s *Store) AlarmEntries(ctx context.Context, limit int) ([]calls.Entry, error) {
	return s.entries(ctx, alarmEntries, limit)
}
