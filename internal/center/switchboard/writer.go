package switchboard

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	commitPatience = 20 * time.Millisecond
	// settlePatience is how long a disk may go without a commit before nobody waits for it.
	settlePatience = 500 * time.Millisecond
	// farewellPatience is the same for a call's end, for which no caller waits.
	farewellPatience = 4 * time.Second
	// slowDisk is how long a commit may take before it is an alarm. One that merely
	// outlasts commitPatience is any busy machine's hiccup, and would page people for nothing.
	slowDisk    = 250 * time.Millisecond
	retryPeriod = time.Second
	// calmPeriod is how long the disk must behave before its alarm clears.
	calmPeriod   = 5 * time.Second
	maxUnwritten = 200_000 // batches
	maxPerCommit = 500     // batches

	journalAlarm = "journal"
)

// scribe stands between the call loop and the disk, so that a call never waits on it for long.
type scribe struct {
	journal    Journal
	flushFault func() error // nil if nobody watches the flushes
	wake       chan struct{}
	idle       chan struct{} // signaled when nothing is left to write

	mu          sync.Mutex
	unwritten   []store.Batch
	failing     bool
	lost        int
	troubledAt  time.Time
	unflushedAt time.Time
	written     int           // batches, ever
	writingAt   time.Time     // when the disk was handed the oldest unwritten batch
	progress    chan struct{} // closed at the next commit, or failure
}

func newScribe(journal Journal) *scribe {
	return &scribe{journal: journal, wake: make(chan struct{}, 1), idle: make(chan struct{}, 1), progress: make(chan struct{})}
}

// commit waits for the disk only while the disk is keeping up.
func (s *scribe) commit(batches ...store.Batch) {
	s.mu.Lock()
	behind := len(s.unwritten) > 0
	if !behind {
		s.writingAt = time.Now()
	}
	for _, batch := range batches {
		if len(s.unwritten) < maxUnwritten {
			s.unwritten = append(s.unwritten, batch)
		} else {
			s.lost += len(batch.Entries)
		}
	}
	select {
	case <-s.idle: // left over from a commit that nobody waited for
	default:
	}
	s.mu.Unlock()
	signal(s.wake)
	if behind {
		return
	}
	select {
	case <-s.idle:
	case <-time.After(commitPatience):
	}
}

func (s *scribe) settle(limit time.Duration) {
	s.mu.Lock()
	defer s.mu.Unlock()
	target, patience := s.written+len(s.unwritten), time.After(limit-time.Since(s.writingAt))
	for waiting := true; waiting && !s.failing && s.written < target; {
		progress := s.progress
		s.mu.Unlock()
		select {
		case <-progress:
		case <-patience:
			waiting = false
		}
		s.mu.Lock()
	}
}

// alarm is the command that brings the journal's alarm up to date.
func (s *scribe) alarm() calls.Command {
	s.mu.Lock()
	defer s.mu.Unlock()
	raise := calls.AlarmRaised{Key: journalAlarm, Severity: calls.Major}
	if len(s.unwritten) > 0 && time.Since(s.writingAt) > slowDisk {
		s.troubledAt = time.Now()
	}
	if s.flushFault != nil && s.flushFault() != nil {
		s.unflushedAt = time.Now()
	}
	switch {
	case s.lost > 0:
		raise.Text = "The disk failed for so long that some call records were lost"
	case s.failing:
		raise.Text = "Call records cannot be saved, and are waiting in memory"
	case time.Since(s.unflushedAt) < calmPeriod:
		raise.Text = "Call records cannot be flushed to the disk, and may be lost"
	case time.Since(s.troubledAt) < calmPeriod:
		raise.Text = "The disk is slow, so call records may be saved late"
	default:
		return calls.AlarmCleared{Key: journalAlarm}
	}
	return raise
}

// start begins writing. The function it returns writes what is left, and stops.
func (s *scribe) start() (stop func()) {
	stopping, stopped := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(stopped)
		for last := false; !last; {
			wake, retry := s.wake, (<-chan time.Time)(nil)
			if !s.flush() {
				wake, retry = nil, time.After(retryPeriod)
			}
			select {
			case <-wake:
			case <-retry:
			case <-stopping:
				last = true
			}
		}
		if !s.flush() {
			slog.Error("stopping with call records unsaved")
		}
	}()
	return func() {
		close(stopping)
		<-stopped
	}
}

// flush writes until nothing is left, and reports whether the disk took it all.
func (s *scribe) flush() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.unwritten) > 0 {
		batches := s.unwritten[:min(len(s.unwritten), maxPerCommit)]
		s.mu.Unlock()
		err := s.journal(context.Background(), batches)
		s.mu.Lock()
		if err != nil && !s.failing {
			slog.Error("cannot write the journal", "error", err)
		}
		close(s.progress)
		s.progress = make(chan struct{})
		if s.failing = err != nil; s.failing {
			s.troubledAt = time.Now()
			return false
		}
		clear(batches)
		s.unwritten = s.unwritten[len(batches):]
		s.written, s.writingAt = s.written+len(batches), time.Now()
	}
	signal(s.idle)
	return true
}

func signal(channel chan struct{}) {
	select {
	case channel <- struct{}{}:
	default:
	}
}
