package main

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

const (
	redrawPeriod = 250 * time.Millisecond
	eraseLine    = "\r\x1b[K"
)

// meter is one line that shows how far a long command has come.
type meter struct {
	percent atomic.Int64
	stopped chan struct{}
	drawing sync.WaitGroup
}

// showProgress draws only on a terminal, so that logs and pipes stay clean.
func showProgress(task string) *meter {
	if !term.IsTerminal(int(os.Stderr.Fd())) || os.Getenv("TERM") == "dumb" {
		return startMeter(io.Discard, task)
	}
	return startMeter(os.Stderr, task)
}

func startMeter(screen io.Writer, task string) *meter {
	m := &meter{stopped: make(chan struct{})}
	m.drawing.Go(func() {
		defer fmt.Fprint(screen, eraseLine)
		for began := time.Now(); ; {
			share := ""
			if percent := m.percent.Load(); percent > 0 {
				share = fmt.Sprintf("%d%%, ", percent)
			}
			fmt.Fprintf(screen, "%s%s: %s%v", eraseLine, task, share, time.Since(began).Truncate(time.Second))
			select {
			case <-m.stopped:
				return
			case <-time.After(redrawPeriod):
			}
		}
	})
	return m
}

func (m *meter) set(done, total int64) {
	if total > 0 {
		m.percent.Store(min(100, 100*done/total))
	}
}

// stop erases the line.
func (m *meter) stop() {
	close(m.stopped)
	m.drawing.Wait()
}
