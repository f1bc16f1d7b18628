package center

import (
	"context"
	"errors"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/records/recording"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	// firstSweep gives a machine that has just started time to set its clock.
	firstSweep  = 10 * time.Minute
	sweepPeriod = time.Hour
	// stepPause leaves the disk and the database to the calls between one small removal and the next.
	stepPause = 20 * time.Millisecond

	keeperAlarm = "retention"
)

// Keeper removes what has been kept long enough.
type Keeper struct {
	center *Center
	// holding keeps a recording from going between the check for a legal hold and the placing of one.
	holding sync.Mutex
}

func newKeeper(_ context.Context, c *Center) (*Keeper, error) { return &Keeper{center: c}, nil } //nolint:unparam // every service opens alike

func (*Keeper) react(switchboard.Change) {}

func (k *Keeper) run(ctx context.Context) {
	started := time.Now()
	for wait := firstSweep; rest(ctx, wait) == nil; wait = sweepPeriod {
		// A clock that leaps ahead must not age the records.
		now := time.Now().Round(0)
		if steady := started.Add(time.Since(started)).Round(0); steady.Before(now) {
			now = steady
		}
		switch err := k.sweep(ctx, now); {
		case err == nil:
			k.center.Board.Post(calls.AlarmCleared{Key: keeperAlarm})
		case errors.Is(err, errAwaitingRescue):
			k.center.Board.Post(calls.AlarmRaised{Key: keeperAlarm, Severity: calls.Minor, Text: "Nothing expires until the damaged database is moved out of the data folder"})
		case ctx.Err() == nil:
			slog.Error("cannot remove what has expired", "error", err)
			k.center.Board.Post(calls.AlarmRaised{Key: keeperAlarm, Severity: calls.Minor, Text: "Old recordings or records cannot be removed"})
		}
		if seal, err := k.center.Store.Seal(ctx); err == nil {
			slog.Info("audit trail", "seal", seal.String())
		}
	}
}

func rest(ctx context.Context, length time.Duration) error {
	select {
	case <-ctx.Done():
	case <-time.After(length):
	}
	return ctx.Err()
}

var errAwaitingRescue = errors.New("nothing expires while a damaged database is in the data folder")

func mayExpire(dataDir string) error {
	damaged, err := store.AwaitingRescue(dataDir)
	if damaged != "" {
		return errAwaitingRescue
	}
	return err
}

func (k *Keeper) sweep(ctx context.Context, now time.Time) error {
	if err := mayExpire(k.center.Config.DataDir); err != nil {
		return err
	}
	keep, pause := k.center.Config.Keep, func() error { return rest(ctx, stepPause) }
	recordings, records := now.AddDate(0, 0, -keep.RecordingDays), now.AddDate(0, 0, -keep.RecordDays)
	return errors.Join(
		k.center.Recorder.archive.Expire(ctx, recordings, func(id calls.CallID, remove func() error) error {
			return errors.Join(k.unlessNeeded(ctx, id, remove), pause())
		}),
		k.center.Store.ExpireCalls(ctx, records, pause),
		k.center.Store.ExpireEntries(ctx, records, now, pause),
		expireCallDetail(filepath.Join(k.center.Config.DataDir, "call-detail"), records),
	)
}

func (k *Keeper) unlessNeeded(ctx context.Context, id calls.CallID, remove func() error) error {
	k.holding.Lock()
	defer k.holding.Unlock()
	if call := k.center.Board.Floor().Calls[id]; call != nil && (call.Live() || call.Callback.Open) {
		return nil
	}
	if _, err := k.center.Store.LegalHold(ctx, id); !errors.Is(err, store.ErrNotFound) {
		return err
	}
	return remove()
}

// ExpireCopies removes a standby server's recordings that are older than a cutoff and under no legal hold.
func ExpireCopies(ctx context.Context, dataDir string, db *store.Store, archive *recording.Archive, cutoff time.Time) error {
	if err := mayExpire(dataDir); err != nil {
		return err
	}
	return archive.Expire(ctx, cutoff, func(id calls.CallID, remove func() error) error {
		if _, err := db.LegalHold(ctx, id); !errors.Is(err, store.ErrNotFound) {
			return err
		}
		return errors.Join(remove(), rest(ctx, stepPause))
	})
}

func expireCallDetail(dir string, cutoff time.Time) error {
	files, err := os.ReadDir(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	for _, file := range files {
		day, notADay := time.ParseInLocation(time.DateOnly+".txt", file.Name(), time.Local)
		if notADay == nil && !day.AddDate(0, 0, 1).After(cutoff) {
			err = errors.Join(err, os.Remove(filepath.Join(dir, file.Name())))
		}
	}
	return err
}

// Hold exempts a call from removal, until the hold is lifted.
func (k *Keeper) Hold(ctx context.Context, by calls.Actor, id calls.CallID, reason string) error {
	k.holding.Lock()
	defer k.holding.Unlock()
	err := k.center.Store.PlaceLegalHold(ctx, store.LegalHold{Call: id, User: by.User, Reason: reason, At: time.Now()})
	if err == nil {
		k.center.AuditCall(by, id, "Placed a legal hold: "+reason)
	}
	return err
}

// Lift lets a call expire like any other.
func (k *Keeper) Lift(ctx context.Context, by calls.Actor, id calls.CallID) error {
	err := k.center.Store.LiftLegalHold(ctx, id)
	if err == nil {
		k.center.AuditCall(by, id, "Lifted the legal hold")
	}
	return err
}
