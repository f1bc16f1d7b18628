package main

import (
	"context"
	"io"
	"log/slog"
	"net"
	"os"
	"slices"
	"strconv"
	"time"
)

// feedWatchdog tells systemd that the server is ready, and then that it is healthy for as long as it is.
func feedWatchdog(ctx context.Context, health func() error) {
	address := os.Getenv("NOTIFY_SOCKET")
	if address == "" {
		return
	}
	systemd, err := net.Dial("unixgram", address)
	if err != nil {
		slog.Error("cannot reach systemd", "error", err)
		return
	}
	defer systemd.Close()
	_, _ = io.WriteString(systemd, "READY=1") // systemd's own time-outs deal with a lost message
	microseconds, _ := strconv.Atoi(os.Getenv("WATCHDOG_USEC"))
	beats := time.Tick(time.Duration(microseconds) * time.Microsecond / 4) // nil without a watchdog
	for {
		select {
		case <-ctx.Done():
			return
		case <-beats:
		}
		if err := health(); err != nil {
			slog.Error("leaving the watchdog unfed", "reason", err)
		} else {
			_, _ = io.WriteString(systemd, "WATCHDOG=1")
		}
	}
}

const logQueue = 4096 // lines

// patientLog drops lines rather than let a stalled disk or pipe hold up a call.
type patientLog struct {
	lines   chan []byte
	flushed chan struct{}
}

func newPatientLog(to io.Writer) patientLog {
	l := patientLog{make(chan []byte, logQueue), make(chan struct{})}
	go func() {
		defer close(l.flushed)
		for line := <-l.lines; line != nil; line = <-l.lines {
			_, _ = to.Write(line) // there is nowhere to report that
		}
	}()
	return l
}

func (l patientLog) Write(line []byte) (int, error) {
	select {
	case l.lines <- slices.Clone(line):
	default:
	}
	return len(line), nil
}

// close gives the waiting lines a second to be written.
func (l patientLog) close() {
	_, _ = l.Write(nil)
	select {
	case <-l.flushed:
	case <-time.After(time.Second):
	}
}
