package cluster

import (
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"time"

	"github.com/hashicorp/raft"
	raftboltdb "github.com/hashicorp/raft-boltdb/v2"
	"go.etcd.io/bbolt"

	"github.com/answerpoint/answerpoint/internal/config"
)

// logStore stands between raft and its file. Raft panics when it cannot save a term or read a record, and
// bbolt on a damaged page. Here the first fault is noted instead, and all that follows is refused.
type logStore struct {
	file    *raftboltdb.BoltStore
	failure atomic.Pointer[error]
}

func openLogStore(cfg config.Config) (*logStore, error) {
	s := &logStore{}
	// The free list is stored, since bbolt would rebuild it on a goroutine whose panics nobody can catch.
	err := s.try(func() (err error) {
		s.file, err = raftboltdb.New(raftboltdb.Options{Path: filepath.Join(folder(cfg), "raft.db"), BoltOptions: &bbolt.Options{Timeout: time.Second}})
		return err
	})
	if err != nil {
		return nil, fmt.Errorf("opening the cluster's log: %w", err)
	}
	return s, nil
}

var errDamagedLog = errors.New("the cluster's log is damaged")

func (s *logStore) fault() error {
	if failure := s.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

func (s *logStore) fail(err error) { s.failure.CompareAndSwap(nil, &err) }

func (s *logStore) try(work func() error) (err error) {
	if err := s.fault(); err != nil {
		return err
	}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true)) // the file is mapped, so a bad sector is a fault of memory
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("%w: %v", errDamagedLog, fault)
		}
		if err != nil && !errors.Is(err, raft.ErrLogNotFound) && !errors.Is(err, raftboltdb.ErrKeyNotFound) {
			s.fail(err)
		}
	}()
	return work()
}

func tryFor[T any](s *logStore, work func() (T, error)) (value T, err error) {
	err = s.try(func() (err error) {
		value, err = work()
		return err
	})
	return value, err
}

// read is GetLog for any goroutine but raft's.
func (s *logStore) read(index uint64, record *raft.Log) error {
	return s.try(func() error {
		err := s.file.GetLog(index, record)
		if errors.Is(err, raft.ErrLogNotFound) && s.spans(index) || err == nil && !wellFormed(index, record) {
			return fmt.Errorf("%w at record %d", errDamagedLog, index)
		}
		return err
	})
}

// spans reports whether the log should have a record. It is looked for again, since it may have only just come.
func (s *logStore) spans(index uint64) bool {
	first, _ := s.file.FirstIndex() // with an error they are 0
	last, _ := s.file.LastIndex()
	return first < index && index < last && errors.Is(s.file.GetLog(index, &raft.Log{}), raft.ErrLogNotFound)
}

func wellFormed(index uint64, record *raft.Log) bool {
	return record.Index == index && record.Type <= raft.LogConfiguration && (record.Type != raft.LogCommand || len(record.Data) > 0)
}

// GetLog ends the goroutine that raft would panic on. Its deferred calls let raft be shut down.
func (s *logStore) GetLog(index uint64, record *raft.Log) error {
	err := s.read(index, record)
	if s.fault() != nil {
		runtime.Goexit()
	}
	return err
}

// SetUint64 does the same, so that raft never acts in a term that it has not saved.
func (s *logStore) SetUint64(key []byte, value uint64) error {
	if s.try(func() error { return s.file.SetUint64(key, value) }) != nil {
		runtime.Goexit()
	}
	return nil
}

// IsMonotonic makes raft drop its whole log on being sent a snapshot, so that no record that was never agreed stays readable.
func (*logStore) IsMonotonic() bool { return true }

func (s *logStore) FirstIndex() (uint64, error) { return tryFor(s, s.file.FirstIndex) }

func (s *logStore) LastIndex() (uint64, error) { return tryFor(s, s.file.LastIndex) }

func (s *logStore) StoreLog(record *raft.Log) error { return s.StoreLogs([]*raft.Log{record}) }

func (s *logStore) StoreLogs(records []*raft.Log) error {
	return s.try(func() error { return s.file.StoreLogs(records) })
}

func (s *logStore) DeleteRange(first, last uint64) error {
	return s.try(func() error { return s.file.DeleteRange(first, last) })
}

func (s *logStore) Set(key, value []byte) error {
	return s.try(func() error { return s.file.Set(key, value) })
}

func (s *logStore) Get(key []byte) ([]byte, error) {
	return tryFor(s, func() ([]byte, error) { return s.file.Get(key) })
}

func (s *logStore) GetUint64(key []byte) (uint64, error) {
	return tryFor(s, func() (uint64, error) { return s.file.GetUint64(key) })
}
