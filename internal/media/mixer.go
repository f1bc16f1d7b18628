// Package media moves sound and real-time text: the mixer that decides who hears whom, RTP
// streams for trunks, and WebRTC headsets.
package media

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/audio"
	"github.com/answerpoint/answerpoint/internal/media/priority"
)

const (
	// longestStall is the most lost time that is made up. Older audio is no longer worth hearing.
	longestStall = 300 * time.Millisecond
	// catchUpPause lets senders on this machine, which stalled too, catch up between overdue ticks.
	catchUpPause = 2 * time.Millisecond
	// tickBudget is how long into a tick waiting calls are served. The rest is left for answering them.
	tickBudget = 12 * time.Millisecond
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
}

// Mixer carries audio from sources to sinks, one frame every 20 ms. Each tick reads every source
// once and writes every sink once, however many routes and bridges name them.
type Mixer struct {
	// Gate, if set before Run, is called before each tick. No audio moves until it returns.
	Gate func()

	mu      sync.Mutex // never held while audio moves
	changes map[string]*bridge

	taps                     atomic.Pointer[[]*Tap]
	ticked, listened, shedAt moment

	patch patchPanel // the clock's alone
}

// NewMixer returns a mixer with no bridges. Nothing moves until Run.
func NewMixer() *Mixer {
	m := &Mixer{}
	m.taps.Store(new([]*Tap))
	return m
}

// SetBridge replaces a bridge's routing from the next tick; nil removes the bridge.
// Sources and sinks are told apart by ==, so they should be pointers.
func (m *Mixer) SetBridge(name string, routes []Route) { m.change(name, newBridge(routes, false)) }

// SetWaitingBridge is SetBridge for a call on which nobody converses. It is served after all the
// others, and if the machine cannot serve everyone, it is such calls that lose frames.
func (m *Mixer) SetWaitingBridge(name string, routes []Route) {
	m.change(name, newBridge(routes, true))
}

func (m *Mixer) change(name string, b *bridge) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.changes == nil {
		m.changes = map[string]*bridge{}
	}
	m.changes[name] = b
}

// LastTick is when a tick, with the listening at its taps, last finished. It is zero before the first.
func (m *Mixer) LastTick() time.Time {
	ticked, listened := m.ticked.get(), m.listened.get()
	if listened.Before(ticked) {
		return listened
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
	// Listening for tones takes an uneven time, so no packet waits for it.
	ticks := make(chan struct{}, 1)
	var listener sync.WaitGroup
	listener.Go(func() { m.listen(ticks) })
	defer listener.Wait()
	defer close(ticks)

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
		select {
		case ticks <- struct{}{}:
		default:
		}
	}
}

func (m *Mixer) tick() {
	deadline := time.Now().Add(tickBudget)
	m.mu.Lock()
	changes := m.changes
	m.changes = nil
	m.mu.Unlock()

	for name, b := range changes {
		m.patch.set(name, b)
	}
	if len(changes) > 0 {
		m.taps.Store(new(m.patch.taps()))
	}
	if !m.patch.moveFrame(deadline) {
		m.shedAt.mark()
	}
	m.ticked.mark()
}

func (m *Mixer) listen(ticks <-chan struct{}) {
	var frame audio.Frame
	for range ticks {
		for _, tap := range *m.taps.Load() {
			tap.drive(&frame)
		}
		m.listened.mark()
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
