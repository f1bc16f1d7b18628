package health

import (
	"context"
	"log/slog"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/health/alarms"
	"github.com/answerpoint/answerpoint/internal/parts/clock"
)

const (
	faultAlarm = "software"
	// faultAlarmStay is how long the alarm outlasts the last fault.
	faultAlarmStay = 10 * time.Minute
	rerunPause     = time.Second
)

// Guard keeps a panic in one piece of work from every other, and raises an alarm about it.
type Guard struct {
	board   *switchboard.Switchboard
	faultAt atomic.Pointer[time.Time]
}

// NewGuard raises its alarm on a switchboard.
func NewGuard(board *switchboard.Switchboard) *Guard { return &Guard{board: board} }

// Do reports whether the work finished.
func (g *Guard) Do(what string, work func()) (finished bool) {
	defer func() {
		if fault := recover(); fault != nil {
			slog.Error("fault in the server's own code", "while", what, "fault", fault, "stack", string(debug.Stack()))
			g.faultAt.Store(new(time.Now()))
			g.board.Post(calls.AlarmRaised{Key: faultAlarm, Severity: calls.Major, Text: "The server met a fault of its own. Calls go on; see its log"})
		}
	}()
	work()
	return true
}

// KeepRunning starts work again after a panic.
func (g *Guard) KeepRunning(ctx context.Context, work func(context.Context)) {
	for ctx.Err() == nil {
		attempt, abandon := context.WithCancel(ctx)
		if g.Do("running a service", func() { work(attempt) }) {
			context.AfterFunc(ctx, abandon) // it may have left goroutines at work
			return
		}
		abandon()
		clock.Sleep(ctx, rerunPause)
	}
}

// Run clears the alarm once the last fault is old.
func (g *Guard) Run(ctx context.Context) {
	alarms.Probe(func(_ context.Context, now time.Time) ([]calls.Command, time.Duration) {
		if at := g.faultAt.Load(); at != nil && now.Sub(*at) > faultAlarmStay && g.faultAt.CompareAndSwap(at, nil) {
			return []calls.Command{calls.AlarmCleared{Key: faultAlarm}}, checkPeriod
		}
		return nil, checkPeriod
	}).Run(ctx, g.board.Post)
}
