package alarms

import (
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Past is an alarm that is over.
type Past struct {
	calls.Alarm
	Until  time.Time
	Ending string // how it ended, in words
}

// History pairs each raising with its end. Entries and result are newest first.
// An alarm whose end is not among the entries is left out.
func History(entries []calls.Entry) []Past {
	var all []Past
	open := map[string]int{}
	end := func(key string, at time.Time, how string) {
		if index, active := open[key]; active {
			all[index].Until, all[index].Ending = at, how
			delete(open, key)
		}
	}
	for _, entry := range slices.Backward(entries) {
		switch event := entry.Event.(type) {
		case calls.AlarmRaised:
			end(event.Key, entry.At, "Changed")
			open[event.Key] = len(all)
			all = append(all, Past{Alarm: calls.Alarm{Key: event.Key, Severity: event.Severity, Text: event.Text, Since: entry.At}})
		case calls.AlarmCleared:
			end(event.Key, entry.At, "Cleared")
		case calls.Started:
			for key := range open {
				end(key, entry.At, "Server restarted")
			}
		}
	}
	slices.Reverse(all)
	return slices.DeleteFunc(all, func(p Past) bool { return p.Until.IsZero() })
}
