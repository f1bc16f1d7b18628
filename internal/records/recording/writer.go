package recording

import (
	"context"
	"errors"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"time"
)

const (
	// A block takes half a second to fill, so a killed server loses at most that and one write period.
	writePeriod = 200 * time.Millisecond
	syncPeriod  = time.Second
	// probePeriod is how often an idle disk is tried, so that a fault is known before the next call.
	probePeriod = 5 * time.Second

	// Beyond manyFiles, one flush of the file system costs less than one of each file.
	manyFiles = 32

	writePatience = 3 * time.Second
	syncPatience  = 15 * time.Second
)

// Condition is how recording stands.
type Condition int

// The conditions, from best to worst.
const (
	Working Condition = iota
	Waiting           // the disk has failed or stalled, and sound is held in memory
	Losing            // the memory is full too
)

// Condition answers even while the disk hangs.
func (a *Archive) Condition() Condition {
	switch {
	case a.losing.Load():
		return Losing
	case a.writing.troubled(writePatience), a.syncing.troubled(syncPatience):
		return Waiting
	}
	return Working
}

// diskJob is disk work that is done again and again, and watched from outside.
type diskJob struct {
	mu      sync.Mutex
	began   time.Time // zero between turns
	failing bool
}

func (c *diskJob) do(work func() error) {
	c.mu.Lock()
	c.began = time.Now()
	c.mu.Unlock()
	err := work()
	c.mu.Lock()
	fresh := err != nil && !c.failing
	c.began, c.failing = time.Time{}, err != nil
	c.mu.Unlock()
	if fresh {
		slog.Error("cannot save recordings", "error", err)
	}
}

func (c *diskJob) repeat(ctx context.Context, period time.Duration, work func() error) {
	ticker := time.NewTicker(period)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
			c.do(work)
		}
	}
}

func (c *diskJob) troubled(patience time.Duration) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.failing || !c.began.IsZero() && time.Since(c.began) > patience
}

// Run carries sound to the disk until ctx ends, and then writes what is left.
func (a *Archive) Run(ctx context.Context) {
	// Waiting for the disk itself is slow, so it must not hold up the writes that outlive a crash.
	var syncer sync.WaitGroup
	syncer.Go(func() { a.syncing.repeat(ctx, syncPeriod, a.sync) })
	var proved time.Time
	a.writing.repeat(ctx, writePeriod, func() error {
		wrote, err := a.write()
		if !wrote && err == nil {
			if time.Since(proved) < probePeriod {
				return nil
			}
			err = a.probe()
		}
		if proved = time.Now(); err != nil {
			proved = time.Time{}
			return err
		}
		a.losing.Store(false)
		return nil
	})
	for _, tape := range a.currentTapes() {
		tape.End()
	}
	a.writing.do(func() error { _, err := a.write(); return err })
	syncer.Wait()
	a.syncing.do(a.sync)
}

// write appends each tape's sealed blocks to its file. One file's fault does not hold up another.
func (a *Archive) write() (wrote bool, problem error) {
	if err := a.Room(); err != nil {
		return false, err
	}
	for id, tape := range a.currentTapes() {
		blocks, ended := tape.unwritten()
		count, isNew, err := appendBlocks(tape.path, blocks)
		tape.written(count)
		a.mu.Lock()
		if count > 0 {
			wrote, a.unsynced[tape.path] = true, true
		}
		if day := filepath.Dir(tape.path); isNew {
			a.unsynced[day], a.unsynced[a.dir] = true, true
		}
		if err != nil {
			problem = err
		} else if ended && a.tapes[id] == tape {
			delete(a.tapes, id)
		}
		a.mu.Unlock()
	}
	return wrote, problem
}

// appendBlocks opens the file afresh each time, which costs little and notices a disk that was swapped or lost.
func appendBlocks(path string, blocks []*block) (count int, isNew bool, err error) {
	if len(blocks) == 0 {
		return 0, false, nil
	}
	file, err := openToAppend(path)
	if err != nil {
		return 0, false, err
	}
	defer func() { err = errors.Join(err, file.Close()) }()
	info, err := file.Stat()
	if err != nil {
		return 0, false, err
	}
	isNew = info.Size() == 0
	// A block that was torn is filled out, never cut off: a copy of the file may hold it already.
	if torn := info.Size() % blockBytes; torn > 0 {
		if _, err := file.Write(make([]byte, blockBytes-torn)); err != nil {
			return 0, isNew, err
		}
	}
	for index, b := range blocks {
		if _, err := file.Write(b[:]); err != nil {
			return index, isNew, err
		}
	}
	return len(blocks), isNew, nil
}

func openToAppend(path string) (*os.File, error) {
	const flags = os.O_WRONLY | os.O_APPEND | os.O_CREATE
	file, err := os.OpenFile(path, flags, 0o600)
	if !errors.Is(err, fs.ErrNotExist) {
		return file, err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return nil, err
	}
	return os.OpenFile(path, flags, 0o600)
}

func (a *Archive) probe() error {
	path := filepath.Join(a.dir, ".probe")
	_, _, err := appendBlocks(path, []*block{{}})
	_ = os.Remove(path) // one that is left over does no harm
	return err
}

// sync pushes what was written to the disk itself, which bounds what a power cut can lose.
func (a *Archive) sync() (problem error) {
	a.mu.Lock()
	paths := a.unsynced
	a.unsynced = map[string]bool{}
	a.mu.Unlock()
	if len(paths) > manyFiles && syncFileSystem(a.dir) == nil {
		return nil
	}
	for path := range paths {
		file, err := os.Open(path)
		if err == nil {
			err = errors.Join(file.Sync(), file.Close())
		}
		if err != nil {
			problem = err
		}
	}
	return problem
}
