package store

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
)

// FileName is the database's name in a data folder. SQLite's own files beside it add "-" and a suffix.
const FileName = "answerpoint.db"

// OpenExisting is Open for a tool that must not mistake a wrong folder for an empty centre.
func OpenExisting(ctx context.Context, dataDir string) (*Store, error) {
	if _, err := os.Stat(filepath.Join(dataDir, FileName)); err != nil {
		return nil, fmt.Errorf("the data folder has no database: %w", err)
	}
	return Open(ctx, dataDir)
}

// CopyTo writes the database as it stands at one moment to a new file. Writing goes on meanwhile.
func (s *Store) CopyTo(ctx context.Context, path string) error {
	path, err := filepath.Abs(path)
	if err == nil {
		_, err = s.readers.ExecContext(ctx, `VACUUM INTO ?`, path)
	}
	return err
}
