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

func (c *System) earpiece(position calls.Position) *earpiece {
	if c.earpieces[position] == nil {
		c.earpieces[position] = &earpiece{position: position}
	}
	return c.earpieces[position]
}

// choosePath points an earpiece at whichever path is up, and tells the floor.
func (c *System) choosePath(e *earpiece) {
	switch {
	case e.headsetUp:
		e.path.Store(new(duplex(e.headset)))
	case e.phoneUp:
		e.path.Store(new(duplex(e.phone.Audio())))
	default:
		e.path.Store(nil)
	}
	c.playAt(e)
	c.board.Post(calls.AudioPaths{Position: e.position, Headset: e.headsetUp, Phone: e.phoneUp})
}

// playAt plays sounds to a position alone. With none it keeps the path warm with silence.
func (c *System) playAt(e *earpiece, sounds ...media.Feed) {
	var routes []media.Route
	if e.path.Load() != nil {
		// The microphone is read though nobody hears it, or its last moments would wait for the next caller and delay all that follows.
		routes = []media.Route{{To: e, From: append(sounds, media.Feed{Source: e, CutDB: math.Inf(1)})}}
	}
	c.mixer.SetBridge("position "+e.position.String(), routes)
}

// HearsHeadset reports whether a position's browser has an audio connection that works.
func (c *System) HearsHeadset(position calls.Position) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.earpiece(position).headsetUp
}

// ConnectHeadset answers a browser's WebRTC offer. The headset replaces the
// position's last one, and outlasts the console's WebSocket.
func (c *System) ConnectHeadset(position calls.Position, offer string) (answer string, err error) {
	c.mu.Lock()
	e := c.earpiece(position)
	c.dropHeadset(e)
	turn := e.headsetTurn
	c.mu.Unlock()

	// The browser cannot connect before it has the answer, so e.headset is set by then.
	headset, answer, err := c.headsets.Accept(offer, func(connected bool) {
		c.mu.Lock()
		defer c.mu.Unlock()
		if e.headsetTurn == turn && e.headset != nil {
			e.headsetUp = connected
			c.choosePath(e)
		}
	})
	if err != nil {
		return "", calls.Refusal{Cause: calls.BadInput, Message: "The headset cannot be connected: " + err.Error() + "."}
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	if e.headsetTurn != turn {
		go headset.Close()
		return "", calls.ErrNotSignedIn
	}
	e.headset = headset
	return answer, nil
}

func (c *System) dropHeadset(e *earpiece) {
	if e.headset != nil {
		go e.headset.Close() // it says goodbye on the network
	}
	e.headset, e.headsetUp = nil, false
	e.headsetTurn++
	c.choosePath(e)
}

func (c *System) reactAtPosition(floor *calls.Floor, event calls.Event) {
	position := event.Subject().Position
	if position == 0 {
		return
	}
	switch event := event.(type) {
	case calls.SignedOut:
		e := c.earpiece(position)
		c.hangUpPhone(e)
		c.dropHeadset(e)
	case calls.Answered:
		if event.Automatic {
			c.playAt(c.earpiece(position), media.Feed{Source: audio.Zip()})
		}
	}
	c.tendPhone(floor, position)
}

// tendPhone rings a desk phone when its position is on a call with no headset.
// Once picked up it stays connected, so that the next call waits for nothing.
func (c *System) tendPhone(floor *calls.Floor, position calls.Position) {
	address, desk := floor.Rules().Phones[position], floor.Desks[position]
	if address == "" || desk == nil {
		return
	}
	e := c.earpiece(position)
	switch {
	case e.headsetUp, desk.On == "" && !e.phoneUp:
		c.hangUpPhone(e)
	case e.phone == nil && time.Now().After(e.redialAt):
		e.redialAt = time.Now().Add(phoneRedialPause)
		leg, err := c.trunks.Dial(trunk.Dial{ID: "phone/" + rand.Text(), To: address, From: "911", Name: c.inForce().Name, Timeout: phoneRingTime})
		if err != nil {
			slog.Error("cannot ring a desk phone", "position", position, "error", err)
			return
		}
		e.phone, c.legs[leg.ID()] = leg, legUse{phone: position}
	}
}

func (c *System) hangUpPhone(e *earpiece) {
	if e.phone != nil {
		e.phone.HangUp()
		e.phone, e.phoneUp, e.redialAt = nil, false, time.Time{}
		c.choosePath(e)
	}
}

func (c *System) phoneChanged(position calls.Position, leg *trunk.Leg, change trunk.Change) {
	e := c.earpiece(position)
	switch {
	case leg != e.phone:
	case change.Kind == trunk.Connected:
		e.phoneUp = true
		c.choosePath(e)
	case change.Kind == trunk.Ended:
		e.phone, e.phoneUp, e.redialAt = nil, false, time.Now().Add(phoneRedialPause)
		c.choosePath(e)
	}
}
