package cad

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/port"
)

const (
	ackWait    = time.Second
	xoffLasts  = 2 * time.Second
	writeLimit = 5 * time.Second
	// serialBurst is how much is handed to a serial line at a time, and so how much can follow an XOFF.
	serialBurst = 16
)

// The ways in which a message fails while its connection stays good.
var (
	errNoAck   = errors.New("it does not answer")
	errRefused = errors.New("it refused the message twice")
)

var errStalled = errors.New("it has stopped taking data")

// line is one connection to the far end. Only one goroutine uses it.
type line struct {
	ctx     context.Context // it ends, with the cause, when the connection does
	conn    io.Writer
	address port.Address
	flow    bool // obey XON and XOFF

	heard       chan byte
	reply       byte // the ACK or NAK that the current message has had
	pausedUntil time.Time
}

// newLine reads conn until it is closed.
func newLine(ctx context.Context, conn io.ReadWriter, address port.Address, flow bool) *line {
	ctx, broken := context.WithCancelCause(ctx)
	l := &line{ctx: ctx, conn: conn, address: address, flow: flow, heard: make(chan byte, 64)}
	go func() { broken(l.read(conn)) }()
	return l
}

func (l *line) read(conn io.Reader) error {
	buffer := make([]byte, 256)
	for {
		n, err := conn.Read(buffer)
		for _, b := range buffer[:n] {
			if b == ack || b == nak || l.flow && (b == xon || b == xoff) {
				select {
				case l.heard <- b:
				default: // a far end that babbles is not worth a queue
				}
			}
		}
		if err != nil {
			return err
		}
	}
}

func (l *line) hear(b byte) {
	switch b {
	case xoff:
		l.pausedUntil = time.Now().Add(xoffLasts)
	case xon:
		l.pausedUntil = time.Time{}
	default:
		l.reply = b
	}
}

// listen takes in what the far end says, until done or for the given time.
func (l *line) listen(length time.Duration, done func() bool) error {
	timer := time.NewTimer(length)
	defer timer.Stop()
	for {
		for len(l.heard) > 0 {
			l.hear(<-l.heard)
		}
		if done() {
			return nil
		}
		select {
		case b := <-l.heard:
			l.hear(b)
		case <-timer.C:
			return nil
		case <-l.ctx.Done():
			if len(l.heard) == 0 { // an ACK may come just before the far end closes
				return context.Cause(l.ctx)
			}
		}
	}
}

// exchange sends a frame, and once more if it is not acknowledged.
func (l *line) exchange(frame []byte) (err error) {
	for range 2 {
		if err := l.send(frame); err != nil {
			return err
		}
		if err := l.listen(ackWait, func() bool { return l.reply != 0 }); err != nil {
			return err
		}
		switch l.reply {
		case ack:
			return nil
		case nak:
			err = errRefused
		default:
			err = errNoAck
		}
	}
	return err
}

// send returns when the last byte has had time to leave.
func (l *line) send(data []byte) error {
	giveUp := time.Now().Add(writeLimit + xoffLasts + l.address.TimeToSend(len(data)))
	for len(data) > 0 {
		flowing := func() bool { return !time.Now().Before(l.pausedUntil) }
		for err := l.listen(0, flowing); err != nil || !flowing(); err = l.listen(time.Until(l.pausedUntil), flowing) {
			if err != nil {
				return err
			}
			if time.Now().After(giveUp) {
				return errStalled
			}
		}
		burst := data
		if l.address.IsSerial() {
			burst = data[:min(serialBurst, len(data))]
		}
		l.reply, data = 0, data[len(burst):] // what came before the last burst answers an earlier message
		if err := l.write(burst); err != nil {
			return err
		}
		time.Sleep(l.address.TimeToSend(len(burst)))
	}
	return nil
}

// write gives up on a far end that does not read. Closing the connection then frees the writer.
func (l *line) write(data []byte) error {
	written := make(chan error, 1)
	go func() {
		_, err := l.conn.Write(data)
		written <- err
	}()
	select {
	case err := <-written:
		return err
	case <-time.After(writeLimit):
		return errStalled
	}
}
