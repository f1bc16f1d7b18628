package dispatch

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/dispatch/cad"
	"github.com/answerpoint/answerpoint/internal/parts/port"
	"github.com/answerpoint/answerpoint/internal/settings"
)

const (
	forwardBacklog = 16
	// forwardWithin is how long a record may wait its turn and be sent in. The call is still on the floor then, to show the outcome.
	forwardWithin = 30 * time.Second
)

// forwarder sends records to one printer or agency, one at a time.
type forwarder struct {
	board    *switchboard.Switchboard
	settings *settings.Settings
	sender   string
	config   config.Forward
	address  port.Address
	waiting  chan forwarding
}

type forwarding struct {
	call *calls.Call
	from calls.Position
	due  time.Time
}

func newForwarder(board *switchboard.Switchboard, chosen *settings.Settings, sender string, cfg config.Forward) *forwarder {
	address, _ := port.Parse(cfg.Link)
	return &forwarder{board, chosen, sender, cfg, address, make(chan forwarding, forwardBacklog)}
}

// send never blocks.
func (f *forwarder) send(call *calls.Call, from calls.Position) {
	job := forwarding{call, from, time.Now().Add(forwardWithin)}
	select {
	case f.waiting <- job:
	default:
		f.report(job, "", errors.New("too many records are waiting for it"))
	}
}

func (f *forwarder) run(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case job := <-f.waiting:
			state, err := f.deliver(ctx, job)
			f.report(job, state, err)
		}
	}
}

func (f *forwarder) deliver(ctx context.Context, job forwarding) (calls.ForwardState, error) {
	ctx, cancel := context.WithDeadlineCause(ctx, job.due, errors.New("it took too long"))
	defer cancel()
	if ctx.Err() != nil {
		return "", context.Cause(ctx)
	}
	format, _ := f.settings.ALI.Get().Format(f.config.Format) // a format that is in use cannot be deleted
	message, ready := cad.Spill(job.call, job.from, format)
	if f.config.Protocol == "cad" {
		var messages []cad.Message
		if ready {
			messages = append(messages, message)
		}
		if job.call.Reported != nil {
			messages = append(messages, reportedRecord(f.settings, job.call, job.from, format))
		}
		return calls.ForwardAcknowledged, cad.Deliver(ctx, f.address, messages...)
	}
	number, _ := job.call.CallbackNumber()
	heading := fmt.Sprintf("9-1-1 call from %s\n%s\nSent by %s, position %s",
		calls.FormatNumber(cmp.Or(number, job.call.Number)), job.call.StartedAt.Local().Format(time.DateTime), f.sender, job.from)
	if record := job.call.ALI; !job.call.Data.Locates() && record.HasTowerAddress() {
		heading += "\nTHE ADDRESS IS THE CELL TOWER'S"
	} else if record.VerifyLocation {
		heading += "\nVERIFY LOCATION"
	}
	if reported := job.call.Reported; reported != nil {
		heading += strings.TrimRight("\n"+cad.ReportedMark+":\n"+reported.InWords()+"\n"+reported.Coordinates(), "\n")
	}
	return calls.ForwardSent, cad.Print(ctx, f.address, heading, message)
}

func (f *forwarder) report(job forwarding, state calls.ForwardState, err error) {
	outcome := calls.Forward{To: f.config.Name, State: state}
	if err != nil {
		outcome.State, outcome.Fault = calls.ForwardFailed, err.Error()
	}
	f.board.Post(calls.ALIForwarded{About: calls.About{Call: job.call.ID, Position: job.from}, Forward: outcome})
}
