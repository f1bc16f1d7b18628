// Package pace keeps a goroutine on time while the machine is busy.
package pace

import (
	"runtime"
	"time"

	"golang.org/x/sys/unix"
)

const (
	// nice is the priority asked for, which the packaged systemd unit allows.
	nice = -15
	// slice is short, since Linux 6.12 and later let such a thread go ahead of one that is running.
	slice = 500 * time.Microsecond
)

// Hurry gives the calling goroutine a thread of its own, at as high a priority as it is allowed,
// until it calls the function returned.
func Hurry() (relax func()) {
	runtime.LockOSThread()
	usual, err := unix.SchedGetAttr(0, 0)
	if err != nil || usual.Policy != unix.SCHED_NORMAL {
		return runtime.UnlockOSThread
	}
	hurried := *usual
	hurried.Runtime = uint64(slice)
	_ = unix.SchedSetAttr(0, &hurried, 0) // each step helps if it is allowed, and none is needed
	hurried.Nice = min(usual.Nice, nice)
	_ = unix.SchedSetAttr(0, &hurried, 0)
	return func() {
		_ = unix.SchedSetAttr(0, usual, 0)
		runtime.UnlockOSThread()
	}
}

// Sleep is woken by the kernel itself, where a Go timer waits for some other thread to notice it.
func Sleep(length time.Duration) {
	for until := time.Now().Add(length); length > 0; length = time.Until(until) {
		left := unix.NsecToTimespec(int64(length))
		_ = unix.Nanosleep(&left, nil) // only a signal ends it early
	}
}
