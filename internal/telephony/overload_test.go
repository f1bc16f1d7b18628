package telephony

import (
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestOnlyALastingOverloadIsAnAlarmAndItClearsLater(t *testing.T) {
	var o overload
	for patrol := range 100 {
		if command := o.judge(time.Duration(patrol%overloadAfter)*2*patrolPeriod, false); command != nil {
			t.Fatalf("a stall now and then gave %v", command)
		}
	}
	for range overloadAfter - 1 {
		o.judge(0, false)
	}
	if _, raised := o.judge(0, false).(calls.AlarmRaised); !raised {
		t.Error("no alarm")
	}
	if _, cleared := o.judge(2*overloadStay, true).(calls.AlarmCleared); !cleared || o.judge(overloadStay/2, true) != nil {
		t.Error("the alarm cleared too soon, or never")
	}
}
