package calldetail

import (
	"context"
	"io"
	"strings"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/clock"
)

const (
	xon, xoff = 0x11, 0x13
	// burst is how much is sent between looks for XOFF. A device keeps more room than this when it sends one.
	burst      = 32
	flowPeriod = 20 * time.Millisecond
	// answerTime is how long a device is given to say XOFF.
	answerTime = 200 * time.Millisecond
)

// flow sends text to a device that may pause it with XOFF.
type flow struct {
	conn   io.Writer
	paused atomic.Bool
}

// withFlow runs send until it fails or the connection does.
func withFlow(ctx context.Context, conn io.ReadWriteCloser, send func(context.Context, *flow) error) error {
	ctx, cancel := context.WithCancelCause(ctx)
	f, stopped := &flow{conn: conn}, make(chan struct{})
	go func() {
		defer close(stopped)
		cancel(f.listen(conn))
	}()
	cancel(send(ctx, f))
	_ = conn.Close() // to end the reading
	<-stopped
	return context.Cause(ctx)
}

func (f *flow) listen(conn io.Reader) error {
	for received := make([]byte, 256); ; {
		count, err := conn.Read(received)
		for _, b := range received[:count] {
			if b &= 0x7f; b == xon || b == xoff { // a terminal server may pass the parity bit on
				f.paused.Store(b == xoff)
			}
		}
		if err != nil {
			return err
		}
	}
}

// send ends each line with CR LF, as printers need.
func (f *flow) send(ctx context.Context, text string) error {
	for text = strings.ReplaceAll(text, "\n", "\r\n"); text != ""; {
		if err := f.awaitRoom(ctx); err != nil {
			return err
		}
		count, err := io.WriteString(f.conn, text[:min(len(text), burst)])
		// What waits in a serial driver's buffer would go out even after XOFF.
		if line, serial := f.conn.(interface{ Drain() error }); serial && err == nil {
			err = line.Drain()
		}
		if err != nil {
			return err
		}
		text = text[count:]
	}
	return nil
}

// settle gives the device time to say XOFF, and then waits for its XON.
func (f *flow) settle(ctx context.Context) error {
	clock.Sleep(ctx, answerTime)
	return f.awaitRoom(ctx)
}

func (f *flow) awaitRoom(ctx context.Context) error {
	for f.paused.Load() && ctx.Err() == nil {
		clock.Sleep(ctx, flowPeriod)
	}
	return context.Cause(ctx)
}
