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

// strayEntries bounds the entries in a stray that concerns no call.
const strayEntries = 200

// SetAside takes back what the cluster never agreed on, and keeps its records as strays.
// servedUntil is when this server last carried calls, or zero if that is not known.
func (r *Replica) SetAside(ctx context.Context, server string, servedUntil time.Time) error {
	strays, err := r.findStrays(ctx, servedUntil)
	if err != nil {
		return err
	}
	return r.SetAsideAs(ctx, named(strays, server))
}

func named(strays []calls.Stray, server string) []calls.Stray {
	for index := range strays {
		strays[index].ID, strays[index].Server = rand.Text(), server
	}
	return strays
}

// SetAsideAs is SetAside with strays that have been made already.
func (r *Replica) SetAsideAs(ctx context.Context, strays []calls.Stray) error {
	return r.takeBack(ctx, func(tx *sql.Tx) error {
		for _, stray := range strays {
			if err := addStray(ctx, tx, stray); err != nil {
				return err
			}
		}
		return nil
	})
}

func (r *Replica) unshippedEntries(ctx context.Context) ([]calls.Entry, error) {
	return r.entries(ctx, `seq IN (SELECT now ->> 'seq' FROM outbox WHERE name = 'journal' AND was IS NULL) ORDER BY seq`)
}

func (r *Replica) findStrays(ctx context.Context, servedUntil time.Time) ([]calls.Stray, error) {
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
	return straysOf(floor, entries, servedUntil, func(id calls.CallID) (*calls.Call, error) { return r.Call(ctx, id) })
}

// UnsavedStrays makes strays of the batches that the disk never took, and of the floor that they led to.
// It writes nothing, and does without whatever it cannot read.
func (r *Replica) UnsavedStrays(ctx context.Context, server string, servedUntil time.Time, floor *calls.Floor, unsaved []Batch) []calls.Stray {
	entries, _ := r.unshippedEntries(ctx)
	ended := map[calls.CallID]*calls.Call{}
	for _, batch := range unsaved {
		entries = append(entries, batch.Entries...)
		for _, call := range batch.Ended {
			ended[call.ID] = call
		}
	}
	strays, _ := straysOf(floor, entries, servedUntil, func(id calls.CallID) (*calls.Call, error) {
		if ended[id] == nil {
			ended[id], _ = r.Call(ctx, id)
		}
		return ended[id], nil
	})
	return named(strays, server)
}

// straysOf sorts entries by call. find gives a call that has left the floor.
func straysOf(floor *calls.Floor, entries []calls.Entry, servedUntil time.Time, find func(calls.CallID) (*calls.Call, error)) (strays []calls.Stray, err error) {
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
		stray := calls.Stray{At: servedUntil, Call: floor.Calls[id], Entries: byCall[id], Lines: floor.LinesOf(id)}
		if stray.Call == nil {
			if stray.Call, err = find(id); err != nil && !errors.Is(err, ErrNotFound) {
				return nil, err
			}
		}
		strays = append(strays, stray)
	}
	// Live calls go first, since someone is waiting on them.
	rank := func(s calls.Stray) int { return map[bool]int{false: 1}[s.Call != nil && s.Call.Live()] }
	slices.SortStableFunc(strays, func(a, b calls.Stray) int { return rank(a) - rank(b) })
	for others := range slices.Chunk(byCall[""], strayEntries) {
		strays = append(strays, calls.Stray{At: servedUntil, Entries: others})
	}
	return strays, nil
}

// Inherit makes a copy of another server's database this server's own, with the strays of the one that it replaces.
func (r *Replica) Inherit(ctx context.Context, replaced *Store) error {
	strays, err := replaced.Strays(ctx, math.MaxInt32)
	if err != nil && !Damaged(err) {
		return err
	}
	return r.takeBack(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, `DELETE FROM strays`)
		for _, stray := range strays {
			err = errors.Join(err, addStray(ctx, tx, stray))
		}
		return err
	})
}

// Strays lists the first that wait to be merged.
func (s *Store) Strays(ctx context.Context, limit int) ([]calls.Stray, error) {
	return list(ctx, s, func(row *sql.Rows) (stray calls.Stray, err error) {
		var data []byte
		if err = row.Scan(&data); err == nil {
			err = json.Unmarshal(data, &stray)
		}
		return stray, err
	}, `SELECT data FROM strays ORDER BY id LIMIT ?`, limit)
}

// ForgetStray removes one that has been merged.
func (s *Store) ForgetStray(ctx context.Context, id string) error {
	_, err := s.writer.ExecContext(ctx, `DELETE FROM strays WHERE id = (SELECT id FROM strays WHERE data ->> 'id' = ? ORDER BY id LIMIT 1)`, id)
	return err
}

// HasMerged reports whether the journal holds a stray's records.
func (s *Store) HasMerged(ctx context.Context, id string) (has bool, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM journal WHERE event = 'merged' AND data ->> 'stray' = ?)`, id).Scan(&has)
	return has, err
}

// strayReach is how many of the newest entries are looked through for those of a stray that concerns no call.
const strayReach = 50_000

// Unrecorded gives those of a stray's entries that the journal has neither as its own nor as merged. They concern one call, or none.
func (s *Store) Unrecorded(ctx context.Context, entries []calls.Merged) ([]calls.Merged, error) {
	if len(entries) == 0 {
		return nil, nil
	}
	where, args := `call = ?`, []any{entries[0].Call}
	if entries[0].Call == "" {
		where, args = `seq > (SELECT max(seq) FROM journal) - ? AND +call IS NULL AND (at BETWEEN ? AND ? OR +event = 'merged')`,
			[]any{strayReach, entries[0].At.UnixNano(), entries[len(entries)-1].At.UnixNano()}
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

func addStray(ctx context.Context, tx *sql.Tx, stray calls.Stray) error {
	data, err := json.Marshal(stray)
	if err == nil {
		_, err = tx.ExecContext(ctx, `INSERT INTO strays (data) VALUES (?)`, string(data))
	}
	return err
}
