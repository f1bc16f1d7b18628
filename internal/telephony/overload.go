package telephony

import (
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	overloadAlarm = "overload"
	// overloadAfter is for how many patrols in a row frames must be shed. One stall of the machine is no overload.
	overloadAfter = 8
	overloadStay  = time.Minute
)

// reportOverload keeps an alarm up while the audio clock has no time for all the waiting calls.
func (s *System) reportOverload(floor *calls.Floor, now time.Time) {
	_, raised := floor.Alarms[overloadAlarm]
	if command := s.overload.judge(now.Sub(s.mixer.LastShed()), raised); command != nil {
		s.board.Post(command)
	}
}

// overload counts the patrols in a row that have found frames being shed.
type overload struct{ patrols int }

func (o *overload) judge(sinceShed time.Duration, raised bool) calls.Command {
	if o.patrols++; sinceShed > patrolPeriod {
		o.patrols = 0
	}
	switch {
	case o.patrols >= overloadAfter && !raised:
		return calls.AlarmRaised{Key: overloadAlarm, Severity: calls.Minor, Text: "The server is overloaded: waiting calls' sound and recordings have gaps"}
	case sinceShed > overloadStay && raised:
		return calls.AlarmCleared{Key: overloadAlarm}
	}
	return nil
}
