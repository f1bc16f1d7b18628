// Package media moves sound and real-time text: the mixer that decides who hears whom, RTP
// streams for trunks, and WebRTC headsets.
package media

import (
	"context"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/audio"
)

const (
	// longestStall is the most lost time that is made up. Older audio is no longer worth hearing.
	longestStall = 300 * time.Millisecond
	// catchUpPause lets the sockets, which stalled too, be read between overdue ticks.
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
}

// Mixer carries audio from sources to sinks, one frame every 20 ms. Each tick reads every source
// once and writes every sink once, however many routes and bridges name them.
type Mixer struct {
	mu       sync.Mutex // never held while audio moves
	changes  map[string][]Route
	lastTick time.Time

	patch patchPanel // the clock's alone
}

// NewMixer returns a mixer with no bridges. Nothing moves until Run.
func NewMixer() *Mixer {
	return &Mixer{}
}

// SetBridge replaces a bridge's routing from the next tick; nil removes the bridge.
// Sources and sinks are told apart by ==, so they should be pointers.
func (m *Mixer) SetBridge(name string, routes []Route) {
	routes = copyUsable(routes)
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.changes == nil {
		m.changes = map[string][]Route{}
	}
	m.changes[name] = routes
}

// LastTick is when a tick last finished, or zero before the first.
func (m *Mixer) LastTick() time.Time {
	m.mu.Lock()
	defer m.mu.Unlock()
	return m.lastTick
}

// Run is the audio clock. It returns when ctx ends.
func (m *Mixer) Run(ctx context.Context) {
	due := time.Now().Add(audio.FramePeriod)
	timer := time.NewTimer(audio.FramePeriod)
	defer timer.Stop()
	for {
		select {
		case <-ctx.Done():
			return
		case <-timer.C:
		}
		if late := time.Since(due); late > longestStall {
			due = due.Add(late.Truncate(audio.FramePeriod))
		} else if late > audio.FramePeriod/2 {
			time.Sleep(catchUpPause)
		}
		m.tick()
		due = due.Add(audio.FramePeriod)
		timer.Reset(time.Until(due))
	}
}

func (m *Mixer) tick() {
	m.mu.Lock()
	changes := m.changes
	m.changes = nil
	m.mu.Unlock()

	for name, routes := range changes {
		m.patch.set(name, routes)
	}
	m.patch.moveFrame()

	m.mu.Lock()
	m.lastTick = time.Now()
	m.mu.Unlock()
}
