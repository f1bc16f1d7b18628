package store

import (
	"context"
	"database/sql"
	"encoding/json"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Checkpoint is the floor as it stood after one entry, so that a start need not replay the whole journal.
type Checkpoint struct {
	seq   int64
	floor string
}

// NewCheckpoint takes tens of milliseconds on a crowded floor, so no commit should wait for it.
func NewCheckpoint(floor *calls.Floor, seq int64) (*Checkpoint, error) {
	data, err := json.Marshal(floor)
	return &Checkpoint{seq, string(data)}, err
}

func (c *Checkpoint) save(ctx context.Context, tx *sql.Tx) error {
	_, err := tx.ExecContext(ctx, `REPLACE INTO checkpoint (floor, id, seq) VALUES (?, 1, ?)`, c.floor, c.seq)
	return err
}

// CheckpointSeq is the entry that the stored checkpoint follows, or 0.
func (s *Store) CheckpointSeq(ctx context.Context) (seq int64, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT coalesce(max(seq), 0) FROM checkpoint`).Scan(&seq)
	return seq, err
}
