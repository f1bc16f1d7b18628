package switchboard

import (
	"log/slog"
	"sync/atomic"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

// A checkpoint writes every call on the floor, so a fuller floor goes more entries without one.
const checkpointEvery, entriesPerCall = 1000, 4

// checkpointer makes checkpoints beside the call loop, for a later batch to carry.
type checkpointer struct {
	begun  int64 // the entry that the latest follows
	making atomic.Bool
	made   atomic.Pointer[store.Checkpoint]
}

// next begins a checkpoint if one is due, and gives any that has been finished since the last call.
func (c *checkpointer) next(floor *calls.Floor, seq int64) *store.Checkpoint {
	finished := c.made.Swap(nil)
	if seq-c.begun >= int64(max(checkpointEvery, entriesPerCall*len(floor.Calls))) && !c.making.Swap(true) {
		c.begun = seq
		go c.make(floor, seq)
	}
	return finished
}

func (c *checkpointer) make(floor *calls.Floor, seq int64) {
	defer c.making.Store(false)
	defer survive(new(error))
	checkpoint, err := store.NewCheckpoint(floor, seq)
	if err != nil {
		slog.Error("cannot make a checkpoint, so the next start will be slower", "error", err)
		return
	}
	c.made.Store(checkpoint)
}
