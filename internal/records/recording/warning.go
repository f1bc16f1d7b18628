package recording

import (
	"slices"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// The tone of NENA-STA-027.3, 3.4.1.2, with its times in frames.
const (
	warningHertz  = 1400
	warningDBm0   = -20
	warningFrames = 10
	warningPeriod = 750
	// warningDelay leaves time for a TTY, or a silent line that may be one, to be noticed first.
	warningDelay = 350
)

// Warning is the tone that tells the people on one call that it is recorded. The zero value is ready.
type Warning struct {
	frame int
	tone  audio.Source
}

// ReadFrame sounds 200 ms in every 15 s.
func (w *Warning) ReadFrame(frame *audio.Frame) bool {
	at := w.frame - warningDelay
	w.frame++
	if at < 0 || at%warningPeriod >= warningFrames {
		return false
	}
	if w.tone == nil {
		w.tone = audio.Tone(warningHertz, warningDBm0)
	}
	return w.tone.ReadFrame(frame)
}

// Routes plays the tone to the outside parties and the tape, unless it could do harm now.
func (w *Warning) Routes(call *calls.Call, tape *Tape, source func(calls.Member) audio.Source) []media.Route {
	if !mayWarn(call) {
		return nil
	}
	tone := []media.Feed{{Source: w}}
	routes := []media.Route{{To: tape.Others, From: tone}}
	for index, party := range call.Parties {
		if line, listens := source(calls.Member{Kind: calls.OutsideParty, N: index}).(audio.Sink); listens && party.State == calls.PartyConnected {
			routes = append(routes, media.Route{To: line, From: tone})
		}
	}
	return routes
}

// mayWarn keeps the tone, which is Baudot's mark, from any call that is or may be a TTY's, and from a tandem's dialing.
func mayWarn(call *calls.Call) bool {
	text := call.TTY
	mayBeTTY := text.Detected != "" || text.ModeInUse() != calls.VoiceMode || text.Waiting != "" || len(text.Lines) > 0 || call.Quiet
	dialing := slices.ContainsFunc(call.Parties, func(p calls.Party) bool { return p.State == calls.PartyDialing })
	return (call.State == calls.Talking || call.State == calls.Transferred) && !mayBeTTY && !dialing
}
