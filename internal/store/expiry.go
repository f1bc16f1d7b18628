package store

import (
	"context"
	"database/sql"
	"errors"
	"time"
)

// Each step is one short transaction, since the journal waits for the same connection.
const (
	callsPerStep   = 8
	entriesPerStep = 16
)

// ExpireCalls removes the calls that began before the cutoff and are under no legal hold. It pauses after each step.
func (s *Store) ExpireCalls(ctx context.Context, cutoff time.Time, pause func() error) error {
	for {
		err := s.changeOne(ctx, ErrNotFound, `DELETE FROM calls WHERE id IN
			(SELECT id FROM calls WHERE started_at < ? AND id NOT IN (SELECT call FROM legal_holds) ORDER BY started_at LIMIT ?)`,
			cutoff.UnixNano(), callsPerStep)
		if errors.Is(err, ErrNotFound) {
			return nil
		}
		if err == nil {
			err = pause()
		}
		if err != nil {
			return err
		}
	}
}

const notHeld = `NOT EXISTS (SELECT 1 FROM legal_holds WHERE legal_holds.call = journal.call)`

// ExpireEntries removes the entries from before the cutoff, but not those of held calls, nor those that a start
// must replay. It pauses after each step.
func (s *Store) ExpireEntries(ctx context.Context, cutoff, now time.Time, pause func() error) error {
	type candidate struct{ seq, at int64 }
	scan := func(row *sql.Rows) (c candidate, err error) {
		err = row.Scan(&c.seq, &c.at)
		return c, err
	}
	for after := int64(0); ; {
		// An entry dated in the future was written under a wrong clock, and must not end the search.
		oldest, err := list(ctx, s, scan,
			`SELECT seq, at FROM journal WHERE seq > ? AND seq < (SELECT seq FROM checkpoint) AND at <= ? AND `+notHeld+` ORDER BY seq LIMIT ?`,
			after, now.UnixNano(), entriesPerStep)
		var expired []int64
		for _, entry := range oldest {
			if after = entry.seq; entry.at < cutoff.UnixNano() {
				expired = append(expired, entry.seq)
			}
		}
		if err != nil || len(expired) == 0 {
			return err
		}
		err = s.write(ctx, func(tx *sql.Tx) error {
			for _, seq := range expired {
				if err := expireEntry(ctx, tx, seq); err != nil {
					return err
				}
			}
			return nil
		})
		if err == nil {
			err = pause()
		}
		if err != nil {
			return err
		}
	}
}

// expireEntry leaves with the next entry what is needed to verify it.
func expireEntry(ctx context.Context, tx *sql.Tx, seq int64) error {
	var hash []byte
	var keptSeq sql.NullInt64
	err := tx.QueryRowContext(ctx, `DELETE FROM journal WHERE seq = ? AND `+notHeld+` RETURNING hash, kept_seq`, seq).Scan(&hash, &keptSeq)
	if errors.Is(err, sql.ErrNoRows) { // its call has just been put under a hold
		return nil
	}
	if err != nil {
		return err
	}
	_, err = tx.ExecContext(ctx, `UPDATE journal SET expired_hash = coalesce(expired_hash, ?2),
		kept_seq = coalesce(?3, (SELECT max(seq) FROM journal WHERE seq < ?1), 0)
		WHERE seq = (SELECT min(seq) FROM journal WHERE seq > ?1)`, seq, hash, keptSeq)
	return err
}
