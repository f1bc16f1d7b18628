package center

import (
	"context"
	"path/filepath"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/parts/port"
	"github.com/answerpoint/answerpoint/internal/records/calldetail"
	"github.com/answerpoint/answerpoint/internal/records/reports"
)

// Clerk writes call detail and reports.
type Clerk struct {
	Reports  *reports.Maker
	Schedule reports.Schedule

	live []*calldetail.Live
	jobs []func(context.Context)
}

func newClerk(_ context.Context, c *Center) (*Clerk, error) {
	records := c.Config.Records
	calendar := reports.Calendar{Zone: time.Local}
	for _, shift := range records.WorkedShifts() {
		calendar.Shifts = append(calendar.Shifts, reports.Shift{Name: shift.Name, Minute: shift.Minute()})
	}
	k := &Clerk{Reports: reports.NewMaker(c.Store, c.Config.Name, calendar, c.Config.Rules().Groups)}
	k.Schedule = reports.Schedule{
		Maker: k.Reports, Folder: filepath.Join(c.Config.DataDir, "reports"), Periods: records.Schedule, Formats: records.Formats,
		Floor: c.Board.Floor, Trouble: c.clerkAlarm("reports"),
	}
	daily := calldetail.Daily{Store: c.Store, Folder: filepath.Join(c.Config.DataDir, "call-detail"), Zone: time.Local, Trouble: c.clerkAlarm("call detail")}
	k.jobs = []func(context.Context){daily.Run, k.Schedule.Run, k.Reports.KeepPacked}
	for _, printer := range records.Printers {
		link, err := port.Parse(printer.Link)
		if err != nil {
			return nil, err
		}
		k.jobs = append(k.jobs, calldetail.Printer{
			Store: c.Store, Name: printer.Name, Link: link, Zone: time.Local,
			Start: c.Board.Snapshot().Last.Seq, Trouble: c.clerkAlarm("printer " + printer.Name),
		}.Run)
	}
	for _, address := range records.LivePorts {
		link, err := port.Parse(address)
		if err != nil {
			return nil, err
		}
		live := calldetail.NewLive(link, c.clerkAlarm("live port "+address))
		k.live, k.jobs = append(k.live, live), append(k.jobs, live.Run)
	}
	return k, nil
}

// clerkAlarm is minor, since the calls themselves are still being taken and stored.
func (c *Center) clerkAlarm(key string) func(problem string) {
	return func(problem string) {
		if problem == "" {
			c.Board.Post(calls.AlarmCleared{Key: key})
		} else {
			c.Board.Post(calls.AlarmRaised{Key: key, Severity: calls.Minor, Text: problem})
		}
	}
}

func (k *Clerk) run(ctx context.Context) {
	var jobs sync.WaitGroup
	for _, job := range k.jobs {
		jobs.Go(func() { job(ctx) })
	}
	jobs.Wait()
}

func (k *Clerk) react(change switchboard.Change) {
	for _, live := range k.live {
		for _, entry := range change.Entries {
			for _, line := range calldetail.EventLines(entry, change.Before, change.After, time.Local) {
				live.Tell(line)
			}
		}
	}
}
