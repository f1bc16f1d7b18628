package main

import (
	"context"
	"math"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/rig"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/internal/testkit"
)

// audit holds the server's records against what SIPp saw, and counts the calls on which they agree.
func audit(b *bench, site *rig.Site, outcomes map[string]string) (accounted int) {
	ctx := context.Background()
	db, err := store.Open(ctx, site.DataDir)
	rig.Must(b, err)
	defer db.Close()
	testkit.Eventually(b, "only the two standing calls to hold trunks, and every ALI request to be answered", func() bool {
		floor, _, err := db.Replay(ctx, calls.Rules{})
		rig.Must(b, err)
		held := 0
		for _, line := range floor.Lines {
			if line.Phone == 0 {
				held++
			}
		}
		waiting := floor.Select(func(c *calls.Call) bool { return c.ALI.Status == calls.ALIPending })
		return held == 2 && len(floor.Select((*calls.Call).Live)) == 2 && len(waiting) == 0
	})
	site.Server.Stop(b)

	ended, err := db.CallsBefore(ctx, time.Now(), math.MaxInt32)
	rig.Must(b, err)
	records := map[string][]*calls.Call{}
	for _, call := range ended {
		records[call.CallerName] = append(records[call.CallerName], call)
		if _, placed := outcomes[call.CallerName]; !placed {
			b.miss("call %s was recorded, but SIPp never placed it", call.ID)
		}
	}
	tally := map[string]int{}
	for name, outcome := range outcomes {
		if outcome == unheard && len(records[name]) == 0 {
			accounted++
			tally[outcome]++
			continue
		}
		if len(records[name]) != 1 {
			b.miss("%s (%s) has %d records", name, outcome, len(records[name]))
			continue
		}
		call := records[name][0]
		entries, err := db.CallEntries(ctx, call.ID)
		rig.Must(b, err)
		if fault := disagreement(outcome, call, entries); fault != "" {
			b.miss("%s (%s): %s; it ended with %q", name, outcome, fault, call.EndReason)
			continue
		}
		if accounted++; strings.Contains(call.EndReason, "restart") {
			outcome = "left in a gap"
		}
		tally[outcome]++
	}
	b.Logf("SIPp's calls by how they ended: %v", tally)
	if accounted == 0 {
		b.miss("no call was placed")
	}
	return accounted
}

func disagreement(outcome string, call *calls.Call, entries []calls.Entry) string {
	ends, listed := 0, false // a later call from the same number takes an entry off the list
	for _, entry := range entries {
		if ended, is := entry.Event.(calls.CallEnded); is {
			ends, listed = ends+1, ended.Abandoned
		}
	}
	switch {
	case outcome == placed, outcome == acknowledged, outcome == unheard:
		return "SIPp never saw it end"
	case ends != 1:
		return "it did not end exactly once"
	case call.Number != talker && call.Number != quitter, call.ALI.Status != calls.ALIFound:
		return "it lacks its number or its address"
	case call.AnsweredAt.IsZero() != (outcome == "abandoned"):
		return "the two sides differ on whether it was answered"
	case outcome == "released" && !strings.HasPrefix(call.EndReason, "Released"):
		return "the server hung up, but no call taker did"
	case (outcome == "abandoned" || strings.Contains(call.EndReason, "restart")) && !listed:
		return "it never went on the callback list"
	}
	return ""
}
