package alarms

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"go.bug.st/serial"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/clock"
)

const (
	relayPeriod = 250 * time.Millisecond
	relayRetry  = 2 * time.Second
)

// modemLines is the part of a serial port that drives the relays.
type modemLines interface {
	SetDTR(on bool) error
	SetRTS(on bool) error
	Close() error
}

// Relays holds DTR on while there is no major alarm and RTS while there is no
// minor one. So a dead server, port or cable is an alarm (NENA-STA-027.3, 3.14.3).
type Relays struct {
	Device string
	Floor  func() *calls.Floor
	Health func() error // both lines drop while it fails
	Post   func(calls.Command)
}

// Run drives the lines until ctx ends, and leaves them off.
func (r Relays) Run(ctx context.Context) {
	r.run(ctx, func() (modemLines, error) {
		return serial.Open(r.Device, &serial.Mode{BaudRate: 9600, InitialStatusBits: &serial.ModemOutputBits{}})
	})
}

func (r Relays) run(ctx context.Context, open func() (modemLines, error)) {
	for failing := false; ; {
		lines, err := open()
		if err == nil {
			for err = r.set(lines); err == nil && clock.Sleep(ctx, relayPeriod); err = r.set(lines) {
				if failing {
					failing = false
					r.Post(calls.AlarmCleared{Key: "relays"})
				}
			}
			_ = errors.Join(lines.SetDTR(false), lines.SetRTS(false), lines.Close()) // a port that has failed is off already
		}
		if err != nil && !failing {
			failing = true
			slog.Error("cannot drive the alarm relays", "device", r.Device, "error", err)
			r.Post(minor("relays", "The alarm relays cannot be driven"))
		}
		if !clock.Sleep(ctx, relayRetry) {
			return
		}
	}
}

// set writes both lines even if nothing has changed, which is how a pulled adapter is noticed.
func (r Relays) set(lines modemLines) error {
	active, healthy := map[calls.Severity]bool{}, r.Health() == nil
	for _, alarm := range r.Floor().Alarms {
		active[alarm.Severity] = true
	}
	return errors.Join(lines.SetDTR(healthy && !active[calls.Major]), lines.SetRTS(healthy && !active[calls.Minor]))
}
