package cluster

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/internal/telephony"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

const (
	// strayLife is how long after its server stopped a stray's caller may still be on the line.
	strayLife = time.Minute
	// retrySearch is how many stored calls are looked through for a trunk's second try.
	retrySearch = 500
)

// merger takes other servers' records into the active server's.
type merger struct {
	board     *switchboard.Switchboard
	db        *store.Store
	telephony *telephony.System

	reclaimedFor time.Time
}

// merge takes in what another server recorded while apart, with any call that is still up. Doing so twice changes nothing.
// Only one goroutine at a time may call it.
func (m *merger) merge(ctx context.Context, stray calls.Stray) error {
	merged := func() bool {
		return slices.ContainsFunc(m.board.Snapshot().Recent, func(entry calls.Entry) bool {
			event, is := entry.Event.(calls.Merged)
			return is && event.Stray == stray.ID
		})
	}
	if stored, err := m.db.HasMerged(ctx, stray.ID); err != nil || stored {
		return err
	}
	if m.board.Settle(); m.board.Behind() { // the plan reads the database
		return errors.New("the disk is not taking records")
	}
	if !merged() {
		if !stray.At.Equal(m.reclaimedFor) { // the strays of one spell share their time
			m.reclaimedFor = stray.At
			m.telephony.Reclaim()
		}
		if stray.Call != nil && stray.HungUp() {
			m.telephony.EndIfDeparted(stray.Call.ID)
		}
		merge, err := m.plan(ctx, stray)
		if err != nil {
			return err
		}
		if err := m.carryOut(merge); err != nil {
			return err
		}
	}
	m.board.Settle()
	if stored, err := m.db.HasMerged(ctx, stray.ID); err != nil || stored {
		return err
	}
	return errors.New("the records are not yet on the disk")
}

func (m *merger) plan(ctx context.Context, stray calls.Stray) (calls.Merge, error) {
	// Its server may have passed some of it on from memory already.
	var err error
	if stray.Entries, err = m.db.Unrecorded(ctx, stray.Entries); err != nil {
		return calls.Merge{}, err
	}
	merge := calls.Merge{Stray: stray}
	if stray.Call == nil {
		return merge, nil
	}
	if !stray.Call.Live() || time.Since(stray.At) > strayLife {
		merge.Lines = nil
	}
	switch known, err := m.db.FindCall(ctx, m.board.Floor(), stray.Call.ID); {
	case err == nil:
		merge.Adopt, merge.Known = stray.Outranks(known), true
		if amended := stray.Amends(known); amended != nil && !merge.Adopt {
			merge.Adopt, merge.Call, merge.Lines = true, amended, nil
		}
		return merge, nil
	case !errors.Is(err, store.ErrNotFound):
		return merge, err
	}
	stored, err := m.db.CallsBefore(ctx, stray.Call.RetriedUntil(), retrySearch)
	for _, call := range append(stored, m.board.Floor().Select((*calls.Call).Live)...) {
		if call.RetryOf(stray.Call) {
			merge.Under = call.ID
		}
	}
	// A leg must never be restored over the one that the trunk's retry has here.
	for _, ours := range m.board.Floor().Lines {
		for _, theirs := range stray.Lines {
			if ours.Of != "" && trunk.SameCall(ours.Dialog, theirs.Dialog) {
				merge.Under = ours.Of
			}
		}
	}
	merge.Adopt = merge.Under == ""
	return merge, err
}

func (m *merger) carryOut(merge calls.Merge) error {
	if !merge.Adopt || !merge.Call.Live() {
		return m.board.Do(merge)
	}
	floor := calls.NewFloor(m.board.Floor().Rules())
	floor.Calls[merge.Call.ID], floor.Lines = merge.Call, merge.Lines
	m.telephony.TakeUp(floor, true, func(lost []calls.PartyLost) calls.Command {
		merge.Lost = lost
		return merge
	})
	return m.board.Do(calls.Tick{})
}
