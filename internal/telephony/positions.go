package telephony

import (
	"crypto/rand"
	"log/slog"
	"math"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

const (
	phoneRingTime    = time.Minute
	phoneRedialPause = time.Second
)

// earpiece is a position's place on the bridges. It leads to the browser's
// headset, or else the desk phone, so that neither coming or going reroutes a call.
type earpiece struct {
	position calls.Position
	path     atomic.Pointer[duplex]

	headset     *media.Headset
	headsetUp   bool
	headsetTurn int // tells news of the present headset from news of an earlier one
	phone       *trunk.Leg
	phoneUp     bool
	redialAt    time.Time
}

func (e *earpiece) ReadFrame(frame *audio.Frame) bool {
	path := e.path.Load()
	return path != nil && (*path).ReadFrame(frame)
}

func (e *earpiece) WriteFrame(frame *audio.Frame) {
	if path := e.path.Load(); path != nil {
		(*path).WriteFrame(frame)
	}
}

func (s *System) earpiece(position calls.Position) *earpiece {
	if s.earpieces[position] == nil {
		s.earpieces[position] = &earpiece{position: position}
	}
	return s.earpieces[position]
}

// choosePath points an earpiece at whichever path is up, and tells the floor.
func (s *System) choosePath(e *earpiece) {
	switch {
	case e.headsetUp:
		e.path.Store(new(duplex(e.headset)))
	case e.phoneUp:
		e.path.Store(new(duplex(e.phone.Audio())))
	default:
		e.path.Store(nil)
	}
	s.playAt(e)
	s.board.Post(calls.AudioPaths{Position: e.position, Headset: e.headsetUp, Phone: e.phoneUp})
}

// playAt plays sounds to a position alone. With none it keeps the path warm with silence.
func (s *System) playAt(e *earpiece, sounds ...media.Feed) {
	var routes []media.Route
	if e.path.Load() != nil {
		// The microphone is read though nobody hears it, or its last moments would wait for the next caller and delay all that follows.
		routes = []media.Route{{To: e, From: append(sounds, media.Feed{Source: e, CutDB: math.Inf(1)})}}
	}
	s.mixer.SetBridge("position "+e.position.String(), routes)
}

// HearsHeadset reports whether a position's browser has an audio connection that works.
func (s *System) HearsHeadset(position calls.Position) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.earpiece(position).headsetUp
}

// ConnectHeadset answers a browser's WebRTC offer. The headset replaces the
// position's last one, and outlasts the console's WebSocket.
func (s *System) ConnectHeadset(position calls.Position, offer string) (answer string, err error) {
	s.mu.Lock()
	e := s.earpiece(position)
	s.dropHeadset(e)
	turn := e.headsetTurn
	s.mu.Unlock()

	// The browser cannot connect before it has the answer, so e.headset is set by then.
	headset, answer, err := s.headsets.Accept(offer, func(connected bool) {
		s.mu.Lock()
		defer s.mu.Unlock()
		if e.headsetTurn == turn && e.headset != nil {
			e.headsetUp = connected
			s.choosePath(e)
		}
	})
	if err != nil {
		return "", calls.Refusal{Cause: calls.BadInput, Message: "The headset cannot be connected: " + err.Error() + "."}
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if e.headsetTurn != turn {
		go headset.Close()
		return "", calls.ErrNotSignedIn
	}
	e.headset = headset
	return answer, nil
}

func (s *System) dropHeadset(e *earpiece) {
	if e.headset != nil {
		go e.headset.Close() // it says goodbye on the network
	}
	e.headset, e.headsetUp = nil, false
	e.headsetTurn++
	s.choosePath(e)
}

func (s *System) reactAtPosition(floor *calls.Floor, event calls.Event) {
	position := event.Subject().Position
	if position == 0 {
		return
	}
	switch event := event.(type) {
	case calls.SignedOut:
		e := s.earpiece(position)
		s.hangUpPhone(e)
		s.dropHeadset(e)
	case calls.Answered:
		if event.Automatic {
			s.playAt(s.earpiece(position), media.Feed{Source: audio.Zip()})
		}
	}
	s.tendPhone(floor, position)
}

// tendPhone rings a desk phone when its position is on a call with no headset.
// Once picked up it stays connected, so that the next call waits for nothing.
func (s *System) tendPhone(floor *calls.Floor, position calls.Position) {
	address, desk := floor.Rules().Phones[position], floor.Desks[position]
	if address == "" || desk == nil {
		return
	}
	e := s.earpiece(position)
	switch call := floor.Calls[desk.On]; {
	case e.headsetUp, (call == nil || call.Voiceless()) && !e.phoneUp:
		s.hangUpPhone(e)
	case e.phone == nil && time.Now().After(e.redialAt):
		e.redialAt = time.Now().Add(phoneRedialPause)
		leg, err := s.trunks.Dial(trunk.Dial{ID: "phone/" + rand.Text(), To: address, From: "911", Name: s.inForce().Name, Timeout: phoneRingTime})
		if err != nil {
			slog.Error("cannot ring a desk phone", "position", position, "error", err)
			return
		}
		e.phone, s.legs[leg.ID()] = leg, legUse{phone: position}
	}
}

func (s *System) hangUpPhone(e *earpiece) {
	if e.phone != nil {
		e.phone.HangUp()
		e.phone, e.phoneUp, e.redialAt = nil, false, time.Time{}
		s.choosePath(e)
	}
}

func (s *System) phoneChanged(position calls.Position, leg *trunk.Leg, change trunk.Change) {
	e := s.earpiece(position)
	switch {
	case leg != e.phone:
	case change.Kind == trunk.Connected:
		e.phoneUp = true
		s.choosePath(e)
	case change.Kind == trunk.Ended:
		e.phone, e.phoneUp, e.redialAt = nil, false, time.Now().Add(phoneRedialPause)
		s.choosePath(e)
	}
}
