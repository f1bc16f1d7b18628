// Package center joins the call rules to the equipment: it turns what trunks,
// ALI links and modems report into commands, and events into their actions.
package center

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/netip"
	"path/filepath"
	"sync"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

const (
	patrolPeriod = 250 * time.Millisecond
	// stallLimit is how long the call loop or the audio clock may stand still in a healthy server.
	stallLimit = 2 * time.Second
)

// Center is a running 9-1-1 center, without its web pages.
type Center struct {
	Config   config.Config // as it was at the start; see InForce
	Store    *store.Store
	Sessions *auth.Sessions
	Settings *settings.Settings
	Board    *switchboard.Switchboard
	Services
	// Stranded means that it began apart, and had to leave live calls alone.
	Stranded bool

	mixer     *media.Mixer
	headsets  *media.Headsets
	trunks    *trunk.Server
	announcer *announcer
	inForce   atomic.Pointer[config.Config]
	faultAt   atomic.Pointer[time.Time]
	setAside  string      // the damaged database that was found at the start, if any
	cluster   *Membership // nil for a server that runs alone

	// mu guards the maps below and what they hold. It is never held while waiting on the call loop.
	mu        sync.Mutex
	bridges   map[calls.CallID]*bridge
	legs      map[string]legUse
	earpieces map[calls.Position]*earpiece
	overload  overload
	inherited []*bridge // the calls that were ringing on another server

	stop    context.CancelFunc
	workers sync.WaitGroup
	closers []func() error
}

// Start opens the data folder and the sockets. Calls can be taken when it returns.
func Start(ctx context.Context, cfg config.Config) (*Center, error) { return start(ctx, cfg, nil) }

func start(ctx context.Context, cfg config.Config, member *Membership) (*Center, error) {
	if err := checkUsable(cfg); err != nil {
		return nil, err
	}
	c := &Center{
		Config: cfg, cluster: member, mixer: media.NewMixer(),
		bridges: map[calls.CallID]*bridge{}, legs: map[string]legUse{}, earpieces: map[calls.Position]*earpiece{},
	}
	c.inForce.Store(&cfg)
	ctx, c.stop = context.WithCancel(context.WithoutCancel(ctx))
	if err := c.open(ctx); err != nil {
		return nil, errors.Join(err, c.Close())
	}
	return c, nil
}

func (c *Center) open(ctx context.Context) (err error) {
	if err := c.openOrReplaceRecords(ctx); err != nil {
		return err
	}
	if err := c.openServices(ctx); err != nil {
		return err
	}
	address := netip.MustParseAddr(c.Config.Media.Address)
	if c.headsets, err = media.NewHeadsets(address, c.Config.Media.WebRTCPort); err != nil {
		return fmt.Errorf("media.webrtc_port: %w", err)
	}
	c.closers = append(c.closers, func() error { c.headsets.Close(); return nil })

	if c.cluster != nil {
		c.cluster.Vacate()
		c.raiseFence(ctx)
	}
	// Nothing is written until the ports are ours, which a second server on the same data would not get.
	if err := c.listenForCalls(address); err != nil {
		return err
	}
	if c.cluster == nil {
		if err := c.Store.StandAlone(ctx); err != nil {
			return err
		}
		c.workers.Go(func() { c.keepRunning(ctx, c.Store.KeepFlushed) })
	}
	c.Stranded = c.cluster != nil && c.cluster.Apart && len(c.Board.Floor().Select((*calls.Call).Live)) > 0
	c.takeUp(c.Board.Floor(), c.cluster == nil || !c.cluster.Apart, func(lost []calls.PartyLost) calls.Command { return calls.Restart{Lost: lost} })
	c.workers.Go(func() { c.Board.Run(ctx, c.react) })
	for _, work := range []func(context.Context){c.mixer.Run, c.patrol, c.Sessions.KeepSaved, c.Settings.KeepFresh, c.announcer.keepFresh, c.auditCommands} {
		c.workers.Go(func() { c.keepRunning(ctx, work) })
	}
	for _, job := range c.jobs {
		c.workers.Go(func() { c.keepRunning(ctx, job) })
	}
	c.trunks.Serve()
	if c.setAside != "" {
		text := "The database was damaged. Earlier records are set aside in " + filepath.Base(c.setAside)
		c.Board.Post(calls.AlarmRaised{Key: "database", Severity: calls.Major, Text: text})
	}
	return c.Board.Do(calls.Tick{})
}

// openOrReplaceRecords starts on a new database rather than not at all.
func (c *Center) openOrReplaceRecords(ctx context.Context) error {
	damage := c.openRecords(ctx)
	if !store.Damaged(damage) || c.cluster != nil {
		return damage
	}
	if c.Store != nil {
		_ = c.Store.Close() // it is known to be damaged
		c.Store = nil
	}
	var err error
	if c.setAside, err = store.Replace(ctx, c.Config.DataDir); err != nil {
		return errors.Join(damage, err)
	}
	slog.Error("the database is damaged, so a new one has been started", "error", damage, "set_aside", c.setAside)
	return c.openRecords(ctx)
}

func (c *Center) openRecords(ctx context.Context) (err error) {
	var journal switchboard.Journal
	if c.cluster != nil {
		c.Store, journal = c.cluster.Replica.Store, c.cluster.journal
	} else {
		if c.Store, err = store.Open(ctx, c.Config.DataDir); err != nil {
			return err
		}
		journal = c.Store.Append
	}
	return c.Store.Diagnose(ctx, c.readRecords(ctx, journal))
}

func (c *Center) readRecords(ctx context.Context, journal switchboard.Journal) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the journal does not fit its checkpoint: %v", fault)
		}
	}()
	if c.Sessions, err = auth.LoadSessions(ctx, c.Store); err != nil {
		return err
	}
	if c.Settings, err = settings.Load(ctx, c.Store); err != nil {
		return err
	}
	c.announcer = newAnnouncer(c.Settings)
	floor, last, err := c.Store.Replay(ctx, c.Config.Rules())
	if err != nil {
		return err
	}
	checkpointed, err := c.Store.CheckpointSeq(ctx)
	c.Board = switchboard.New(floor, last, checkpointed, journal)
	c.Board.WatchFlushes(c.Store.FlushFault)
	if err == nil && c.cluster != nil {
		c.resume(last)
	}
	return err
}

// Close stops the center. It hangs up on nobody.
func (c *Center) Close() error {
	var problems []error
	if c.trunks != nil {
		// The trunks fall silent first, so that the next process hears whatever this one cannot journal.
		problems = append(problems, c.trunks.Close())
		_ = c.Board.Do(calls.Tick{}) // it only lets the queue drain
	}
	c.stop()
	c.workers.Wait()
	for _, closer := range c.closers {
		problems = append(problems, closer())
	}
	if c.Store != nil && c.cluster == nil {
		problems = append(problems, c.Store.Close())
	}
	return errors.Join(problems...)
}

// Health says why calls cannot be taken, or nil. It judges by progress, not by being alive.
func (c *Center) Health() error {
	switch {
	case time.Since(c.Board.LastTurn()) > stallLimit:
		return errors.New("the call loop has stalled")
	case time.Since(c.mixer.LastTick()) > stallLimit:
		return errors.New("the audio clock has stalled")
	}
	return nil
}

// react carries out a change on the equipment. It runs on the call loop.
func (c *Center) react(change switchboard.Change) {
	if c.cluster != nil && !c.cluster.Entitled() {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	touched := change.Calls()
	for _, entry := range change.Entries {
		if _, started := entry.Event.(calls.Started); started {
			touched = change.After.Select(func(*calls.Call) bool { return true })
		}
		c.guard("acting on an event", func() {
			if call := change.After.Calls[entry.Event.Subject().Call]; call != nil {
				c.reactToCall(call, entry.Event)
			}
			c.reactAtPosition(change.After, entry.Event)
		})
	}
	for _, call := range touched {
		c.guard("routing a call", func() { c.route(change.After, call) })
	}
	for _, follow := range c.followers {
		c.guard("telling a service", func() { follow(change) })
	}
}

func (c *Center) reactToCall(call *calls.Call, event calls.Event) {
	if _, dialed := event.(calls.Dialed); dialed {
		c.bridges[call.ID] = c.newBridge(call.ID)
	}
	if bridge := c.bridges[call.ID]; bridge != nil {
		c.reactOnLines(bridge, call, event)
		bridge.reactToText(call, event)
	}
}

// patrol looks after what no event announces.
func (c *Center) patrol(ctx context.Context) {
	ticker := time.NewTicker(patrolPeriod)
	defer ticker.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case now := <-ticker.C:
			c.inspect(now)
		}
	}
}

func (c *Center) inspect(now time.Time) {
	c.mu.Lock()
	defer c.mu.Unlock()
	floor := c.Board.Floor()
	for id, bridge := range c.bridges {
		if call := floor.Calls[id]; call != nil {
			c.guard("checking a line", func() { bridge.checkLine(call, now) })
		}
	}
	for position := range floor.Rules().Phones {
		c.tendPhone(floor, position)
	}
	c.clearOldFault(now)
	c.reportOverload(floor, now)
}
