package store

import (
	"context"
	"crypto/rand"
	"database/sql"
	"encoding/json"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// entriesPerRecord bounds the entries in an unmerged record that concerns no call.
const entriesPerRecord = 200

// SetAside takes back what the cluster never agreed on, and keeps its records to be merged.
// servedUntil is when this server last carried calls, or zero if that is not known.
func (r *Replica) SetAside(ctx context.Context, server string, servedUntil time.Time) error {
	records, err := r.findUnmerged(ctx, servedUntil)
	if err != nil {
		return err
	}
	return r.SetAsideAs(ctx, named(records, server))
}

func named(records []calls.UnmergedRecord, server string) []calls.UnmergedRecord {
	for index := range records {
		records[index].ID, records[index].Server = rand.Text(), server
	}
	return records
}

// SetAsideAs is SetAside with unmerged records that have been made already.
func (r *Replica) SetAsideAs(ctx context.Context, records []calls.UnmergedRecord) error {
	return r.takeBack(ctx, func(tx *sql.Tx) error {
		for _, record := range records {
			if err := addUnmerged(ctx, tx, record); err != nil {
				return err
			}
		}
		return nil
	})
}

func (r *Replica) unshippedEntries(ctx context.Context) ([]calls.Entry, error) {
	return r.entries(ctx, `seq IN (SELECT now ->> 'seq' FROM outbox WHERE name = 'journal' AND was IS NULL) ORDER BY seq`)
}

func (r *Replica) findUnmerged(ctx context.Context, servedUntil time.Time) ([]calls.UnmergedRecord, error) {
	entries, err := r.unshippedEntries(ctx)
	if err != nil || len(entries) == 0 {
		return nil, err
	}
	floor, last, err := r.Replay(ctx, calls.Rules{})
	if err != nil {
		return nil, err
	}
	if servedUntil.IsZero() {
		servedUntil = last.At
	}
	return unmergedOf(floor, entries, servedUntil, func(id calls.CallID) (*calls.Call, error) { return r.Call(ctx, id) })
}

// UnsavedRecords makes unmerged records of the batches that the disk never took, and of the floor that they led to.
// It writes nothing, and does without whatever it cannot read.
func (r *Replica) UnsavedRecords(ctx context.Context, server string, servedUntil time.Time, floor *calls.Floor, unsaved []Batch) []calls.UnmergedRecord {
	entries, _ := r.unshippedEntries(ctx)
	ended := map[calls.CallID]*calls.Call{}
	for _, batch := range unsaved {
		entries = append(entries, batch.Entries...)
		for _, call := range batch.Ended {
			ended[call.ID] = call
		}
	}
	records, _ := unmergedOf(floor, entries, servedUntil, func(id calls.CallID) (*calls.Call, error) {
		if ended[id] == nil {
			ended[id], _ = r.Call(ctx, id)
		}
		return ended[id], nil
	})
	return named(records, server)
}

// unmergedOf sorts entries by call. find gives a call that has left the floor.
func unmergedOf(floor *calls.Floor, entries []calls.Entry, servedUntil time.Time, find func(calls.CallID) (*calls.Call, error)) (records []calls.UnmergedRecord, err error) {
	byCall, order := map[calls.CallID][]calls.Merged{}, []calls.CallID{}
	note := func(id calls.CallID, merged ...calls.Merged) {
		if _, seen := byCall[id]; !seen && id != "" {
			order = append(order, id)
		}
		byCall[id] = append(byCall[id], merged...)
	}
	for _, entry := range entries {
		if merged, worthKeeping := calls.MergedFrom(entry); worthKeeping {
			note(merged.Call, merged)
		}
	}
	for _, call := range floor.Select((*calls.Call).Live) {
		note(call.ID)
	}
	for _, id := range order {
		record := calls.UnmergedRecord{At: servedUntil, Call: floor.Calls[id], Entries: byCall[id], Lines: floor.LinesOf(id)}
		if record.Call == nil {
			if record.Call, err = find(id); err != nil && !errors.Is(err, ErrNotFound) {
				return nil, err
			}
		}
		records = append(records, record)
	}
	// Live calls go first, since someone is waiting on them.
	rank := func(s calls.UnmergedRecord) int { return map[bool]int{false: 1}[s.Call != nil && s.Call.Live()] }
	slices.SortStableFunc(records, func(a, b calls.UnmergedRecord) int { return rank(a) - rank(b) })
	for others := range slices.Chunk(byCall[""], entriesPerRecord) {
		records = append(records, calls.UnmergedRecord{At: servedUntil, Entries: others})
	}
	return records, nil
}

// Inherit makes a copy of another server's database this server's own, with the unmerged records of the one that it replaces.
func (r *Replica) Inherit(ctx context.Context, replaced *Store) error {
	records, err := replaced.Unmerged(ctx, math.MaxInt32)
	if err != nil && !Damaged(err) {
		return err
	}
	return r.takeBack(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, `DELETE FROM strays`)
		for _, record := range records {
			err = errors.Join(err, addUnmerged(ctx, tx, record))
		}
		return err
	})
}

// Unmerged lists the first records that wait to be merged. Those with a caller on the line go before any backlog.
func (s *Store) Unmerged(ctx context.Context, limit int) ([]calls.UnmergedRecord, error) {
	return list(ctx, s, func(row *sql.Rows) (record calls.UnmergedRecord, err error) {
		var data []byte
		if err = row.Scan(&data); err == nil {
			err = json.Unmarshal(data, &record)
		}
		return record, err
	}, `SELECT data FROM strays ORDER BY data -> 'lines' IS NULL, id LIMIT ?`, limit)
}

// ForgetUnmerged removes one that has been merged.
func (s *Store) ForgetUnmerged(ctx context.Context, id string) error {
	_, err := s.writer.ExecContext(ctx, `DELETE FROM strays WHERE id = (SELECT id FROM strays WHERE data ->> 'id' = ? ORDER BY id LIMIT 1)`, id)
	return err
}

// HasMerged reports whether the journal holds a record that was set aside.
func (s *Store) HasMerged(ctx context.Context, id string) (has bool, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM journal WHERE event = 'merged' AND data ->> 'stray' = ?)`, id).Scan(&has)
	return has, err
}

// mergeReach is how many of the newest entries are looked through for those of an unmerged record that concerns no call.
const mergeReach = 50_000

// Unrecorded gives those of an unmerged record's entries that the journal has neither as its own nor as merged. They concern one call, or none.
func (s *Store) Unrecorded(ctx context.Context, entries []calls.Merged) ([]calls.Merged, error) {
	if len(entries) == 0 {
		return nil, nil
	}
	where, args := `call = ?`, []any{entries[0].Call}
	if entries[0].Call == "" {
		where, args = `seq > (SELECT max(seq) FROM journal) - ? AND +call IS NULL AND (at BETWEEN ? AND ? OR +event = 'merged')`,
			[]any{mergeReach, entries[0].At.UnixNano(), entries[len(entries)-1].At.UnixNano()}
	}
	recorded, err := s.entries(ctx, where, args...)
	type mark struct {
		at    int64
		event string
	}
	held := map[mark]bool{}
	for _, entry := range recorded {
		if merged, is := entry.Event.(calls.Merged); is {
			held[mark{merged.At.UnixNano(), merged.Event}] = true
		} else {
			held[mark{entry.At.UnixNano(), calls.EventName(entry.Event)}] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(entries), func(m calls.Merged) bool { return held[mark{m.At.UnixNano(), m.Event}] }), err
}

// Unshared reports whether a call began here since the cluster last agreed.
func (s *Store) Unshared(ctx context.Context, id calls.CallID) (unshared bool, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT coalesce((SELECT min(seq) FROM journal WHERE call = ?) >=
		(SELECT now ->> 'seq' FROM outbox WHERE name = 'journal' AND was IS NULL ORDER BY id LIMIT 1), 0)`, id).Scan(&unshared)
	return unshared, err
}

func addUnmerged(ctx context.Context, tx *sql.Tx, record calls.UnmergedRecord) error {
	data, err := json.Marshal(record)
	if err == nil {
		_, err = tx.ExecContext(ctx, `INSERT INTO strays (data) VALUES (?)`, string(data))
	}
	return err
}
