package calldetail

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/parts/port"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	// jamLimit is how long a printer may pause, or take over one record, before it counts as jammed.
	jamLimit = 30 * time.Second

	repeatNotice = "\nPRINTED AGAIN: printing was interrupted, and this replaces any copy above.\n"
)

// Printer prints each call's record. A printer acknowledges nothing, so a
// record that was interrupted is printed again, and says so.
type Printer struct {
	Store   *store.Store
	Name    string
	Link    port.Address
	Zone    *time.Location
	Start   int64 // the journal entry that a printer not seen before begins after
	Trouble Trouble
}

// Run prints until ctx ends.
func (p Printer) Run(ctx context.Context) {
	p.Trouble = p.Trouble.changes()
	// The cursor is stored before any connection, so that a printer that is down from the first misses nothing.
	waiting, err := openSpool(ctx, p.Store, "printer "+p.Name, p.Start)
	for ; err != nil; waiting, err = openSpool(ctx, p.Store, "printer "+p.Name, p.Start) {
		if !clock.Sleep(ctx, retryPeriod) {
			return
		}
		p.report(err)
	}
	p.Link.Keep(ctx, func(conn io.ReadWriteCloser) error {
		return withFlow(ctx, conn, func(ctx context.Context, device *flow) error { return p.follow(ctx, device, waiting) })
	}, p.report)
}

func (p Printer) report(reason error) {
	p.Trouble(fmt.Sprintf("Printer %s is not printing, and its records are waiting: %v", p.Name, reason))
}

func (p Printer) follow(ctx context.Context, device *flow, waiting *spool) error {
	jammed := time.AfterFunc(jamLimit, func() { p.report(errors.New("it has stopped taking text: look for a jam, or no paper")) })
	defer jammed.Stop()
	for last := (*due)(nil); ; jammed.Reset(jamLimit) {
		// A record counts as printed only once the printer has taken all of it and wants more.
		err := device.settle(ctx)
		if err == nil && last != nil {
			err = waiting.done(ctx, last)
		}
		if err != nil {
			return err
		}
		printed := last != nil
		if last, err = waiting.next(ctx); err == nil && (printed || last == nil) {
			p.Trouble("")
		}
		if last != nil {
			err = p.print(ctx, device, last)
		}
		if err != nil {
			return err
		}
	}
}

func (p Printer) print(ctx context.Context, device *flow, call *due) error {
	text, mark := Record(call.Call, p.Zone), "begun at printer "+p.Name
	begun, err := p.Store.Cursor(ctx, mark)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	}
	if begun >= call.ending.Seq {
		text = repeatNotice + text
	} else if err := p.Store.SaveCursor(ctx, mark, call.ending.Seq); err != nil {
		return err
	}
	return device.send(ctx, text)
}
