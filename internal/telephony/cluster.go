package telephony

import (
	"errors"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

// Check says why a center could not start with a configuration, as far as that can be known beforehand.
func Check(cfg config.Config) error {
	_, err := trunkOptions(cfg)
	return errors.Join(cfg.CheckUsable(), err)
}

// Steer listens where a center would, and sends calls on to the address that active gives.
func Steer(cfg config.Config, active trunk.Locate) (*trunk.Steerer, error) {
	if err := cfg.CheckUsable(); err != nil {
		return nil, err
	}
	options, err := trunkOptions(cfg)
	if err != nil {
		return nil, err
	}
	options.Ports = rtpPorts(cfg.Media)
	return trunk.Steer(options, cfg.Cluster.Steer == "redirect", active)
}

// MuteTrunks is for a server that has been replaced. Its 183 would stop a trunk from repeating an INVITE that only it has had.
func (s *System) MuteTrunks() { s.trunks.Mute() }

// EndIfDeparted stops a call ringing here whose caller hung up at another server.
func (s *System) EndIfDeparted(id calls.CallID) {
	var leg *trunk.Leg
	s.mu.Lock()
	if b := s.bridges[id]; b != nil {
		leg = b.legs[calls.Caller]
	}
	s.mu.Unlock()
	if leg != nil && leg.Departed() {
		_ = s.board.Do(calls.Tick{}) // it only lets the ending through
	}
}

// Reclaim draws back the lines that a server on the other side of a split may have drawn to itself.
func (s *System) Reclaim() { s.trunks.Reclaim() }

// Pinger asks after addresses from the center's SIP port.
func (s *System) Pinger() trunk.Pinger { return s.trunks }

// SendBack refuses a ringing call with 503, so that the trunk tries the other server.
func (s *System) SendBack(id calls.CallID) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if b := s.bridges[id]; b != nil && b.legs[calls.Caller] != nil {
		b.legs[calls.Caller].SendBack()
	}
}

// takeRetry gives a new leg to a call that was ringing on another server, if it is from the same
// number and the old leg has shown no sign of life. The trunk has tried again, or the caller has.
func (s *System) takeRetry(leg *trunk.Leg, offer trunk.Offer) bool {
	if s.cluster == nil || offer.Medium != calls.VoiceCall {
		return false
	}
	use, found := s.replaceLeg(leg, offer)
	if found {
		_ = s.board.Do(use.kept(leg, offer.Saved)) // it fails only when the server is stopping
	}
	return found
}

func (s *System) replaceLeg(leg *trunk.Leg, offer trunk.Offer) (legUse, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	floor := s.board.Floor()
	s.inherited = slices.DeleteFunc(s.inherited, func(b *bridge) bool { return b.answered || time.Since(b.builtAt) > calls.RetryWindow })
	for index, b := range s.inherited {
		call, old := floor.Calls[b.id], b.legs[calls.Caller]
		if call == nil || call.State != calls.Ringing || call.Group != offer.Group || call.ANI != offer.ANI ||
			call.Status != calls.ANIOK || offer.Looped || !old.Audio().LastHeard().IsZero() {
			continue
		}
		s.inherited = slices.Delete(s.inherited, index, index+1)
		delete(s.legs, old.ID())
		old.SendBack()
		b.legs[calls.Caller], s.legs[leg.ID()] = leg, legUse{call: b.id}
		s.route(floor, call)
		return legUse{call: b.id}, true
	}
	return legUse{}, false
}
