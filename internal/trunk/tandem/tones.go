// Package tandem listens to a trunk during a hookflash transfer. A tandem
// reports on the transfer with tones alone (NENA-STA-027.3, 4.2.2).
package tandem

import (
	"math"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media/audio"
)

const (
	// Two frames are the least that tell 440 Hz from 480 Hz.
	windowSamples = 2 * audio.FrameSamples
	window        = 2 * audio.FramePeriod

	burstsToBeSure = 3
	ringBurst      = 800 * time.Millisecond
	// ringGap outlasts the four seconds between two rings.
	ringGap = 5500 * time.Millisecond
	// setUp is how long dialing may take before quiet is taken for an answer.
	setUp = 12 * time.Second
	// lateRefusal is how long a transfer that never rang may still turn out busy.
	lateRefusal = 30 * time.Second
)

type tone int

const (
	noTone tone = iota
	busyTone
	ringTone
)

// Watcher follows one transfer. It is an audio.Sink for the trunk's sound.
type Watcher struct {
	report  func(state calls.PartyState, reason string)
	timeout time.Duration

	samples []int16
	elapsed time.Duration
	state   calls.PartyState
	rang    bool

	tone      tone
	lasted    time.Duration
	lastRing  time.Duration
	lastBurst time.Duration // the length of the last burst of busy tone
	bursts    int
}

// NewWatcher reports each change in a transfer, and gives it up if it still rings after timeout.
func NewWatcher(timeout time.Duration, report func(state calls.PartyState, reason string)) *Watcher {
	return &Watcher{report: report, timeout: timeout, state: calls.PartyDialing}
}

// WriteFrame listens to the next 20 ms.
func (w *Watcher) WriteFrame(frame *audio.Frame) {
	if w.state == calls.PartyEnded || w.state == calls.PartyConnected && (w.rang || w.elapsed > lateRefusal) {
		return
	}
	if w.samples = append(w.samples, frame[:]...); len(w.samples) < windowSamples {
		return
	}
	heard := classify(w.samples)
	w.samples, w.elapsed = w.samples[:0], w.elapsed+window
	if heard != w.tone {
		w.endSpan()
		w.tone, w.lasted = heard, 0
	}
	w.lasted += window
	w.judge()
}

// endSpan counts bursts of busy tone that are as long as the gaps between them.
func (w *Watcher) endSpan() {
	alike := (w.lasted - w.lastBurst).Abs() <= 3*window
	switch {
	case w.tone != busyTone && !alike, w.lasted < 4*window, w.lasted > 16*window:
		w.bursts = 0
	case w.tone == busyTone:
		w.bursts, w.lastBurst = w.bursts+1, w.lasted
	}
}

func (w *Watcher) judge() {
	ringing := w.tone == ringTone && w.lasted >= ringBurst
	if ringing {
		w.rang, w.lastRing = true, w.elapsed
	}
	switch {
	case w.bursts >= burstsToBeSure && w.lastBurst < 9*window:
		w.enter(calls.PartyEnded, "refused by the network")
	case w.bursts >= burstsToBeSure:
		w.enter(calls.PartyEnded, "busy")
	case ringing && w.elapsed >= w.timeout:
		w.enter(calls.PartyEnded, "no answer")
	case ringing:
		w.enter(calls.PartyRinging, "")
	case w.rang && w.elapsed-w.lastRing > ringGap, !w.rang && w.elapsed > setUp:
		w.enter(calls.PartyConnected, "")
	}
}

func (w *Watcher) enter(state calls.PartyState, reason string) {
	if state != w.state {
		w.state = state
		w.report(state, reason)
	}
}

// classify tells busy tone (480 Hz, usually with 620) from ringing (440 with 480).
func classify(samples []int16) tone {
	var total float64
	for _, sample := range samples {
		total += float64(sample) * float64(sample)
	}
	if floor := audio.Amplitude(-45); total < floor*floor*windowSamples/2 {
		return noTone
	}
	low, middle, high := power(samples, 440)/total, power(samples, 480)/total, power(samples, 620)/total
	switch {
	case low > 0.15 && middle > 0.15 && low+middle > 0.55:
		return ringTone
	case middle > 0.2 && middle+high > 0.6:
		return busyTone
	}
	return noTone
}

// power is the energy at one frequency, by Goertzel's method.
func power(samples []int16, hertz float64) float64 {
	coefficient := 2 * math.Cos(2*math.Pi*hertz/audio.Rate)
	var last, earlier float64
	for _, sample := range samples {
		last, earlier = float64(sample)+coefficient*last-earlier, last
	}
	return (last*last + earlier*earlier - coefficient*last*earlier) * 2 / float64(len(samples))
}
