package main

import (
	"runtime"
	"sync"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"github.com/answerpoint/answerpoint/internal/media/priority"
)

const (
	monitorSlack = 2 * time.Millisecond
	// spareThreads is more than Go has at the start, and than it later needs.
	spareThreads = 24
)

// calmMonitor lets Go's monitor thread oversleep. After every tick of the audio clock it would wake
// some fifty times, each time taking a core from real work. No call names that thread, so
// all are given the slack, and those that run goroutines hand it back.
func calmMonitor() {
	if _, _, failure := syscall.AllThreadsSyscall(unix.SYS_PRCTL, unix.PR_SET_TIMERSLACK, uintptr(monitorSlack), 0); failure != 0 {
		return
	}
	var seated, finished sync.WaitGroup
	seated.Add(spareThreads)
	handBack := func() {
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		_ = unix.Prctl(unix.PR_SET_TIMERSLACK, uintptr(priority.UsualSlack), 0, 0, 0)
		seated.Done()
		seated.Wait()
	}
	for range spareThreads - 1 {
		finished.Go(handBack)
	}
	handBack()
	finished.Wait()
}
