package ui

import (
	"cmp"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Status is a state in words, with its tone and when it began.
type Status struct {
	Tone, Text string
	Since      time.Time
}

// DeskStatus never tells that a position is monitoring.
func DeskStatus(floor *calls.Floor, desk *calls.Desk) Status {
	switch call := floor.Speaking(desk); {
	case desk.Console == calls.ConsoleLost:
		return Status{Tone: "bad", Text: "Console lost", Since: desk.LostAt}
	case call != nil:
		return Status{Tone: "good", Text: "Talking", Since: call.Since}
	case len(desk.Texts) > 0:
		first := floor.Calls[desk.Texts[0]]
		if len(desk.Texts) == 1 && first.Medium == calls.DataCall {
			return Status{Tone: "good", Text: "On an alert", Since: first.Since}
		}
		return Status{Tone: "good", Text: "Texting", Since: first.Since}
	case floor.CannotTalk(desk) != "":
		return Status{Tone: "bad", Text: "Not ready: " + floor.CannotTalk(desk)}
	case desk.Readiness == calls.NotReady:
		return Status{Tone: "warn", Text: "Not ready", Since: desk.Since}
	case desk.Readiness == calls.WrapUp:
		return Status{Tone: "info", Text: "Wrap-up", Since: desk.Since}
	}
	return Status{Tone: "good", Text: "Ready"}
}

// AlarmTone is the severity of the worst alarm that nobody has silenced.
func AlarmTone(floor *calls.Floor) string {
	for _, alarm := range floor.ActiveAlarms() {
		if !alarm.Silenced {
			return string(alarm.Severity)
		}
	}
	return ""
}

// ParkedOn lists the live calls that no position is on, longest held first.
func ParkedOn(floor *calls.Floor) []*calls.Call {
	parked := floor.Select(func(c *calls.Call) bool { return c.State == calls.Held || c.State == calls.Transferred })
	slices.SortStableFunc(parked, func(a, b *calls.Call) int { return cmp.Or(cmp.Compare(a.State, b.State), a.Since.Compare(b.Since)) })
	return parked
}

// maxListed bounds a list of calls, so that a surge does not slow the screen. The heading counts them all.
const maxListed = 40

// Listed is as much of a list of calls as is shown.
func Listed[T any](all []T) []T { return all[:min(len(all), maxListed)] }
