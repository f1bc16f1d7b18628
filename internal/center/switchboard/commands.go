package switchboard

import (
	"crypto/rand"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// NewCallID makes a name for a call that sorts by time and cannot be guessed.
func NewCallID() calls.CallID {
	return calls.CallID(time.Now().UTC().Format("20060102-150405-") + strings.ToLower(rand.Text()[:8]))
}

// Audit records something that a person did away from the floor.
func (s *Switchboard) Audit(by calls.Actor, what string) {
	s.Post(calls.Audited{User: by.User, What: what})
}

// AuditCall records something that a person did with one call's record.
func (s *Switchboard) AuditCall(by calls.Actor, id calls.CallID, what string) {
	s.Post(calls.Audited{About: calls.About{Call: id, Position: by.Position}, User: by.User, What: what})
}

// MinorAlarm gives a function that raises an alarm with a problem's words, and clears it with "".
func (s *Switchboard) MinorAlarm(key string) func(problem string) {
	return func(problem string) {
		if problem == "" {
			s.Post(calls.AlarmCleared{Key: key})
		} else {
			s.Post(calls.AlarmRaised{Key: key, Severity: calls.Minor, Text: problem})
		}
	}
}
