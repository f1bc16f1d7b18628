package calldetail

import (
	"context"
	"errors"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	pollPeriod  = 250 * time.Millisecond
	retryPeriod = time.Second
	// aliPatience is how long after its end a call's record waits for ALI.
	aliPatience = 20 * time.Second
)

// Trouble is told what is wrong with an output, and "" when nothing is.
type Trouble func(problem string)

// spool is the calls that an output has yet to be given. It is the journal
// itself, read from a stored cursor, so it outlasts any jam or restart.
type spool struct {
	db    *store.Store
	name  string
	after int64 // the journal entry that ended the last call given
}

// due is a call whose record can be written.
type due struct {
	*calls.Call
	ending calls.Entry
}

// openSpool takes up the stored cursor, or else stores start as the cursor.
func openSpool(ctx context.Context, db *store.Store, name string, start int64) (*spool, error) {
	after, err := db.Cursor(ctx, name)
	if errors.Is(err, store.ErrNotFound) {
		after, err = start, db.SaveCursor(ctx, name, start)
	}
	return &spool{db, name, after}, err
}

// next gives the oldest call not yet done, or nil if there is none or its ALI is still awaited.
func (s *spool) next(ctx context.Context) (*due, error) {
	for {
		ending, err := s.db.NextEnding(ctx, s.after)
		if errors.Is(err, store.ErrNotFound) {
			return nil, nil
		}
		if err != nil {
			return nil, err
		}
		call, err := s.db.Call(ctx, ending.Event.Subject().Call)
		switch {
		case errors.Is(err, store.ErrNotFound): // it is past the time that records are kept for
			s.after = ending.Seq
		case err != nil:
			return nil, err
		case call.ALI.Status == calls.ALIPending && time.Since(ending.At).Abs() < aliPatience:
			return nil, nil
		default:
			return &due{call, ending}, nil
		}
	}
}

// done moves past a call. If that cannot be stored, the next call's cursor makes up for it.
func (s *spool) done(ctx context.Context, call *due) error {
	s.after = call.ending.Seq
	return s.db.SaveCursor(context.WithoutCancel(ctx), s.name, s.after)
}

// changes passes on only what differs from the time before.
func (t Trouble) changes() Trouble {
	var mu sync.Mutex
	var last string
	return func(problem string) {
		mu.Lock()
		defer mu.Unlock()
		if problem != last {
			last = problem
			t(problem)
		}
	}
}
