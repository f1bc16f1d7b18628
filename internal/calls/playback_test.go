package calls

import (
	"testing"
	"time"
)

func TestAPositionsRecordingsPassToItsReliefForAnHour(t *testing.T) {
	since := time.Date(2026, 3, 2, 7, 0, 0, 0, time.UTC)
	relief := Actor{User: "lee", Role: CallTaker, Position: 1}
	for name, c := range map[string]struct {
		by    Actor
		state State
		after time.Duration
		want  bool
	}{
		"the relief, soon after":    {relief, Ended, 59 * time.Minute, true},
		"the relief, later":         {relief, Ended, time.Hour, false},
		"the relief, during a call": {relief, Held, 2 * time.Hour, true},
		"another position":          {Actor{User: "lee", Role: CallTaker, Position: 2}, Ended, 0, false},
		"an admin with no position": {Actor{User: "sam", Role: Admin}, Ended, 0, false},
		"its call taker, elsewhere": {Actor{User: "dana", Role: CallTaker, Position: 2}, Ended, 720 * time.Hour, true},
		"a supervisor":              {Actor{User: "kim", Role: Supervisor}, Ended, 720 * time.Hour, true},
	} {
		call := &Call{State: c.state, Since: since, Handlers: []Handler{{Position: 1, User: "dana"}}}
		if got := c.by.MayPlay(call, since.Add(c.after)); got != c.want {
			t.Errorf("%s: got %v", name, got)
		}
	}
}
