package center

import (
	"context"
	"errors"
	"log/slog"
	"net/netip"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/internal/trunk"
)

const (
	// StrayLife is how long after its server stopped a stray's caller may still be on the line.
	StrayLife = time.Minute
	// retrySearch is how many stored calls are looked through for a trunk's second try.
	retrySearch = 500
)

// Membership ties a center to the cluster that it is the active server of.
type Membership struct {
	Replica *store.Replica // it stays open when the center closes
	// Unsaved gives what follows the database's last entry in some server's memory, and the sign-ins of that time, or nil.
	Unsaved func(last calls.Entry) ([]calls.Entry, []store.Session)
	// Apart means that another server may still be carrying the calls on the floor, so their lines are left alone.
	Apart bool
	// Vacate frees the SIP address.
	Vacate func()
	// Wrote is told of each commit, and Settle waits a short while for the other servers to have them.
	Wrote, Settle func()
	// Entitled waits while a server that was frozen finds out whether it is still the active one, and says.
	Entitled func() bool
}

// StartAsMember is Start for a cluster's active server.
func StartAsMember(ctx context.Context, cfg config.Config, member Membership) (*Center, error) {
	return start(ctx, cfg, &member)
}

// Check says why a center could not start with a configuration, as far as that can be known beforehand.
func Check(cfg config.Config) error {
	_, err := trunkOptions(cfg)
	return errors.Join(checkUsable(cfg), err)
}

// Steer listens where a center would, and sends calls on to the address that active gives.
func Steer(cfg config.Config, active trunk.Locate) (*trunk.Steerer, error) {
	if err := checkUsable(cfg); err != nil {
		return nil, err
	}
	options, err := trunkOptions(cfg)
	if err != nil {
		return nil, err
	}
	first, last := cfg.Media.PortRange()
	options.Ports = media.NewPorts(netip.MustParseAddr(cfg.Media.Address), first, last)
	return trunk.Steer(options, cfg.Cluster.Steer == "redirect", active)
}

func (m *Membership) journal(ctx context.Context, batches []store.Batch) error {
	if !m.Entitled() {
		return nil // they come of messages that waited while it was frozen, and have gone to the new server too
	}
	defer m.Wrote()
	if err := m.Replica.Prepare(ctx); err != nil {
		return err
	}
	return m.Replica.Append(ctx, batches)
}

// resume takes up what a failed disk kept out of the database.
func (c *Center) resume(last calls.Entry) {
	entries, sessions := c.cluster.Unsaved(last)
	if err := c.Board.Resume(entries); err != nil {
		slog.Error("cannot take up the records that were held in memory; their server will send them to be merged", "error", err)
	} else if sessions != nil {
		c.Sessions.Inherit(sessions)
	}
}

// raiseFence holds up the audio clock for good once another server has the calls.
func (c *Center) raiseFence(ctx context.Context) {
	c.mixer.Gate = func() {
		if !c.cluster.Entitled() {
			<-ctx.Done()
		}
	}
}

// Merge takes in what another server recorded while apart, with any call that is still up. Doing so twice changes nothing.
// Only one goroutine at a time may call it.
func (c *Center) Merge(ctx context.Context, stray calls.Stray) error {
	merged := func() bool {
		return slices.ContainsFunc(c.Board.Snapshot().Recent, func(entry calls.Entry) bool {
			event, is := entry.Event.(calls.Merged)
			return is && event.Stray == stray.ID
		})
	}
	if stored, err := c.Store.HasMerged(ctx, stray.ID); err != nil || stored {
		return err
	}
	if c.Board.Settle(); c.Board.Behind() { // the plan reads the database
		return errors.New("the disk is not taking records")
	}
	if !merged() {
		c.endIfDeparted(stray)
		merge, err := c.planMerge(ctx, stray)
		if err != nil {
			return err
		}
		if err := c.carryOutMerge(merge); err != nil {
			return err
		}
	}
	c.Board.Settle()
	if stored, err := c.Store.HasMerged(ctx, stray.ID); err != nil || stored {
		return err
	}
	return errors.New("the records are not yet on the disk")
}

// endIfDeparted stops a call ringing here whose caller hung up at the other server.
func (c *Center) endIfDeparted(stray calls.Stray) {
	if stray.Call == nil || !stray.HungUp() {
		return
	}
	var leg *trunk.Leg
	c.mu.Lock()
	if b := c.bridges[stray.Call.ID]; b != nil {
		leg = b.legs[calls.Caller]
	}
	c.mu.Unlock()
	if leg != nil && leg.Departed() {
		_ = c.Board.Do(calls.Tick{}) // it only lets the ending through
	}
}

func (c *Center) planMerge(ctx context.Context, stray calls.Stray) (calls.Merge, error) {
	// Its server may have passed some of it on from memory already.
	var err error
	if stray.Entries, err = c.Store.Unrecorded(ctx, stray.Entries); err != nil {
		return calls.Merge{}, err
	}
	merge := calls.Merge{Stray: stray}
	if stray.Call == nil {
		return merge, nil
	}
	if !stray.Call.Live() || time.Since(stray.At) > StrayLife {
		merge.Lines = nil
	}
	switch known, err := c.Store.FindCall(ctx, c.Board.Floor(), stray.Call.ID); {
	case err == nil:
		merge.Adopt, merge.Known = stray.Outranks(known), true
		if amended := stray.Amends(known); amended != nil && !merge.Adopt {
			merge.Adopt, merge.Call, merge.Lines = true, amended, nil
		}
		return merge, nil
	case !errors.Is(err, store.ErrNotFound):
		return merge, err
	}
	stored, err := c.Store.CallsBefore(ctx, stray.Call.RetriedUntil(), retrySearch)
	for _, call := range append(stored, c.Board.Floor().Select((*calls.Call).Live)...) {
		if call.RetryOf(stray.Call) {
			merge.Under = call.ID
		}
	}
	// A leg must never be restored over the one that the trunk's retry has here.
	for _, ours := range c.Board.Floor().Lines {
		for _, theirs := range stray.Lines {
			if ours.Of != "" && trunk.SameCall(ours.Dialog, theirs.Dialog) {
				merge.Under = ours.Of
			}
		}
	}
	merge.Adopt = merge.Under == ""
	return merge, err
}

func (c *Center) carryOutMerge(merge calls.Merge) error {
	if !merge.Adopt || !merge.Call.Live() {
		return c.Board.Do(merge)
	}
	floor := calls.NewFloor(c.Board.Floor().Rules())
	floor.Calls[merge.Call.ID], floor.Lines = merge.Call, merge.Lines
	c.takeUp(floor, true, func(lost []calls.PartyLost) calls.Command {
		merge.Lost = lost
		return merge
	})
	return c.Board.Do(calls.Tick{})
}

// Pinger asks after addresses from the center's SIP port.
func (c *Center) Pinger() trunk.Pinger { return c.trunks }

// SendBack refuses a ringing call with 503, so that the trunk tries the other server.
func (c *Center) SendBack(id calls.CallID) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if b := c.bridges[id]; b != nil && b.legs[calls.Caller] != nil {
		b.legs[calls.Caller].SendBack()
	}
}

// takeRetry gives a new leg to a call that was ringing on another server, if it is from the same
// number and the old leg has shown no sign of life. The trunk has tried again, or the caller has.
func (c *Center) takeRetry(leg *trunk.Leg, offer trunk.Offer) bool {
	if c.cluster == nil {
		return false
	}
	use, found := c.replaceLeg(leg, offer)
	if found {
		_ = c.Board.Do(use.kept(leg, offer.Saved)) // it fails only when the server is stopping
	}
	return found
}

func (c *Center) replaceLeg(leg *trunk.Leg, offer trunk.Offer) (legUse, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	floor := c.Board.Floor()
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
