// Package attachment keeps the pictures and other files that callers send, each under the SHA-256 of its bytes.
package attachment

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// The limits on what one call may send.
const (
	MaxSize      = 10 << 20
	MaxCallSize  = 100 << 20
	MaxCallFiles = 100
)

var (
	// ErrTooLarge is a file, or a call's files together, being over a limit.
	ErrTooLarge = errors.New("over the limit")
	// ErrNone means that a file was never kept, has expired, or has not reached this server yet.
	ErrNone = errors.New("there is no such attachment")
)

// Store is the folder of attachments. It has a folder for each day on which calls began.
type Store struct {
	dir  string
	room func() error

	saving sync.Mutex // so that files that come together cannot pass a call's limit
}

// NewStore writes only while room gives no error.
func NewStore(dataDir string, room func() error) *Store {
	return &Store{dir: filepath.Join(dataDir, "attachments"), room: room}
}

// Day names the folder of the calls that began at a time.
func Day(began time.Time) string { return began.UTC().Format(time.DateOnly) }

func prefix(call calls.CallID, began time.Time) string {
	return Day(began) + "/" + url.PathEscape(string(call)) + "."
}

func sum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }

// Save returns once the file is on the disk. Saving it again changes nothing.
// With an error, the attachment still describes the file, and its Fault says why it was not kept.
func (s *Store) Save(call calls.CallID, began time.Time, name string, data []byte) (calls.Attachment, error) {
	sent := calls.Attachment{Type: typeOf(data), Size: int64(len(data)), Name: cleanName(name)}
	id := sum(data)
	err := s.save(prefix(call, began), id, data)
	switch {
	case err == nil:
		sent.ID = id
	case errors.Is(err, ErrTooLarge):
		sent.Fault = err.Error()
	default:
		slog.Error("cannot keep an attachment", "call", call, "error", err)
		sent.Fault = "the disk would not take it"
	}
	return sent, err
}

func (s *Store) save(prefix, id string, data []byte) error {
	if len(data) > MaxSize {
		return fmt.Errorf("%w of %d MB for a file", ErrTooLarge, MaxSize>>20)
	}
	s.saving.Lock()
	defer s.saving.Unlock()
	day, _, _ := strings.Cut(prefix, "/")
	count, size := 1, int64(len(data))
	for _, name := range s.Names(day) {
		if name == prefix+id {
			return nil
		}
		if !strings.HasPrefix(name, prefix) {
			continue
		}
		if info, err := os.Stat(s.path(name)); err == nil {
			count, size = count+1, size+info.Size()
		}
	}
	if count > MaxCallFiles || size > MaxCallSize {
		return fmt.Errorf("%w of %d files and %d MB for a call", ErrTooLarge, MaxCallFiles, MaxCallSize>>20)
	}
	return s.write(prefix+id, data)
}

const draftPrefix = ".draft"

// write makes a file appear only once it is whole.
func (s *Store) write(name string, data []byte) error {
	if !namePattern.MatchString(name) {
		return fmt.Errorf("%q is not the name of an attachment", name)
	}
	if err := s.room(); err != nil {
		return err
	}
	folder := filepath.Dir(s.path(name))
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return err
	}
	draft, err := os.CreateTemp(folder, draftPrefix)
	if err != nil {
		return err
	}
	defer os.Remove(draft.Name())
	_, err = draft.Write(data)
	if err := errors.Join(err, draft.Sync(), draft.Close()); err != nil {
		return err
	}
	if err := os.Rename(draft.Name(), s.path(name)); err != nil {
		return err
	}
	for _, each := range []string{folder, s.dir, filepath.Dir(s.dir)} {
		if open, err := os.Open(each); err == nil {
			_, _ = open.Sync(), open.Close() // not every system can sync a folder
		}
	}
	return nil
}

func (s *Store) path(name string) string { return filepath.Join(s.dir, filepath.FromSlash(name)) }

// Open reads one of a call's files. The caller checks MayPlay, and closes it.
func (s *Store) Open(call *calls.Call, id string) (*os.File, error) {
	return s.OpenNamed(prefix(call.ID, call.StartedAt) + id)
}

// Expire offers each file of a day that ended before the cutoff to offer, which may call remove.
func (s *Store) Expire(ctx context.Context, cutoff time.Time, offer func(id calls.CallID, remove func() error) error) (err error) {
	for _, day := range s.Days() {
		if began, notADay := time.Parse(time.DateOnly, day); notADay != nil || began.AddDate(0, 0, 1).After(cutoff) {
			continue
		}
		var problem error
		for _, name := range s.Names(day) {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			id, notAnID := url.PathUnescape(namePattern.FindStringSubmatch(name)[1])
			if notAnID != nil {
				continue
			}
			// One file that will not go must not keep the rest.
			if failure := offer(calls.CallID(id), func() error { return os.Remove(s.path(name)) }); failure != nil {
				problem = failure
			}
		}
		drafts, _ := fs.Glob(os.DirFS(s.dir), day+"/"+draftPrefix+"*") // left by a crash
		for _, name := range append(drafts, day) {
			_ = os.Remove(s.path(name)) // the folder stays while anything is kept in it
		}
		err = errors.Join(err, problem)
	}
	return err
}
