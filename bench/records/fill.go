package records

import (
	"context"
	"fmt"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

const year = 365 * 24 * time.Hour

// history is a large center's calls, at twenty positions.
func history(count int, from, to time.Time) sim.History {
	past := sim.History{Calls: count, From: from, To: to, AreaCodes: 500}
	for position := range calls.Position(20) {
		past.Staff = append(past.Staff, calls.Handler{Position: position + 1, User: fmt.Sprint("taker", int(position+1))})
	}
	return past
}

// fill gives an empty data folder two years of calls that end an hour ago.
func fill(ctx context.Context, db *store.Store, count int) error {
	if held, err := db.Search(ctx, store.Search{}, 1); err != nil || len(held) > 0 {
		return err
	}
	end := time.Now().Add(-time.Hour)
	return db.Import(ctx, history(count, end.Add(-2*year), end).Ended())
}
