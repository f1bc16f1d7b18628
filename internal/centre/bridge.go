package centre

import (
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/audio"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/switchboard"
	"github.com/answerpoint/answerpoint/internal/tandem"
	"github.com/answerpoint/answerpoint/internal/trunk"
	"github.com/answerpoint/answerpoint/internal/tty"
)

// bridge is the equipment on one live call.
type bridge struct {
	id    calls.CallID
	board *switchboard.Switchboard

	legs     map[int]*trunk.Leg // by party
	answered bool
	builtAt  time.Time

	modem *tty.Modem
	tap   *media.Tap // the caller's audio for the modem
	// queueMessage is set while the modem's last text was the announcement's, which is no part of a conversation.
	queueMessage atomic.Bool
	level        levelMeter
	tandem       *tandem.Watcher
	// sounds are kept while they play, so that rerouting does not restart them.
	sounds map[calls.Member]audio.Source
}

func (c *Centre) newBridge(id calls.CallID) *bridge {
	b := &bridge{id: id, board: c.Board, builtAt: time.Now(), legs: map[int]*trunk.Leg{}}
	b.modem = tty.NewModem(b.modemListener())
	return b
}

// route tells the mixer who hears whom on a call.
func (c *Centre) route(floor *calls.Floor, call *calls.Call) {
	b := c.bridges[call.ID]
	if b == nil {
		return
	}
	if !call.Live() {
		delete(c.bridges, call.ID)
		c.mixer.SetBridge(string(call.ID), nil)
		return
	}
	var routes []media.Route
	connect := func(to audio.Sink, feeds ...media.Feed) {
		index := slices.IndexFunc(routes, func(r media.Route) bool { return r.To == to })
		if index < 0 {
			index, routes = len(routes), append(routes, media.Route{To: to})
		}
		routes[index].From = append(routes[index].From, feeds...)
	}
	// Every line gets packets even in silence, or gateways and firewalls give up on it.
	for index, leg := range b.legs {
		if call.Parties[index].Live() {
			connect(leg.Audio())
		}
	}
	playing := map[calls.Member]audio.Source{}
	paths := floor.Paths(call)
	for _, path := range paths {
		from, to := c.source(b, path.From, playing), c.member(b, path.To)
		switch {
		case from == nil || to == nil:
		case path.To.Kind == calls.Modem:
			if b.tap == nil {
				b.tap = b.legs[path.From.N].Audio().Tap(b.modem)
			}
			connect(b.tap)
		default:
			connect(to, media.Feed{Source: from, CutDB: path.CutDB})
		}
	}
	if leg := b.legs[calls.Caller]; leg != nil && call.Parties[calls.Caller].State == calls.PartyConnected {
		if !call.AnsweredAt.IsZero() {
			connect(&b.level, media.Feed{Source: leg.Audio()})
		}
		if b.tandem != nil {
			connect(b.tandem, media.Feed{Source: leg.Audio()})
		}
	}
	c.guard("attaching the recorder", func() {
		routes = append(routes, c.Recorder.routes(call, paths, func(m calls.Member) audio.Source { return c.source(b, m, playing) })...)
	})
	if announcement := (calls.Member{Kind: calls.Announcement}); b.sounds[announcement] != nil && playing[announcement] == nil {
		b.modem.Abort()
	}
	b.sounds = playing
	if len(call.Seats) == 0 && (call.State == calls.Ringing || call.State == calls.Held) {
		c.mixer.SetWaitingBridge(string(call.ID), routes)
	} else {
		c.mixer.SetBridge(string(call.ID), routes)
	}
}

// duplex is a member that both speaks and listens.
type duplex interface {
	audio.Source
	audio.Sink
}

func (c *Centre) member(b *bridge, member calls.Member) duplex {
	switch {
	case member.Kind == calls.Modem:
		return b.modem
	case member.Kind == calls.AtPosition:
		return c.earpiece(calls.Position(member.N))
	case member.Kind == calls.OutsideParty && b.legs[member.N] != nil:
		return b.legs[member.N].Audio()
	}
	return nil
}

func (c *Centre) source(b *bridge, member calls.Member, playing map[calls.Member]audio.Source) audio.Source {
	if speaker := c.member(b, member); speaker != nil {
		return speaker
	}
	if playing[member] == nil {
		playing[member] = b.sounds[member]
	}
	if playing[member] == nil {
		playing[member] = c.newSound(b, member)
	}
	return playing[member]
}

func (c *Centre) newSound(b *bridge, member calls.Member) audio.Source {
	switch {
	case member.Kind == calls.Ringback:
		return audio.Ringback()
	case member.Kind == calls.HoldTone:
		return audio.Loop(holdTone())
	case member.Kind == calls.Announcement:
		return c.announcer.start(b.sendQueueMessage, func() bool { return b.modem.Pending() != "" })
	case member.Kind == calls.Progress && b.legs[member.N] != nil:
		return &progress{line: b.legs[member.N].Audio(), ringback: audio.Ringback()}
	}
	return nil
}

// holdTone tells a caller that the line is still open. It stays clear of the TTY tones.
var holdTone = sync.OnceValue(func() []int16 {
	beep, gap := audio.Chord(audio.Rate/8, -28, 540), make([]int16, audio.Rate/8)
	return slices.Concat(make([]int16, 3*audio.Rate), beep, gap, beep, make([]int16, 2*audio.Rate))
})

// progress is what the far network plays before it answers, or our own ringback if it plays nothing.
type progress struct {
	line     *media.Stream
	ringback audio.Source
}

func (p *progress) ReadFrame(frame *audio.Frame) bool {
	if time.Since(p.line.LastHeard()) < time.Second {
		return p.line.ReadFrame(frame)
	}
	return p.ringback.ReadFrame(frame)
}
