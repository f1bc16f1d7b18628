// Package location finds where a caller is: from the ALI databases, earlier calls and the county's map.
package location

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/parts/port"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
)

// Locator asks the ALI databases about calls, and reports on their links.
type Locator struct {
	board     *switchboard.Switchboard
	db        *store.Store
	settings  *settings.Settings
	databases []*database
	routes    map[string][]*database // by trunk group, in the order they are tried
	earlier   earlierCalls

	mu      sync.Mutex
	down    map[string]bool     // by link
	asking  map[string]*inquiry // by call
	byHand  map[string]*HandRequest
	handled int
}

type database struct {
	*ali.Database
	config  config.ALI
	formats ali.Formats // one copy for all the requests, which are remembered for minutes
}

// inquiry is a request with the databases that have yet to fail it. The first has it now.
type inquiry struct {
	request ali.Request
	route   []*database
}

// Sources are the ALI databases, and what the trunks have to do with them.
type Sources struct {
	Databases []config.ALI
	Groups    []config.TrunkGroup
	AreaCodes map[int]string // by NPD
}

// NewLocator connects to nothing until it runs.
func NewLocator(board *switchboard.Switchboard, db *store.Store, chosen *settings.Settings, sources Sources) (*Locator, error) {
	l := &Locator{
		board: board, db: db, settings: chosen, routes: map[string][]*database{},
		down: map[string]bool{}, asking: map[string]*inquiry{}, byHand: map[string]*HandRequest{},
	}
	for _, cfg := range sources.Databases {
		if _, err := ali.FindFormats(cfg.FormatNames(), l.settings.ALI.Get().Format); err != nil {
			return nil, fmt.Errorf("ali %q: format: %w", cfg.Name, err)
		}
		l.databases = append(l.databases, l.newDatabase(cfg, sources.AreaCodes))
	}
	for _, group := range sources.Groups {
		for _, name := range group.ALI {
			l.routes[group.Name] = append(l.routes[group.Name], l.database(name))
		}
	}
	return l, nil
}

func (l *Locator) newDatabase(cfg config.ALI, areaCodes map[int]string) *database {
	d := &database{config: cfg}
	options := ali.Options{
		Name: cfg.Name, Digits: cfg.Digits, NPD: areaCodes, FirstLink: len(l.letters()),
		Heartbeat: config.Seconds(cfg.HeartbeatSeconds), FailuresToDown: cfg.FailuresToDown,
		Answered:    func(call string, record calls.ALI) { l.answered(d, call, record) },
		LinkChanged: l.linkChanged,
		Broadcast:   l.broadcast,
	}
	for _, link := range cfg.Links {
		address, _ := port.Parse(link)
		options.Links = append(options.Links, address)
	}
	d.Database = ali.New(options)
	return d
}

func (l *Locator) database(name string) *database {
	if index := slices.IndexFunc(l.databases, func(d *database) bool { return d.config.Name == name }); index >= 0 {
		return l.databases[index]
	}
	return nil
}

// route gives every database to a trunk group that names none.
func (l *Locator) route(group string) []*database {
	if route := l.routes[group]; route != nil {
		return route
	}
	return l.databases
}

// Run keeps the links up until ctx ends.
func (l *Locator) Run(ctx context.Context) {
	var running sync.WaitGroup
	defer running.Wait()
	for _, d := range l.databases {
		running.Go(func() { d.Run(ctx) })
	}
	l.earlier.warm(ctx, l.db)
}

// React asks about the calls that need it. It never blocks.
func (l *Locator) React(change switchboard.Change) {
	for _, entry := range change.Entries {
		if e, asked := entry.Event.(calls.ALIRequested); asked && len(l.databases) > 0 {
			call := change.After.Calls[e.Call]
			request := ali.Request{Call: string(call.ID), ANI: call.ANI, Trunk: call.Trunk, Repeat: e.Repeat, Automatic: e.Automatic}
			l.mu.Lock()
			l.ask(&inquiry{request, l.route(call.Group)})
			l.mu.Unlock()
		}
	}
	for _, call := range change.Calls() {
		l.earlier.note(call)
	}
}

func (l *Locator) ask(q *inquiry) {
	d := q.route[0]
	// A format that is in use cannot be deleted.
	saved := l.settings.ALI.Get()
	if formats, _ := ali.FindFormats(saved.InUse(d.config.Name, d.config.FormatNames()), saved.Format); !reflect.DeepEqual(formats, d.formats) {
		d.formats = formats
	}
	q.request.Formats = d.formats
	l.asking[q.request.Call] = q
	d.Ask(q.request)
}

// answered passes a failed request to the next database. "No record" is an answer, not a failure.
func (l *Locator) answered(from *database, id string, record calls.ALI) {
	l.mu.Lock()
	defer l.mu.Unlock()
	q := l.asking[id]
	switch awaited := q != nil && q.route[0] == from; {
	case awaited && record.Status == calls.ALIFailed && len(q.route) > 1:
		l.ask(&inquiry{q.request, q.route[1:]})
		return
	case awaited:
		delete(l.asking, id)
	case l.isOvertaken(from, id, record):
		return
	}
	if !l.answerByHand(id, record) {
		l.board.Post(calls.ALIAnswer{Call: calls.CallID(id), ALI: record})
	}
}

// isOvertaken reports a late answer that says less than another database has said, or soon will.
func (l *Locator) isOvertaken(from *database, id string, record calls.ALI) bool {
	call := l.board.Floor().Calls[calls.CallID(id)]
	if record.Status != calls.ALIFound {
		return l.asking[id] != nil
	}
	return call != nil && call.ALI.Status == calls.ALIFound && !slices.Contains(from.Links(), call.ALI.Link)
}

func (l *Locator) letters() (letters []string) {
	for _, d := range l.databases {
		letters = append(letters, d.Links()...)
	}
	return letters
}

func aliLink(letter string) string { return "ALI " + letter }

// Links names the ALI links as the floor knows them.
func (l *Locator) Links() (names []string) {
	for _, letter := range l.letters() {
		names = append(names, aliLink(letter))
	}
	return names
}

// ALIDatabase is a database as its admin sees it.
type ALIDatabase struct {
	config.ALI          // with the formats that are in use
	Lamps      []string // each link's name on the floor
	Groups     []string // the trunk groups that ask it first
}

// Databases lists the databases.
func (l *Locator) Databases() (list []ALIDatabase) {
	for _, d := range l.databases {
		shown := ALIDatabase{ALI: d.config}
		shown.Formats = l.settings.ALI.Get().InUse(d.config.Name, d.config.FormatNames())
		shown.Format = shown.Formats[0]
		for _, letter := range d.Links() {
			shown.Lamps = append(shown.Lamps, aliLink(letter))
		}
		for _, group := range l.groups() {
			if l.route(group)[0] == d {
				shown.Groups = append(shown.Groups, group)
			}
		}
		list = append(list, shown)
	}
	return list
}

// groups names the trunk groups whose calls ALI is asked about.
func (l *Locator) groups() (names []string) {
	rules := l.board.Floor().Rules()
	for _, group := range rules.Groups {
		if group.Kind == calls.Emergency && rules.AsksALI(group.Name) {
			names = append(names, group.Name)
		}
	}
	return names
}

func (l *Locator) linkChanged(letter string, up bool, reason string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	board, name := l.board, aliLink(letter)
	l.down[letter] = !up
	board.Post(calls.LinkChanged{Name: name, Up: up, Reason: reason})
	if up {
		board.Post(calls.AlarmCleared{Key: name})
	} else {
		board.Post(calls.AlarmRaised{Key: name, Severity: calls.Minor, Text: "ALI link " + letter + " is down"})
	}
	board.Post(l.outage())
	if up {
		board.Post(calls.RetryALI{})
	}
}

// outage is a major alarm while some trunk group has no link left to any of its databases.
func (l *Locator) outage() calls.Command {
	reachable := func(d *database) bool {
		return slices.ContainsFunc(d.Links(), func(letter string) bool { return !l.down[letter] })
	}
	all := l.groups()
	cut := slices.DeleteFunc(slices.Clone(all), func(group string) bool { return slices.ContainsFunc(l.route(group), reachable) })
	text := "ALI is unavailable: ask every caller for the address"
	switch {
	case len(cut) == 0:
		return calls.AlarmCleared{Key: "ALI"}
	case len(cut) < len(all):
		text = "ALI is unavailable on trunk group " + strings.Join(cut, ", ") + ": ask those callers for the address"
	}
	return calls.AlarmRaised{Key: "ALI", Severity: calls.Major, Text: text}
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
