package store

import (
	"context"
	"database/sql"
	"errors"
	"slices"
	"sync/atomic"

	codes "modernc.org/sqlite/lib"
)

// diskCodes are the errors that come of the disk or the file, and not of what was asked.
var diskCodes = []int{codes.SQLITE_IOERR, codes.SQLITE_FULL, codes.SQLITE_READONLY, codes.SQLITE_CANTOPEN, codes.SQLITE_CORRUPT, codes.SQLITE_NOTADB}

func ofTheDisk(err error) bool {
	return slices.ContainsFunc(diskCodes, func(code int) bool { return hasCode(err, code) })
}

// outcome is how some work last went, for any goroutine.
type outcome struct{ failure atomic.Pointer[error] }

func (o *outcome) set(err error) { o.failure.Store(&err) }

func (o *outcome) get() error {
	if failure := o.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

// Fault is why the disk refused the last commit or the last flush, or nil.
func (s *Store) Fault() error { return errors.Join(s.committed.get(), s.flushed.get()) }

// FlushFault is why commits are not reaching the disk itself, or nil. They succeed all the same.
func (s *Store) FlushFault() error { return s.flushed.get() }

// probeBytes is more than an ordinary commit, so that a disk with room for only the smallest does not pass.
const probeBytes = 64 << 10

// Probe tries a commit that changes nothing, which brings Fault up to date.
func (s *Store) Probe(ctx context.Context) error {
	return s.write(ctx, func(tx *sql.Tx) error {
		_, err := tx.ExecContext(ctx, `INSERT INTO strays (id, data) VALUES (-1, hex(randomblob(?)))`, probeBytes/2)
		if err == nil {
			_, err = tx.ExecContext(ctx, `DELETE FROM strays WHERE id = -1`)
		}
		return err
	})
}
