// Package priority keeps a goroutine on time while the machine is busy.
package priority

import (
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

const (
	// nice is the priority asked for, which the packaged systemd unit allows.
	nice = -15
	// UsualSlack is how much later than asked Linux may wake a thread.
	UsualSlack = 50 * time.Microsecond
	// slice is short, since Linux 6.12 and later let such a thread go ahead of one that is running.
	slice = 500 * time.Microsecond
)

// Raise gives the calling goroutine a thread of its own, at as high a priority as it is allowed,
// until it calls the function returned.
func Raise() (lower func()) {
	runtime.LockOSThread()
	_ = unix.Prctl(unix.PR_SET_TIMERSLACK, uintptr(UsualSlack), 0, 0, 0) // a thread may have inherited more
	usual, err := unix.SchedGetAttr(0, 0)
	if err != nil || usual.Policy != unix.SCHED_NORMAL {
		return runtime.UnlockOSThread
	}
	raised := *usual
	raised.Runtime = uint64(slice)
	_ = unix.SchedSetAttr(0, &raised, 0) // each step helps if it is allowed, and none is needed
	raised.Nice = min(usual.Nice, nice)
	_ = unix.SchedSetAttr(0, &raised, 0)
	return func() {
		_ = unix.SchedSetAttr(0, usual, 0)
		runtime.UnlockOSThread()
	}
}

// Sleep is ended by the kernel itself, where a Go timer waits for a thread of ordinary priority to notice it.
func Sleep(length time.Duration) {
	for until := time.Now().Add(length); length > 0; length = time.Until(until) {
		left := unix.NsecToTimespec(int64(length))
		_ = unix.Nanosleep(&left, nil) // only a signal ends it early
	}
}
