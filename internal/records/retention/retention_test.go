package retention

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/records/attachment"
	"github.com/answerpoint/answerpoint/internal/records/recording"
	"github.com/answerpoint/answerpoint/internal/store"
)

func TestSweepRemovesOnlyWhatHasExpired(t *testing.T) {
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	ctx, now, cfg, dataDir := t.Context(), time.Now(), config.Default(), t.TempDir()
	db, err := store.Open(ctx, dataDir)
	must(err)
	defer db.Close()
	board := switchboard.New(calls.NewFloor(calls.Rules{}), calls.Entry{}, 0, db.Append)
	archive := recording.NewArchive(dataDir, cfg.Recording.BufferMB<<20)
	attachments := attachment.NewStore(dataDir, archive.Room)
	service := New(board, db, archive, attachments, dataDir, cfg.Keep)

	cases := []struct {
		id                    calls.CallID
		age                   int
		recording, kept, file bool
	}{
		{"held", 800, true, true, false}, {"too old", 733, false, false, false}, {"nearly two years", 730, false, true, true},
		{"over a month", 33, false, true, true}, {"a month", 31, true, true, true}, {"new", 0, true, true, true},
	}
	checkpoint, err := store.NewCheckpoint(board.Floor(), int64(len(cases)))
	must(err)
	batch := store.Batch{Checkpoint: checkpoint}
	detail := func(call *calls.Call) string {
		return filepath.Join(dataDir, "call-detail", call.StartedAt.Format(time.DateOnly)+".txt")
	}
	for index, each := range cases {
		call := &calls.Call{ID: each.id, State: calls.Ended, StartedAt: now.AddDate(0, 0, -each.age), Parties: []calls.Party{{}}}
		batch.Ended = append(batch.Ended, call)
		batch.Entries = append(batch.Entries, calls.Entry{Seq: int64(index + 1), At: call.StartedAt, Event: calls.Audited{About: calls.About{Call: call.ID}}})
		archive.Record(call).Caller.WriteFrame(&audio.Frame{})
		_, err := attachments.Save(call.ID, call.StartedAt, "", []byte("a picture"))
		must(err)
		must(os.MkdirAll(filepath.Dir(detail(call)), 0o700))
		must(os.WriteFile(detail(call), nil, 0o600))
	}
	must(db.Append(ctx, []store.Batch{batch}))
	stopped, stop := context.WithCancel(ctx)
	stop()
	archive.Run(stopped)

	damaged := filepath.Join(dataDir, store.FileName+".damaged-20300102-030405.000")
	must(os.WriteFile(damaged, nil, 0o600))
	for _, err := range []error{service.sweep(ctx, now), ExpireCopies(ctx, dataDir, db, archive, now)} {
		if !errors.Is(err, errAwaitingRescue) || !archive.Has(batch.Ended[1]) {
			t.Fatalf("with a damaged database waiting, a sweep gave %v", err)
		}
	}
	must(os.Remove(damaged))

	check := func() {
		t.Helper()
		must(service.sweep(ctx, now))
		for index, want := range cases {
			call, got := batch.Ended[index], want
			_, noRecord := db.Call(ctx, call.ID)
			_, noFile := os.Stat(detail(call))
			entries, err := db.CallEntries(ctx, call.ID)
			must(err)
			got.recording, got.kept, got.file = archive.Has(call), noRecord == nil, noFile == nil
			if files := attachments.Names(attachment.Day(call.StartedAt)); len(files) > 0 != want.kept {
				t.Errorf("%s has the attachments %v", call.ID, files)
			}
			if got != want || len(entries) > 0 != want.kept {
				t.Errorf("got %+v with %d entries, want %+v", got, len(entries), want)
			}
		}
		_, err := db.Verify(ctx)
		must(err)
	}
	must(service.Hold(ctx, calls.Actor{User: "super"}, "held", "Case 26-0142"))
	check()
	must(service.Lift(ctx, calls.Actor{User: "super"}, "held"))
	cases[0].recording, cases[0].kept = false, false
	check()
}
