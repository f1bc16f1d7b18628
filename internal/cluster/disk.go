package cluster

import (
	"context"
	"errors"
	"log/slog"
	"os"
	"path/filepath"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/clock"
)

const (
	diskPeriod = 250 * time.Millisecond
	// retirePatience is how long the active server's disk must fail before the calls move. A hiccup is not worth the gap.
	retirePatience = 3 * time.Second
	// mendPatience is how long a disk must have worked to count as mended.
	mendPatience = 1500 * time.Millisecond
	trialBytes   = 256 << 10
)

// diskFailed reports whether this member cannot keep records, or lately could not.
func (n *Node) diskFailed() bool {
	db := n.db.Load()
	return n.log.joined() == nil || db != nil && db.Fault() != nil || n.diskFailedAt.within(mendPatience)
}

// retiring reports whether this server wants one with a sound disk to take its calls.
func (n *Node) retiring() bool {
	if n.term.Load() == nil || !n.diskFailed() || n.diskSoundAt.within(retirePatience) && !n.askedAt.within(takeoverPatience) {
		return false
	}
	_, found := n.relief()
	return found
}

func (n *Node) watchDisk(ctx context.Context) {
	for failed := false; ctx.Err() == nil; clock.Sleep(ctx, diskPeriod) {
		fault := n.tryDisk(ctx)
		if fault != nil {
			n.diskFailedAt.mark()
		}
		switch now := n.diskFailed(); {
		case !now:
			n.diskSoundAt.mark()
			failed = false
		case !failed && ctx.Err() == nil:
			slog.Error("this member's disk has failed", "error", fault)
			failed = true
		}
	}
}

func (n *Node) tryDisk(ctx context.Context) (fault error) {
	if n.log.joined() == nil {
		fault = errOutOfRaft
	} else if n.Drill() == DiskDrill {
		fault = errDiskDrill
	}
	db := n.db.Load()
	if db == nil {
		return fault
	}
	if db.Fault() != nil {
		n.diskFailedAt.mark()
		_ = db.Probe(ctx) // a standby may have nothing else to write
	}
	return errors.Join(fault, db.Fault(), n.archive.Room())
}

// hasRoom keeps a member from rejoining on a disk that would fail it again with the first record.
func hasRoom(dir string) bool {
	path := filepath.Join(dir, "trial")
	defer os.Remove(path)
	return os.WriteFile(path, make([]byte, trialBytes), 0o600) == nil
}
