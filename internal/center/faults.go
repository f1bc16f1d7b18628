package center

import (
	"context"
	"log/slog"
	"runtime/debug"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	faultAlarm = "software"
	// faultAlarmStay is how long the alarm outlasts the last fault.
	faultAlarmStay = 10 * time.Minute
	rerunPause     = time.Second

	overloadAlarm = "overload"
	// overloadAfter is for how many patrols in a row frames must be shed. One stall of the machine is no overload.
	overloadAfter = 8
	overloadStay  = time.Minute
)

// guard keeps a panic in one piece of work from every other, and reports whether the work finished.
func (c *Center) guard(what string, work func()) (finished bool) {
	defer func() {
		if fault := recover(); fault != nil {
			slog.Error("fault in the server's own code", "while", what, "fault", fault, "stack", string(debug.Stack()))
			c.faultAt.Store(new(time.Now()))
			c.Board.Post(calls.AlarmRaised{Key: faultAlarm, Severity: calls.Major, Text: "The server met a fault of its own. Calls go on; see its log"})
		}
	}()
	work()
	return true
}

// keepRunning starts work again after a panic.
func (c *Center) keepRunning(ctx context.Context, work func(context.Context)) {
	for ctx.Err() == nil {
		attempt, abandon := context.WithCancel(ctx)
		if c.guard("running a service", func() { work(attempt) }) {
			context.AfterFunc(ctx, abandon) // it may have left goroutines at work
			return
		}
		abandon()
		select {
		case <-ctx.Done():
		case <-time.After(rerunPause):
		}
	}
}

func (c *Center) clearOldFault(now time.Time) {
	if at := c.faultAt.Load(); at != nil && now.Sub(*at) > faultAlarmStay && c.faultAt.CompareAndSwap(at, nil) {
		c.Board.Post(calls.AlarmCleared{Key: faultAlarm})
	}
}

// reportOverload keeps an alarm up while the audio clock has no time for all the waiting calls.
func (c *Center) reportOverload(floor *calls.Floor, now time.Time) {
	_, raised := floor.Alarms[overloadAlarm]
	if command := c.overload.judge(now.Sub(c.mixer.LastShed()), raised); command != nil {
		c.Board.Post(command)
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
