package checkup

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"github.com/answerpoint/answerpoint/internal/store"
)

func owner(info fs.FileInfo) uint32 { return info.Sys().(*syscall.Stat_t).Uid }

// databaseInUse finds a running server even when its ports have since been changed in the file.
// SQLite holds a lock on the database for as long as it is open; this asks about it and takes none.
func databaseInUse(dataDir string) bool {
	file, err := os.Open(filepath.Join(dataDir, store.FileName))
	if err != nil {
		return os.IsPermission(err) // in doubt, leave the links alone
	}
	defer file.Close()
	lock := syscall.Flock_t{Type: syscall.F_WRLCK}
	return syscall.FcntlFlock(file.Fd(), syscall.F_GETLK, &lock) == nil && lock.Type != syscall.F_UNLCK
}

// clockIsKept reports whether a time service is steering the kernel's clock.
func clockIsKept() bool {
	const timeError = 5
	state, err := syscall.Adjtimex(&syscall.Timex{}) // with no modes set, it only reads
	return err == nil && state != timeError
}
