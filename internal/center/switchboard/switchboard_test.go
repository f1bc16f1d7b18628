package switchboard

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

var roomRules = calls.Rules{
	Groups:    []calls.TrunkGroup{{Name: "911", Kind: calls.Emergency, Trunks: []int{1, 2, 3}}},
	Positions: []calls.Position{1, 2, 3, 4}, HoldRecall: time.Hour, AnnounceAfter: time.Hour,
}

// runBoard gives a running switchboard, and the function that stops it.
func runBoard(rules calls.Rules, journal Journal, react func(Change)) (*Switchboard, func()) {
	board := New(calls.NewFloor(rules), calls.Entry{}, 0, journal)
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { board.Run(ctx, react) })
	return board, func() { cancel(); running.Wait() }
}

func mustDo(t testing.TB, board *Switchboard, command calls.Command) {
	t.Helper()
	if err := board.Do(command); err != nil {
		t.Fatal(err)
	}
}

func openStore(t testing.TB) *store.Store {
	db, err := store.Open(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return db
}

func incoming(id string) calls.Command {
	return calls.Arrive{Call: calls.CallID(id), Group: "911", ANI: calls.FailedANI()}
}

func TestOneOfManyAnswersWinsAndTheDatabaseReplaysIt(t *testing.T) {
	db := openStore(t)
	board, stop := runBoard(roomRules, db.Append, func(Change) {})
	for round := range 300 { // enough to pass a checkpoint
		id := fmt.Sprint("call", round)
		mustDo(t, board, incoming(id))
		var winners atomic.Int32
		var racing sync.WaitGroup
		for _, position := range roomRules.Positions {
			actor := calls.Actor{User: position.String(), Role: calls.CallTaker, Position: position}
			mustDo(t, board, calls.SignIn{Actor: actor})
			racing.Go(func() {
				if board.Do(calls.Act{By: actor, Action: calls.Answer{Call: calls.CallID(id)}}) == nil {
					winners.Add(1)
				}
			})
		}
		racing.Wait()
		if winners.Load() != 1 {
			t.Fatalf("%d positions answered one call", winners.Load())
		}
		mustDo(t, board, calls.TextReceived{About: calls.About{Call: calls.CallID(id)}, Text: "GA"})
		mustDo(t, board, calls.PartyProgress{Call: calls.CallID(id), State: calls.PartyEnded})
	}
	stop()

	replayed, last, err := db.Replay(t.Context(), roomRules)
	got, _ := json.Marshal(replayed)
	want, _ := json.Marshal(board.Floor())
	if err != nil || string(got) != string(want) || last.Seq != board.Snapshot().Last.Seq {
		t.Errorf("the replay ends at %d (%v), and differs from the floor at %d", last.Seq, err, board.Snapshot().Last.Seq)
	}
	if seq, err := db.CheckpointSeq(t.Context()); seq < checkpointEvery {
		t.Errorf("the checkpoint follows entry %d (%v)", seq, err)
	}
	if ended, err := db.CallsBefore(t.Context(), time.Now(), 1000); len(ended) != 300 {
		t.Errorf("%d calls are in the history (%v)", len(ended), err)
	}
}

func TestAnEventIsCommittedBeforeItIsActedOn(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var committed, actedOnEarly atomic.Bool
		board, stop := runBoard(roomRules, func(context.Context, []store.Batch) error {
			time.Sleep(19 * time.Millisecond)
			committed.Store(true)
			return nil
		}, func(Change) { actedOnEarly.Store(!committed.Load()) })
		defer stop()
		mustDo(t, board, incoming("a"))
		time.Sleep(time.Second)
		if actedOnEarly.Load() || len(board.Floor().Alarms) > 0 {
			t.Errorf("acted early: %v; alarms: %v", actedOnEarly.Load(), board.Floor().Alarms)
		}
	})
}

func TestCallsGoOnWhileTheDiskStallsOrFails(t *testing.T) {
	for name, misbehave := range map[string]func() error{
		"stalls": func() error { time.Sleep(10 * time.Second); return nil },
		"fails":  func() error { return errors.New("disk full") },
	} {
		synctest.Test(t, func(t *testing.T) {
			var mended atomic.Bool
			var saved atomic.Int64
			board, stop := runBoard(roomRules, func(_ context.Context, batches []store.Batch) error {
				if !mended.Load() {
					if err := misbehave(); err != nil {
						return err
					}
				}
				for _, batch := range batches {
					for _, entry := range batch.Entries {
						if saved.Add(1) != entry.Seq {
							t.Errorf("%s: entry %d was saved out of turn", name, entry.Seq)
						}
					}
				}
				return nil
			}, func(Change) {})
			defer stop()

			began := time.Now()
			for _, id := range []string{"a", "b", "c"} {
				mustDo(t, board, incoming(id))
			}
			if waited := time.Since(began); waited > 20*time.Millisecond || len(board.Floor().Queue()) != 3 {
				t.Errorf("%s: three calls waited %v", name, waited)
			}
			time.Sleep(8 * time.Second)
			if board.Floor().Alarms["journal"].Severity != calls.Major {
				t.Errorf("%s: no major alarm", name)
			}
			mended.Store(true)
			time.Sleep(time.Minute)
			if saved.Load() != board.Snapshot().Last.Seq || len(board.Floor().Alarms) > 0 {
				t.Errorf("%s: saved %d of %d, with alarms %v", name, saved.Load(), board.Snapshot().Last.Seq, board.Floor().Alarms)
			}
		})
	}
}

func TestABacklogSharesCommitsAndIsActedOnInOrder(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var committed atomic.Int64
		var acted int64
		board, stop := runBoard(roomRules, func(_ context.Context, batches []store.Batch) error {
			time.Sleep(15 * time.Millisecond)
			committed.Add(int64(len(batches)))
			return nil
		}, func(change Change) {
			if acted++; change.Entries[0].Seq != acted || acted > committed.Load() {
				t.Errorf("change %d is entry %d, with %d committed", acted, change.Entries[0].Seq, committed.Load())
			}
		})
		defer stop()
		began := time.Now()
		for n := range 1000 {
			board.Post(incoming(fmt.Sprint("call", n)))
		}
		mustDo(t, board, incoming("last"))
		if took := time.Since(began); took > time.Second || acted != 1001 {
			t.Errorf("%d calls took %v", acted, took)
		}
	})
}

func TestAStartWritesNoCheckpointUnlessOneIsDue(t *testing.T) {
	for checkpointed, want := range map[int64]int{0: 1, 4900: 0} {
		synctest.Test(t, func(t *testing.T) {
			board, checkpoints := New(calls.NewFloor(roomRules), calls.Entry{Seq: 5000}, checkpointed, nil), 0
			for n := range 10 {
				if board.batch(board.decide(board.Snapshot(), incoming("a")).change).Checkpoint != nil {
					checkpoints++
				}
				if synctest.Wait(); n == 0 && checkpoints > 0 {
					t.Error("the first commit waited for a checkpoint")
				}
			}
			if checkpoints != want {
				t.Errorf("%d checkpoints after one at entry %d", checkpoints, checkpointed)
			}
		})
	}
}
