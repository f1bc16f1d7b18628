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

// EndIfDeparted stops a call ringing here whose caller hung up at another server.
func (c *System) EndIfDeparted(id calls.CallID) {
	var leg *trunk.Leg
	c.mu.Lock()
	if b := c.bridges[id]; b != nil {
		leg = b.legs[calls.Caller]
	}
	c.mu.Unlock()
	if leg != nil && leg.Departed() {
		_ = c.board.Do(calls.Tick{}) // it only lets the ending through
	}
}

// Pinger asks after addresses from the center's SIP port.
func (c *System) Pinger() trunk.Pinger { return c.trunks }

// SendBack refuses a ringing call with 503, so that the trunk tries the other server.
func (c *System) SendBack(id calls.CallID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if b := c.bridges[id]; b != nil && b.legs[calls.Caller] != nil {
		b.legs[calls.Caller].SendBack()
	}
}

// takeRetry gives a new leg to a call that was ringing on another server, if it is from the same
// number and the old leg has shown no sign of life. The trunk has tried again, or the caller has.
func (c *System) takeRetry(leg *trunk.Leg, offer trunk.Offer) bool {
	if c.cluster == nil {
		return false
	}
	use, found := c.replaceLeg(leg, offer)
	if found {
		_ = c.board.Do(use.kept(leg, offer.Saved)) // it fails only when the server is stopping
	}
	return found
}

func (c *System) replaceLeg(leg *trunk.Leg, offer trunk.Offer) (legUse, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	floor := c.board.Floor()
	c.inherited = slices.DeleteFunc(c.inherited, func(b *bridge) bool { return b.answered || time.Since(b.builtAt) > calls.RetryWindow })
	for index, b := range c.inherited {
		call, old := floor.Calls[b.id], b.legs[calls.Caller]
		if call == nil || call.State != calls.Ringing || call.Group != offer.Group || call.ANI != offer.ANI ||
			call.Status != calls.ANIOK || offer.Looped || !old.Audio().LastHeard().IsZero() {
			continue
		}
		c.inherited = slices.Delete(c.inherited, index, index+1)
		delete(c.legs, old.ID())
		old.SendBack()
		b.legs[calls.Caller], c.legs[leg.ID()] = leg, legUse{call: b.id}
		c.route(floor, call)
		return legUse{call: b.id}, true
	}
	return legUse{}, false
}
