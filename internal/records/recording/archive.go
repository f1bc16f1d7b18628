// Package recording writes calls' sound to append-only files, and reads it back as WAV.
package recording

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"math/rand/v2"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/disk"
)

const extension = ".rec"

// Archive is the folder of recordings, and the sound that is on its way there.
type Archive struct {
	dir       string
	measure   func(dir string) (free, size uint64, err error)
	maxBlocks int64
	buffered  atomic.Int64 // blocks
	losing    atomic.Bool  // sound has been dropped, and the disk has not caught up since

	writing, syncing diskJob

	mu       sync.Mutex // never held while the disk is waited on
	tapes    map[calls.CallID]*Tape
	unsynced map[string]bool
}

// NewArchive holds up to bufferBytes of sound in memory while the disk fails. Nothing is written until Run.
func NewArchive(dataDir string, bufferBytes int) *Archive {
	return &Archive{
		dir: filepath.Join(dataDir, "recordings"), measure: disk.Space, maxBlocks: int64(bufferBytes / blockBytes),
		tapes: map[calls.CallID]*Tape{}, unsynced: map[string]bool{},
	}
}

func (a *Archive) path(call *calls.Call) string {
	return filepath.Join(a.dir, call.StartedAt.UTC().Format(time.DateOnly), url.PathEscape(string(call.ID))+extension)
}

// Record starts a live call's tape. If the call has a file already, the tape goes on in it.
func (a *Archive) Record(call *calls.Call) *Tape {
	now := time.Now()
	t := &Tape{
		archive: a, path: a.path(call), filling: new(block), place: header{take: rand.Uint32()},
		origin: now.Add(-max(0, now.Sub(call.StartedAt))), // on the monotonic clock, even for a restored call
	}
	t.Caller, t.Others = &side{t, 0}, &side{t, 1}
	a.mu.Lock()
	defer a.mu.Unlock()
	a.tapes[call.ID] = t
	return t
}

func (a *Archive) currentTapes() map[calls.CallID]*Tape {
	a.mu.Lock()
	defer a.mu.Unlock()
	return maps.Clone(a.tapes)
}

// reserve finds room in the buffer for one block.
func (a *Archive) reserve(regardless bool) bool {
	if a.buffered.Add(1) > a.maxBlocks && !regardless {
		a.buffered.Add(-1)
		a.losing.Store(true)
		return false
	}
	return true
}

// Expire offers each recording of a day that ended before the cutoff to offer, which may call remove.
func (a *Archive) Expire(ctx context.Context, cutoff time.Time, offer func(id calls.CallID, remove func() error) error) error {
	days, err := os.ReadDir(a.dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	days = slices.DeleteFunc(days, func(day fs.DirEntry) bool {
		began, notADay := time.Parse(time.DateOnly, day.Name())
		return notADay != nil || began.AddDate(0, 0, 1).After(cutoff)
	})
	for _, day := range days {
		folder := filepath.Join(a.dir, day.Name())
		files, problem := os.ReadDir(folder)
		for _, file := range files {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			name, ours := strings.CutSuffix(file.Name(), extension)
			if id, notAnID := url.PathUnescape(name); ours && notAnID == nil {
				// One file that will not go must not keep the rest.
				if failure := offer(calls.CallID(id), func() error { return os.Remove(filepath.Join(folder, file.Name())) }); failure != nil {
					problem = failure
				}
			}
		}
		_ = os.Remove(folder) // it stays while anything is kept in it
		err = errors.Join(err, problem)
	}
	return err
}

// Has reports whether a call has a file.
func (a *Archive) Has(call *calls.Call) bool {
	_, err := os.Stat(a.path(call))
	return err == nil
}
