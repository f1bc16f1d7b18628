package main

import (
	"context"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/store"
)

// settling outlasts the time in which a server finds out that a ringing caller has gone.
const settling = calls.RetryWindow + 15*time.Second

// awaitQuiet waits until only the two standing calls hold trunks, and every ALI request has been answered.
func awaitQuiet(b *bench, db *store.Store) {
	for deadline := time.Now().Add(settling); ; time.Sleep(100 * time.Millisecond) {
		floor, _, err := db.Replay(context.Background(), calls.Rules{})
		rig.Must(b, err)
		held := 0
		for _, line := range floor.Lines {
			if line.Phone == 0 {
				held++
			}
		}
		live, waiting := floor.Select((*calls.Call).Live), floor.Select(func(c *calls.Call) bool { return c.ALI.Status == calls.ALIPending })
		if held == 2 && len(live) == 2 && len(waiting) == 0 {
			return
		}
		if time.Now().After(deadline) {
			b.miss("%d calls are live and %d lines held, where 2 should be, and %d wait for ALI", len(live), held, len(waiting))
			for _, call := range live {
				b.Logf("%s from %s %q is %s", call.ID, call.Number, call.CallerName, call.State)
			}
			return
		}
	}
}

// awaitLevel waits until two servers have nothing left to merge, and one unbroken journal.
func awaitLevel(b *bench, dataDirs ...string) {
	ctx := context.Background()
	var seals []store.Seal
	for _, dir := range dataDirs {
		db, err := store.Open(ctx, dir)
		rig.Must(b, err)
		testkit.Eventually(b, "the last merge", func() bool { unmerged, err := db.Unmerged(ctx, 1); return err == nil && len(unmerged) == 0 })
		var trail store.Trail
		testkit.Eventually(b, "one unbroken journal on both servers", func() bool { trail, err = db.Verify(ctx, seals...); return err == nil })
		seals = append(seals, trail.Seal)
		rig.Must(b, db.Close())
	}
}

// audit holds a server's records against what SIPp saw, and counts the calls on which they agree.
func audit(b *bench, dataDir string, outcomes map[string]string, stopServer func()) (accounted int) {
	ctx := context.Background()
	db, err := store.Open(ctx, dataDir)
	rig.Must(b, err)
	defer db.Close()
	awaitQuiet(b, db)
	stopServer()

	ended, err := db.CallsBefore(ctx, time.Now(), math.MaxInt32)
	rig.Must(b, err)
	records := map[string][]*calls.Call{}
	for _, call := range ended {
		records[call.CallerName] = append(records[call.CallerName], call)
		if _, placed := outcomes[call.CallerName]; !placed && call.Number != deskCaller && call.Number != browserCaller {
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
			for _, call := range records[name] {
				entries, _ := db.CallEntries(ctx, call.ID) // they only explain the miss
				b.Logf("%s", timeline(entries))
			}
			continue
		}
		call := records[name][0]
		entries, err := db.CallEntries(ctx, call.ID)
		rig.Must(b, err)
		if fault := disagreement(outcome, call, entries); fault != "" {
			b.miss("%s (%s): %s; it ended with %q\n%s", name, outcome, fault, call.EndReason, timeline(entries))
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

func timeline(entries []calls.Entry) string {
	var text strings.Builder
	for _, entry := range entries {
		name, at := calls.EventName(entry.Event), entry.At
		if merged, is := entry.Event.(calls.Merged); is {
			name, at = merged.Server+":"+merged.Event, merged.At
		}
		text.WriteString(" " + at.Format("04:05.00 ") + name)
	}
	return text.String()
}

func disagreement(outcome string, call *calls.Call, entries []calls.Entry) string {
	ends, listed := 0, false // a later call from the same number takes an entry off the list
	for _, entry := range entries {
		if ended, is := entry.Event.(calls.CallEnded); is {
			ends, listed = ends+1, ended.Abandoned
		}
		if adopted, is := entry.Event.(calls.Adopted); is && adopted.Ends {
			ends, listed = ends+1, adopted.Record.Abandoned
		}
	}
	switch {
	case outcome == placed, outcome == acknowledged, outcome == unheard:
		return "SIPp never saw it end"
	case ends != 1:
		return "it did not end exactly once"
	case !slices.Contains(talkers, call.Number) && !slices.Contains(quitters, call.Number), call.ALI.Status != calls.ALIFound:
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
