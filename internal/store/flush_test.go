package store

import (
	"database/sql"
	"os"
	"testing"
)

func TestTheLogIsMovedIntoTheDatabaseOnlyOnceItHasGrown(t *testing.T) {
	db := openStore(t)
	size := func() int64 {
		check(t, db.flush(t.Context(), false))
		info, err := os.Stat(db.path)
		check(t, err)
		return info.Size()
	}
	before := size()
	for commit := 1; commit <= checkpointCommits; commit++ {
		check(t, db.write(t.Context(), func(tx *sql.Tx) error {
			_, err := tx.Exec(`CREATE TABLE IF NOT EXISTS filler (x); INSERT INTO filler VALUES (zeroblob(100))`)
			return err
		}))
		if commit%100 == 0 && (size() > before) != (commit == checkpointCommits) {
			t.Fatalf("after %d commits the file has gone from %d to %d bytes", commit, before, size())
		}
	}
}
