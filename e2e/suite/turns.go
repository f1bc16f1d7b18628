package suite

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"syscall"
	"time"
)

// A Load is what a package's tests put on the machine. Two cores carry one package of each,
// so packages of the same load take turns, although "go test" starts them side by side.
//
// It starts them in the order of their names. The names put servers beside browsers, and so keep the waits short:
// audio beside cluster, console beside the rest of the servers, and web beside the tests outside e2e.
type Load string

const (
	// Browsers is for a package whose tests run browsers, one at a time.
	Browsers Load = "browsers"
	// Servers is for a package that fills the APILane.
	Servers Load = "servers"
)

// longestWait leaves a package the time to run. The wait is no part of its ten minutes, but "go test" kills it at eleven in all.
const longestWait = 5 * time.Minute

var errNoTurn = errors.New("no turn came")

// awaitTurn gives a function that ends the turn.
func (l Load) awaitTurn() (end func(), err error) {
	cache, _ := os.UserCacheDir() // without one, the temporary folder serves
	prefix := filepath.Join(cmp.Or(cache, os.TempDir()), "answerpoint-e2e", string(l))
	lock, err := lockOneOf(prefix, (runtime.GOMAXPROCS(0)+1)/2, longestWait)
	if errors.Is(err, errNoTurn) {
		fmt.Fprintf(os.Stderr, "other tests have held %s-* for %v, so these run beside them\n", prefix, longestWait)
		return func() {}, nil
	}
	return func() { _ = lock.Close() }, err
}

// lockOneOf locks one of so many files, until it is closed or this process ends.
func lockOneOf(prefix string, count int, patience time.Duration) (*os.File, error) {
	if err := os.MkdirAll(filepath.Dir(prefix), 0o755); err != nil {
		return nil, err
	}
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(100 * time.Millisecond) {
		for index := range count {
			file, err := os.OpenFile(fmt.Sprint(prefix, "-", index), os.O_RDONLY|os.O_CREATE, 0o644)
			if err != nil {
				return nil, err
			}
			if err = syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err == nil {
				return file, nil
			}
			_ = file.Close()
			if !errors.Is(err, syscall.EWOULDBLOCK) {
				return nil, fmt.Errorf("locking %s: %w", file.Name(), err)
			}
		}
	}
	return nil, errNoTurn
}
