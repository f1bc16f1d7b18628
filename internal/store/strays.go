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
	return r.takeBack(ctx, func(tx *sql.Tx) error {
		for _, stray := range strays {
			stray.ID, stray.Server = rand.Text(), server
			if err := addStray(ctx, tx, stray); err != nil {
				return err
			}
		}
		return nil
	})
}

func (r *Replica) findStrays(ctx context.Context, servedUntil time.Time) (strays []calls.Stray, err error) {
	entries, err := r.entries(ctx, `seq IN (SELECT now ->> 'seq' FROM outbox WHERE name = 'journal' AND was IS NULL) ORDER BY seq`)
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
			if stray.Call, err = r.Call(ctx, id); err != nil && !errors.Is(err, ErrNotFound) {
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
	if err != nil {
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
