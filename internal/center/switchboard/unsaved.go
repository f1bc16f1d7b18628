package switchboard

import (
	"slices"
	"sort"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

// WatchFlushes makes a fault in pushing commits to the disk a cause of the journal's alarm. Call it before Run.
func (s *Switchboard) WatchFlushes(fault func() error) { s.writer.flushFault = fault }

// Behind reports whether the disk is refusing commits, or is late with one.
func (s *Switchboard) Behind() bool {
	s.writer.mu.Lock()
	defer s.writer.mu.Unlock()
	return s.writer.failing || len(s.writer.unwritten) > 0 && time.Since(s.writer.writingAt) > slowDisk
}

// Unsaved lists the batches that the disk has not taken.
func (s *Switchboard) Unsaved() []store.Batch {
	s.writer.mu.Lock()
	defer s.writer.mu.Unlock()
	return slices.Clone(s.writer.unwritten)
}

// Remembered lists the entries that are in memory, from a sequence number on. If that one is not, they begin later.
func (s *Switchboard) Remembered(seq int64) (entries []calls.Entry) {
	recent := s.Snapshot().Recent
	if len(recent) == 0 || recent[0].Seq <= seq {
		return slices.Clip(recent[sort.Search(len(recent), func(i int) bool { return recent[i].Seq >= seq }):])
	}
	for _, batch := range s.Unsaved() {
		for _, entry := range batch.Entries {
			if entry.Seq >= seq && entry.Seq < recent[0].Seq {
				entries = append(entries, entry)
			}
		}
	}
	return append(entries, recent...)
}

// Resume carries on from entries that follow the last one, but that only some server's memory has held.
// They are journalled like any others, and nobody acts on them again. Call it before Run.
// If they do not fit the floor, nothing changes.
func (s *Switchboard) Resume(entries []calls.Entry) (err error) {
	defer survive(&err)
	if len(entries) == 0 {
		return nil
	}
	before := s.Snapshot()
	floor, batches := before.Floor, []store.Batch{}
	for rest := entries; len(rest) > 0; {
		count := 1 // one command's entries share their time
		for count < len(rest) && rest[count].At.Equal(rest[0].At) {
			count++
		}
		change := Change{floor, floor.Replay(rest[:count]), rest[:count]}
		floor, rest, batches = change.After, rest[count:], append(batches, batchOf(change))
	}
	s.writer.unwritten, s.writer.writingAt = batches, time.Now()
	s.current.Store(&Snapshot{floor, entries[len(entries)-1], slices.Clone(entries[max(0, len(entries)-recentEntries):]), before.Stale})
	return nil
}
