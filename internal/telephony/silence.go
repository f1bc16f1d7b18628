package telephony

import (
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media/audio"
)

const (
	missingAfter = 3 * time.Second
	quietAfter   = 5 * time.Second
	// A caller has spoken once this many frames were louder than about -40 dBm0.
	spokenFrames = 15
	spokenPower  = 160 * 160
)

// levelMeter counts the frames in which a caller made a sound.
type levelMeter struct{ loudFrames atomic.Int32 }

func (m *levelMeter) WriteFrame(frame *audio.Frame) {
	if m.spoken() {
		return
	}
	var energy int64
	for _, sample := range frame {
		energy += int64(sample) * int64(sample)
	}
	if energy > spokenPower*audio.FrameSamples {
		m.loudFrames.Add(1)
	}
}

func (m *levelMeter) spoken() bool { return m.loudFrames.Load() >= spokenFrames }

// checkLine does for a call's lines what no event prompts.
func (b *bridge) checkLine(call *calls.Call, now time.Time) {
	b.checkSilence(call, now)
	b.measureLines(call, now)
	b.sendText(call, now)
}

// checkSilence flags an answered call that sends no packets that we can play, or only silence. Either way it is kept.
func (b *bridge) checkSilence(call *calls.Call, now time.Time) {
	leg := b.legs[calls.Caller]
	if leg == nil || !call.Live() || call.AnsweredAt.IsZero() || now.Sub(b.builtAt) < missingAfter {
		return
	}
	onLine, answeredFor := call.Parties[calls.Caller].State == calls.PartyConnected, now.Sub(call.AnsweredAt)
	missing := onLine && answeredFor > missingAfter && now.Sub(leg.Audio().LastSound()) > missingAfter
	quiet := onLine && call.Kind != calls.Outgoing && answeredFor > quietAfter && !b.level.spoken() && call.TTY.Detected == ""
	if missing != call.NoCallerAudio || quiet != call.Quiet {
		b.board.Post(calls.LineAudio{Call: call.ID, Missing: missing, Quiet: quiet})
	}
}
