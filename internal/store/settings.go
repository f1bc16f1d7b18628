package store

import (
	"context"
	"database/sql"
	"errors"
)

// ErrStale means that a setting has changed since it was read.
var ErrStale = errors.New("changed by someone else")

// Setting gives a document and its version, unless the version is still the one already known.
// A setting that was never saved has version 0.
func (s *Store) Setting(ctx context.Context, name string, known int64) (value []byte, version int64, err error) {
	err = s.readers.QueryRowContext(ctx, `SELECT value, version FROM settings WHERE name = ? AND version != ?`, name, known).Scan(&value, &version)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, known, nil
	}
	return value, version, err
}

// SaveSetting stores the version that follows the one read.
func (s *Store) SaveSetting(ctx context.Context, name string, read int64, value []byte) error {
	return s.changeOne(ctx, ErrStale, `INSERT INTO settings (name, version, value) VALUES (?1, ?2 + 1, ?3)
		ON CONFLICT DO UPDATE SET version = ?2 + 1, value = ?3 WHERE version = ?2`, name, read, string(value))
}
