package metrics

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

var noon = time.Date(2026, 3, 2, 12, 0, 0, 0, time.FixedZone("EST", -5*3600))

func answered(id string, began time.Time, wait time.Duration) *calls.Call {
	return &calls.Call{ID: calls.CallID(id), Kind: calls.Emergency, StartedAt: began, AnsweredAt: began.Add(wait)}
}

func warm(t *testing.T, today *Today, stored []*calls.Call) {
	slices.SortFunc(stored, func(a, b *calls.Call) int { return b.StartedAt.Compare(a.StartedAt) })
	err := today.Warm(t.Context(), noon, func(_ context.Context, before time.Time, limit int) ([]*calls.Call, error) {
		older := slices.DeleteFunc(slices.Clone(stored), func(c *calls.Call) bool { return !c.StartedAt.Before(before) })
		return older[:min(limit, len(older))], nil
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestASmallDay(t *testing.T) {
	var today Today
	morning, midnight := noon.Add(-time.Hour), noon.Add(-12*time.Hour)
	today.Count(&calls.Call{ID: "live", Kind: calls.Emergency, StartedAt: morning}, noon)
	today.Count(answered("live", morning, time.Second), noon)
	if _, known := today.Figures(noon).ServiceLevel(); known {
		t.Error("a service level is shown before the stored calls are counted")
	}
	warm(t, &today, []*calls.Call{
		{ID: "live", Kind: calls.Emergency, StartedAt: morning}, // older news of a call that is already counted
		answered("just in time", midnight, 10*time.Second),
		answered("late", morning, 10*time.Second+time.Millisecond),
		answered("yesterday", midnight.Add(-time.Second), 2*time.Second),
		{ID: "misdial", Kind: calls.Emergency, State: calls.Ended, StartedAt: morning, Since: morning.Add(time.Second), Abandoned: true},
		{ID: "gave up", Kind: calls.Emergency, State: calls.Ended, StartedAt: morning, Since: noon, Abandoned: true},
		answered("quick", morning, time.Second), answered("quicker", morning, 0),
		{ID: "refused", Kind: calls.Emergency, StartedAt: morning, Refused: true},
		{ID: "office", Kind: calls.AdminLine, StartedAt: morning, AnsweredAt: noon},
	})
	got := today.Figures(noon)
	if want := (Figures{Received: 8, Answered: 5, InTime: 4, Late: 2, Abandoned: 2, Refused: 1, Complete: true}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
	if percent, _ := got.ServiceLevel(); percent != 66 {
		t.Errorf("the service level is %d, want 66", percent)
	}

	tomorrow := noon.Add(12 * time.Hour)
	today.Count(answered("live", morning, time.Second), tomorrow)
	if got := today.Figures(tomorrow); got != (Figures{Complete: true}) {
		t.Errorf("after midnight: %+v", got)
	}
}

func TestWarmingCountsEveryCallOnceAcrossBatches(t *testing.T) {
	var today Today
	var stored []*calls.Call
	for index := range 1600 {
		stored = append(stored, answered(fmt.Sprint(index), noon.Add(-time.Duration(1+index/7)*time.Second), time.Second))
	}
	warm(t, &today, stored)
	if got := today.Figures(noon).Received; got != len(stored) {
		t.Errorf("counted %d of %d", got, len(stored))
	}
}
