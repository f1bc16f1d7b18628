// Package media moves sound and real-time text: the mixer that decides who hears whom, RTP
// streams for trunks, and WebRTC headsets.
package media

import (
	"context"
	"maps"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/priority"
)

const (
	// longestStall is the most lost time that is made up. Older audio is no longer worth hearing.
	longestStall = 300 * time.Millisecond
	// catchUpPause lets senders on this machine, which stalled too, catch up between overdue ticks.
	catchUpPause = 2 * time.Millisecond
)

// Route says what one listener hears. With no feeds it hears silence.
type Route struct {
	To   audio.Sink
	From []Feed
}

// Feed is a source turned down by CutDB decibels; 0 leaves it as it is.
type Feed struct {
	Source audio.Source
	CutDB  float64
	// Mended covers the gaps of a source that is a Mender. It is for ears: the sound is made up.
	Mended bool
}

// Mixer carries audio from sources to sinks, one frame every 20 ms. Each tick reads every source
// once and writes every sink once, however many routes and bridges name them.
type Mixer struct {
	// Gate, if set before Run, is called before each tick. No audio moves until it returns.
	Gate func()

	mu      sync.Mutex // never held while audio moves
	changes map[string]*bridge

	ticked, followed, shedAt moment

	// The clock's alone.
	patch  patchPanel
	leases map[string]*lease  // of the waiting bridges
	untold map[string]*bridge // changes that the background mixer has yet to be given

	ticks      chan map[string]*bridge // to the background mixer, each with its changes
	background backgroundMixer
}

// NewMixer returns a mixer with no bridges. Nothing moves until Run.
func NewMixer() *Mixer {
	return &Mixer{
		leases: map[string]*lease{}, ticks: make(chan map[string]*bridge, backgroundLag),
		background: backgroundMixer{attendedTaps: map[string][]*Tap{}},
	}
}

// SetBridge replaces a bridge's routing from the next tick; nil removes the bridge.
// Sources and sinks are told apart by ==, so they should be pointers.
func (m *Mixer) SetBridge(name string, routes []Route) { m.change(name, newBridge(routes)) }

// SetWaitingBridge is SetBridge for a call on which nobody converses, and which shares no source or sink with
// another. If the machine cannot serve everyone, it is such calls that lose frames.
func (m *Mixer) SetWaitingBridge(name string, routes []Route) {
	b := newBridge(routes)
	if !b.empty() {
		b.lease = &lease{}
	}
	m.change(name, b)
}

func (m *Mixer) change(name string, b *bridge) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.queue(name, b)
}

func (m *Mixer) queue(name string, b *bridge) {
	if m.changes == nil {
		m.changes = map[string]*bridge{}
	}
	m.changes[name] = b
}

// LastTick is when a tick, with the background mixer's part of it, last finished. It is zero before the first.
func (m *Mixer) LastTick() time.Time {
	ticked, followed := m.ticked.get(), m.followed.get()
	if followed.Before(ticked) {
		return followed
	}
	return ticked
}

// LastShed is when a waiting call last lost a frame for lack of time, or zero.
func (m *Mixer) LastShed() time.Time { return m.shedAt.get() }

// Run is the audio clock. It returns when ctx ends.
func (m *Mixer) Run(ctx context.Context) {
	defer priority.Raise()()
	m.run(ctx, priority.Sleep)
}

func (m *Mixer) run(ctx context.Context, sleep func(time.Duration)) {
	var follower sync.WaitGroup
	stopped := make(chan struct{})
	follower.Go(func() { m.follow(stopped) })
	defer follower.Wait()
	defer close(stopped)

	for due := time.Now().Add(audio.FramePeriod); ; due = due.Add(audio.FramePeriod) {
		sleep(time.Until(due))
		if late := time.Since(due); late > longestStall {
			due = due.Add(late.Truncate(audio.FramePeriod))
		} else if late > audio.FramePeriod/2 {
			sleep(catchUpPause)
		}
		if m.Gate != nil {
			m.Gate()
		}
		if ctx.Err() != nil {
			return
		}
		m.tick()
	}
}

func (m *Mixer) tick() {
	m.applyChanges()
	m.patch.moveFrame()
	select {
	case m.ticks <- m.untold:
		m.untold = nil
	default:
		m.shedAt.mark()
	}
	m.ticked.mark()
}

func (m *Mixer) applyChanges() {
	if !m.mu.TryLock() { // whoever has it may have lost their core
		return
	}
	changes := m.changes
	m.changes = nil
	for name, b := range changes {
		if !m.passLease(name, b) {
			delete(changes, name)
			m.queue(name, b)
		}
	}
	m.mu.Unlock()

	for name, b := range changes {
		if b.lease == nil {
			m.patch.set(name, b)
		} else {
			m.patch.remove(name)
		}
	}
	if m.untold == nil {
		m.untold = changes
	} else {
		maps.Copy(m.untold, changes)
	}
}

// passLease keeps one lease for as long as a call waits, and reports whether the bridge may take over now.
func (m *Mixer) passLease(name string, b *bridge) bool {
	switch held := m.leases[name]; {
	case held == nil && b.lease != nil:
		m.leases[name] = b.lease
	case held == nil:
	case b.lease != nil:
		b.lease = held
	case held.end():
		delete(m.leases, name)
	default:
		return false
	}
	return true
}

func (m *Mixer) follow(stopped <-chan struct{}) {
	for {
		select {
		case changes := <-m.ticks:
			m.background.follow(changes)
			m.followed.mark()
		case <-stopped:
			return
		}
	}
}

// moment is a time that one goroutine marks and any may read.
type moment struct {
	mu sync.Mutex
	at time.Time
}

func (m *moment) mark() { m.set(time.Now()) }

func (m *moment) set(at time.Time) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.at = at
}

func (m *moment) get() time.Time {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.at
}
