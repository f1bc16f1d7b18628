package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Call finds an ended call.
func (s *Store) Call(ctx context.Context, id calls.CallID) (*calls.Call, error) {
	return only(s.calls(ctx, `id = ?`, id))
}

// FindCall finds a call on a floor or, failing that, among the ended ones.
func (s *Store) FindCall(ctx context.Context, floor *calls.Floor, id calls.CallID) (*calls.Call, error) {
	if call := floor.Calls[id]; call != nil {
		return call, nil
	}
	return s.Call(ctx, id)
}

// CallsBefore lists up to limit ended calls that began before a time, newest first.
func (s *Store) CallsBefore(ctx context.Context, before time.Time, limit int) ([]*calls.Call, error) {
	return s.calls(ctx, `started_at < ? ORDER BY started_at DESC LIMIT ?`, before.UnixNano(), limit)
}

func (s *Store) calls(ctx context.Context, where string, args ...any) ([]*calls.Call, error) {
	return list(ctx, s, func(row *sql.Rows) (*calls.Call, error) {
		var data []byte
		if err := row.Scan(&data); err != nil {
			return nil, err
		}
		call := &calls.Call{}
		return call, json.Unmarshal(data, call)
	}, `SELECT data FROM calls WHERE `+where, args...)
}
