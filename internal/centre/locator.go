package centre

import (
	"context"
	"fmt"
	"strings"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/port"
	"github.com/answerpoint/answerpoint/internal/switchboard"
)

// Locator asks the ALI database about calls, and reports on its links.
type Locator struct {
	board    *switchboard.Switchboard
	database *ali.Database   // nil if none is configured
	down     map[string]bool // by link; only the database's goroutine uses it
}

func newLocator(_ context.Context, c *Centre) (*Locator, error) {
	cfg, board := c.Config, c.Board
	l := &Locator{board: board, down: map[string]bool{}}
	if len(cfg.ALI) == 0 {
		return l, nil
	}
	database := cfg.ALI[0]
	format, err := ali.FormatNamed(database.Format)
	if err != nil {
		return nil, fmt.Errorf("ali %q: format: %w", database.Name, err)
	}
	options := ali.Options{
		Name: database.Name, Digits: database.Digits, NPD: cfg.AreaCodes(), Format: format,
		Heartbeat: config.Seconds(database.HeartbeatSeconds), FailuresToDown: database.FailuresToDown,
		Answered: func(call string, record calls.ALI) {
			board.Post(calls.ALIAnswer{Call: calls.CallID(call), ALI: record})
		},
		LinkChanged: l.linkChanged,
		Broadcast:   l.broadcast,
	}
	for _, link := range database.Links {
		address, _ := port.Parse(link)
		options.Links = append(options.Links, address)
	}
	l.database = ali.New(options)
	return l, nil
}

func (l *Locator) run(ctx context.Context) {
	if l.database != nil {
		l.database.Run(ctx)
	}
}

func (l *Locator) react(change switchboard.Change) {
	for _, entry := range change.Entries {
		if request, asked := entry.Event.(calls.ALIRequested); asked && l.database != nil {
			call := change.After.Calls[request.Call]
			l.database.Ask(ali.Request{Call: string(call.ID), ANI: call.ANI, Trunk: call.Trunk, Repeat: request.Repeat})
		}
	}
}

// ALILinks names the ALI links as the floor knows them.
func (c *Centre) ALILinks() []string {
	if c.Locator.database == nil {
		return nil
	}
	var names []string
	for _, link := range c.Locator.database.Links() {
		names = append(names, "ALI "+link)
	}
	return names
}

func (l *Locator) linkChanged(link string, up bool, reason string) {
	name := "ALI " + link
	l.down[link] = !up
	l.board.Post(calls.LinkChanged{Name: name, Up: up, Reason: reason})
	if up {
		l.board.Post(calls.AlarmCleared{Key: name})
		l.board.Post(calls.AlarmCleared{Key: "ALI"})
		l.board.Post(calls.RetryALI{})
		return
	}
	l.board.Post(calls.AlarmRaised{Key: name, Severity: calls.Minor, Text: "ALI link " + link + " is down"})
	for _, other := range l.database.Links() {
		if !l.down[other] {
			return
		}
	}
	l.board.Post(calls.AlarmRaised{Key: "ALI", Severity: calls.Major, Text: "ALI is unavailable: ask every caller for the address"})
}

func (l *Locator) broadcast(text string, goingDown bool) {
	text = strings.Join(strings.Fields(strings.Join(ali.Grid(text), " ")), " ")
	if goingDown {
		text = strings.TrimSpace("The host is going out of service. " + text)
	}
	if text != "" {
		l.board.Post(calls.BroadcastReceived{Text: text})
	}
}
