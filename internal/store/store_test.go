package store

import (
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}

func check(t testkit.Failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

func openStore(t testing.TB) *Store {
	t.Helper()
	db, err := Open(t.Context(), t.TempDir())
	check(t, err)
	t.Cleanup(func() { check(t, db.Close()) })
	return db
}

func TestALaterReleasesDatabaseIsRefused(t *testing.T) {
	dir := t.TempDir()
	db, err := Open(t.Context(), dir)
	check(t, err)
	_, err = db.writer.Exec(`INSERT INTO goose_db_version (version_id, is_applied) VALUES (999, 1)`)
	check(t, err)
	check(t, db.Close())
	if _, err := Open(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "a later release") {
		t.Errorf("opening it gave %v", err)
	}
}
