package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

var errUndecoded = errors.New("an entry cannot be read")

// Batch is what is committed together.
type Batch struct {
	Entries    []calls.Entry
	Ended      []*calls.Call // the ended calls that the entries touch, as they now stand
	Checkpoint *Checkpoint   // now and then, as of one of these entries or an earlier one
}

// Append commits batches, all or none.
func (s *Store) Append(ctx context.Context, batches []Batch) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		for _, batch := range batches {
			if err := appendBatch(ctx, tx, batch); err != nil {
				return err
			}
		}
		return nil
	})
}

func appendBatch(ctx context.Context, tx *sql.Tx, batch Batch) error {
	if err := appendEntries(ctx, tx, batch.Entries); err != nil {
		return err
	}
	for _, call := range batch.Ended {
		if err := saveCall(ctx, tx, call); err != nil {
			return err
		}
	}
	if batch.Checkpoint == nil {
		return nil
	}
	return batch.Checkpoint.save(ctx, tx)
}

// Replay rebuilds the floor from the checkpoint and the entries after it. It also gives the last entry.
func (s *Store) Replay(ctx context.Context, rules calls.Rules) (*calls.Floor, calls.Entry, error) {
	floor := calls.NewFloor(rules)
	var after int64
	var data []byte
	err := s.readers.QueryRowContext(ctx, `SELECT seq, floor FROM checkpoint`).Scan(&after, &data)
	if err == nil {
		err = json.Unmarshal(data, floor)
	}
	if err != nil && !errors.Is(err, sql.ErrNoRows) {
		return nil, calls.Entry{}, fmt.Errorf("reading the checkpoint: %w", err)
	}
	entries, err := s.entries(ctx, `seq >= ? ORDER BY seq`, after)
	if err != nil {
		return nil, calls.Entry{}, fmt.Errorf("reading the journal: %w", err)
	}
	var last calls.Entry
	if len(entries) > 0 {
		last = entries[len(entries)-1]
	}
	return floor.Replay(slices.DeleteFunc(entries, func(e calls.Entry) bool { return e.Seq == after })), last, nil
}

// EntriesAfter lists up to limit entries that follow a sequence number.
func (s *Store) EntriesAfter(ctx context.Context, seq int64, limit int) ([]calls.Entry, error) {
	return s.entries(ctx, `seq > ? ORDER BY seq LIMIT ?`, seq, limit)
}

// LastEntry is the newest entry, or the zero one in an empty journal.
func (s *Store) LastEntry(ctx context.Context) (calls.Entry, error) {
	entries, err := s.entries(ctx, `seq = (SELECT max(seq) FROM journal)`)
	if len(entries) == 0 {
		return calls.Entry{}, err
	}
	return entries[0], nil
}

// SeqOfOpen finds the entry that call takers know by the given number.
func (s *Store) SeqOfOpen(ctx context.Context, openSeq int64) (int64, error) {
	entry, err := only(s.entries(ctx, `open_seq = ? ORDER BY seq LIMIT 1`, openSeq))
	return entry.Seq, err
}

// CallEntries lists everything that happened to one call.
func (s *Store) CallEntries(ctx context.Context, id calls.CallID) ([]calls.Entry, error) {
	return s.entries(ctx, `call = ? ORDER BY seq`, id)
}

func (s *Store) entries(ctx context.Context, where string, args ...any) ([]calls.Entry, error) {
	return list(ctx, s, func(row *sql.Rows) (entry calls.Entry, err error) {
		var at int64
		var name string
		var data []byte
		if err := row.Scan(&entry.Seq, &entry.OpenSeq, &at, &name, &entry.User, &data); err != nil {
			return entry, err
		}
		entry.At = time.Unix(0, at)
		if entry.Event, err = calls.DecodeEvent(name, data); err != nil {
			return entry, fmt.Errorf("%w: %w", errUndecoded, err)
		}
		return entry, nil
	}, `SELECT seq, open_seq, at, event, user, data FROM journal WHERE `+where, args...)
}
