package demo

import (
	"context"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/centre"
	"github.com/answerpoint/answerpoint/internal/sim"
)

const pastDays, pastCallsADay = 31, 100

// populateHistory gives the town a month of calls, the last of which is over before the demo starts.
func populateHistory(ctx context.Context, c *centre.Centre) error {
	end := time.Now().Add(-20 * time.Minute)
	return c.Store.Import(ctx, sim.History{
		Calls: pastDays * pastCallsADay, From: end.Add(-pastDays * 24 * time.Hour), To: end, AreaCodes: 1, Known: lookUp,
		Staff: []calls.Handler{{Position: 1, User: "taker1"}, {Position: 1, User: "taker1"}, {Position: 2, User: "taker2"}, {Position: 2, User: "taker2"}, {Position: 9, User: "supervisor"}},
	}.Ended())
}
