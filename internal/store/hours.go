package store

import (
	"context"
	"database/sql"
	"errors"
	"time"
)

// factsOfHour joins the facts of a row of call_hours from its calls.
const factsOfHour = `(SELECT coalesce(unhex(group_concat(hex(fact), '')), x'') FROM
	(SELECT fact FROM call_index WHERE key >= hour * 3600000000000 AND key < (hour + 1) * 3600000000000 ORDER BY key))`

func hourOf(nanoseconds int64) int64 { return nanoseconds / int64(time.Hour) }

// EachFact gives the facts of the ended calls that began from one time up to
// another, oldest first. The fact is overwritten for the next call.
func (s *Store) EachFact(ctx context.Context, from, to time.Time, each func(*Fact)) error {
	first, end := Millis(from.UnixMilli()), Millis(to.UnixMilli())
	_, err := list(ctx, s, func(row *sql.Rows) (struct{}, error) {
		var data sql.RawBytes
		if err := row.Scan(&data); err != nil {
			return struct{}{}, err
		}
		return struct{}{}, unpack(data, func(fact *Fact) {
			if fact.Started >= first && fact.Started < end {
				each(fact)
			}
		})
	}, `SELECT coalesce(facts, `+factsOfHour+`) FROM call_hours WHERE hour BETWEEN ? AND ? ORDER BY hour`, hourOf(from.UnixNano()), hourOf(to.UnixNano()))
	return err
}

// PackHour packs one changed hour that was over by the given time, and reports
// whether there was one. Reports are right without it, but slower.
func (s *Store) PackHour(ctx context.Context, before time.Time) (bool, error) {
	var hour int64
	err := s.readers.QueryRowContext(ctx, `SELECT hour FROM call_hours INDEXED BY call_hours_unpacked WHERE facts IS NULL AND hour < ? LIMIT 1`,
		hourOf(before.UnixNano())).Scan(&hour)
	if errors.Is(err, sql.ErrNoRows) {
		return false, nil
	}
	if err != nil {
		return false, err
	}
	return true, s.write(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, `UPDATE call_hours SET facts = `+factsOfHour+` WHERE hour = ?1;
			DELETE FROM call_hours WHERE hour = ?1 AND length(facts) = 0`, hour)
		return err
	})
}
