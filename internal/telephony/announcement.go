package telephony

import (
	"bytes"
	"context"
	_ "embed"
	"log/slog"
	"sync/atomic"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
	"github.com/answerpoint/answerpoint/internal/settings"
)

// ringFrames is the ringing between two announcements: two whole rings.
const ringFrames = 12 * audio.Rate / audio.FrameSamples

//go:embed announcement.wav
var defaultAnnouncement []byte

// AnnouncementWAV is the announcement that waiting callers hear.
func (s *System) AnnouncementWAV() []byte { return s.announcer.wav() }

// announcer keeps the queue announcement decoded and ready.
type announcer struct {
	settings *settings.Settings
	speech   atomic.Pointer[[]int16]
}

func newAnnouncer(s *settings.Settings) *announcer {
	a := &announcer{settings: s}
	a.speech.Store(new([]int16))
	return a
}

func (a *announcer) wav() []byte {
	if uploaded := a.settings.Announcement.Get(); len(uploaded) > 0 {
		return uploaded
	}
	return defaultAnnouncement
}

func (a *announcer) keepFresh(ctx context.Context) {
	for {
		stale := a.settings.Stale()
		if speech, err := wav.Read(bytes.NewReader(a.wav())); err != nil {
			slog.Error("cannot read the queue announcement", "error", err)
		} else {
			a.speech.Store(&speech)
		}
		select {
		case <-ctx.Done():
			return
		case <-stale:
		}
	}
}

// start plays the speech, has the TTY message sent, rings a while and begins again.
func (a *announcer) start(sendMessage func(), sending func() bool) audio.Source {
	return &announcement{announcer: a, sendMessage: sendMessage, sending: sending, speaking: audio.Play(*a.speech.Load())}
}

type announcement struct {
	*announcer
	sendMessage func()
	sending     func() bool

	speaking audio.Source
	ringback audio.Source
	rung     int
}

func (a *announcement) ReadFrame(frame *audio.Frame) bool {
	if a.speaking != nil {
		if a.speaking.ReadFrame(frame) {
			return true
		}
		a.speaking, a.ringback, a.rung = nil, audio.Ringback(), 0
		a.sendMessage()
	}
	if a.rung == 0 && a.sending() {
		return false
	}
	if a.rung++; a.rung == ringFrames {
		a.speaking = audio.Play(*a.speech.Load())
	}
	return a.ringback.ReadFrame(frame)
}
