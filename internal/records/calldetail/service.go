package calldetail

import (
	"context"
	"path/filepath"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/parts/port"
	"github.com/answerpoint/answerpoint/internal/store"
)

// Service writes call detail to the daily files, the printers and the live ports.
type Service struct {
	live []*Live
	jobs []func(context.Context)
}

// New opens nothing until it runs.
func New(board *switchboard.Switchboard, db *store.Store, dataDir string, records config.Records) (*Service, error) {
	daily := Daily{Store: db, Folder: filepath.Join(dataDir, "call-detail"), Zone: time.Local, Trouble: board.MinorAlarm("call detail")}
	s := &Service{jobs: []func(context.Context){daily.Run}}
	for _, printer := range records.Printers {
		link, err := port.Parse(printer.Link)
		if err != nil {
			return nil, err
		}
		s.jobs = append(s.jobs, Printer{
			Store: db, Name: printer.Name, Link: link, Zone: time.Local,
			Start: board.Snapshot().Last.Seq, Trouble: board.MinorAlarm("printer " + printer.Name),
		}.Run)
	}
	for _, address := range records.LivePorts {
		link, err := port.Parse(address)
		if err != nil {
			return nil, err
		}
		live := NewLive(link, board.MinorAlarm("live port "+address))
		s.live, s.jobs = append(s.live, live), append(s.jobs, live.Run)
	}
	return s, nil
}

// Run writes until ctx ends.
func (s *Service) Run(ctx context.Context) {
	var jobs sync.WaitGroup
	for _, job := range s.jobs {
		jobs.Go(func() { job(ctx) })
	}
	jobs.Wait()
}

// React tells the live ports of each event. It never blocks.
func (s *Service) React(change switchboard.Change) {
	for _, live := range s.live {
		for _, entry := range change.Entries {
			for _, line := range EventLines(entry, change.Before, change.After, time.Local) {
				live.Tell(line)
			}
		}
	}
}
