package store

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestLegalHoldsOutliveADamagedDatabase(t *testing.T) {
	for spare, want := range map[string]int{"": 1, "DROP TABLE spare.legal_holds": 0} { // the first release kept none
		ctx, dir := t.Context(), t.TempDir()
		db, err := Open(ctx, dir)
		check(t, err)
		check(t, db.AddUser(ctx, User{Name: "admin", Role: calls.Admin}))
		check(t, db.keepSpare(ctx))
		check(t, db.PlaceLegalHold(ctx, LegalHold{Call: "held", At: time.Now()}))
		check(t, db.keepSpare(ctx))
		check(t, db.withAttached(ctx, db.path+spareSuffix, spare+"; SELECT 1"))
		check(t, db.Close())
		check(t, os.WriteFile(db.path, []byte("not a database, though long enough to have been one"), 0o600))

		setAside, err := Replace(ctx, dir)
		check(t, err)
		db, err = Open(ctx, dir)
		check(t, err)
		holds, err := db.LegalHolds(ctx)
		check(t, err)
		check(t, db.Close())
		if waiting, _ := AwaitingRescue(dir); len(holds) != want || waiting != filepath.Base(setAside) {
			t.Errorf("after %q the holds are %v, and %q waits", spare, holds, waiting)
		}
	}
}

func TestAFlushThatFailsIsAFault(t *testing.T) {
	// A folder in place of the log stands for a disk that fails only when it is flushed.
	db := openStore(t)
	flushed := &Store{writer: db.writer, readers: db.readers, urgent: db.urgent, path: filepath.Join(t.TempDir(), FileName)}
	check(t, os.Mkdir(flushed.path+"-wal", 0o700))
	stopped := make(chan struct{})
	go func() { defer close(stopped); flushed.KeepFlushed(t.Context()) }()
	t.Cleanup(func() { <-stopped })
	testkit.Eventually(t, "the fault", func() bool { return flushed.FlushFault() != nil && flushed.Fault() != nil })
	check(t, os.Remove(flushed.path+"-wal"))
	testkit.Eventually(t, "the fault to clear", func() bool { return flushed.Fault() == nil })
}

func TestALaterReleasesEventIsNoDamage(t *testing.T) {
	ctx, db := t.Context(), openStore(t)
	later := link{seq: 1, event: "of_a_later_release", data: "{}"}
	_, err := db.writer.ExecContext(ctx, `INSERT INTO journal (seq, open_seq, at, event, user, data, hash) VALUES (1, 0, 0, ?1, '', '{}', ?2);
		INSERT INTO journal_seal VALUES (1, 1, ?2)`, later.event, later.hash(nil))
	check(t, err)
	_, _, err = db.Replay(ctx, calls.Rules{})
	if err = db.Diagnose(ctx, err); err == nil || Damaged(err) {
		t.Errorf("it gave %v", err)
	}
}
