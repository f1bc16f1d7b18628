package cluster

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/hashicorp/raft"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	// orphanPatience is how long a server waits for an election before it takes calls without one.
	orphanPatience = 2 * time.Second
	// failureRest is how long a server that could not start taking calls leaves that to another.
	failureRest = 2 * time.Second
)

func (n *Node) step(ctx context.Context) error {
	if n.replica == nil { // a copy could not be put in place
		return n.openReplica(ctx)
	}
	leading := n.caughtUpAsLeader()
	agreed, _ := n.log.reach()
	n.peers.hear(agreed.Reign)
	err := n.follow(ctx)
	if n.replica == nil {
		return err
	}
	if err != nil {
		n.failedAt = time.Now()
	}
	n.peers.hear(n.replica.Place.Reign)
	err = errors.Join(err, n.giveWay(ctx))
	quorum := false
	if leading {
		var failure error
		quorum, failure = n.lead(ctx)
		err = errors.Join(err, failure)
	}
	if !quorum {
		err = errors.Join(err, n.allowChanges(ctx, false), n.serveIfOrphaned(ctx))
	}
	if n.term.Load() == nil {
		err = errors.Join(err, n.steer())
	}
	n.publish(quorum)
	n.raiseAlarms()
	return err
}

func (n *Node) ready() bool {
	return !n.behind && (n.term.Load() != nil || time.Since(n.failedAt) > failureRest && !n.leaving.Load())
}

func (n *Node) publish(quorum bool) {
	if quorum {
		n.ledAt = time.Now()
	}
	n.own.Store(&standing{n.replica.Place, n.ready(), quorum})
	if !quorum {
		n.shipping.done(n.shipping.begin())
	}
}

// caughtUpAsLeader reports whether this node leads, and its log's head covers all that earlier leaders had agreed.
func (n *Node) caughtUpAsLeader() bool {
	term := n.log.CurrentTerm()
	if n.log.leading() && n.ledTerm != term && n.log.Barrier(silence).Error() == nil {
		n.ledTerm = term
	}
	return n.log.leading() && n.ledTerm == term
}

func (n *Node) witnessStep() {
	leading := n.caughtUpAsLeader()
	agreed, _ := n.log.reach()
	n.peers.hear(agreed.Reign)
	n.own.Store(&standing{place: store.Place{Applied: agreed.Index}})
	if leading { // it can win an election, having records that the standby lacks, but takes no call
		n.passOn(agreed.Reign, false)
	}
}

// passOn gives the lead to the server whose reign it is, so that an election alone moves no call.
// Failing that it goes to any ready server, unless this one is able. It reports whether it tried.
func (n *Node) passOn(reign store.Reign, able bool) bool {
	to, found := n.peers.best(func(p Status) bool { return p.Ready && p.Name == reign.Server })
	if !found && !able {
		to, found = n.peers.best(func(p Status) bool { return p.Ready })
	}
	if found {
		_ = n.log.LeadershipTransferToServer(raft.ServerID(to.Name), raft.ServerAddress(to.Address)).Error() // the next step sees how it went
	}
	return found
}

// lead reports whether this server is now the active one, with a quorum.
func (n *Node) lead(ctx context.Context) (bool, error) {
	reign := n.replica.Place.Reign
	if n.passOn(reign, n.ready()) || !n.ready() {
		return false, nil
	}
	if reign.Server != n.name || reign.Index == 0 {
		if err := n.begin(ctx, n.name); err != nil || n.replica.Place.Reign.Server != n.name {
			return false, err
		}
	}
	if n.superseded() {
		return false, nil
	}
	err := n.allowChanges(ctx, true)
	if n.term.Load() == nil {
		n.publish(true)
		if err := n.serve(ctx, false); err != nil {
			return false, err
		}
	}
	n.term.Load().apart.Store(false)
	_, failure := n.ship(ctx)
	return failure == nil, errors.Join(err, failure)
}

func (n *Node) begin(ctx context.Context, server string) error {
	if err := n.log.add(reignRecord, []byte(server)); err != nil {
		return err
	}
	err := n.follow(ctx)
	n.peers.hear(n.replica.Place.Reign)
	return err
}

func (n *Node) allowChanges(ctx context.Context, writable bool) (err error) {
	if writable != n.writable {
		if err = n.replica.SetWritable(ctx, writable); err == nil {
			n.writable = writable
		}
	}
	return err
}

// superseded reports whether another server is known to have become active since this one's database last heard.
func (n *Node) superseded() bool {
	latest := n.peers.latestReign()
	return latest.Server != n.name && latest.Index > n.replica.Place.Reign.Index
}

// giveWay stops a server that should no longer be taking calls.
func (n *Node) giveWay(ctx context.Context) error {
	term := n.term.Load()
	_, inTouch := n.peers.active()
	switch {
	case term == nil:
		if inTouch && n.replica.Place.Reign.Server != n.name {
			return n.yield(ctx)
		}
	case term.deposed.Load(), inTouch && (term.apart.Load() || n.superseded()):
		n.stopServing()
	case !term.apart.Load() && n.superseded():
		return n.giveWayUnheard(ctx, term)
	}
	return nil
}

// giveWayUnheard is for a server that knows of its successor but cannot reach it, and so can hand it no call.
// It goes on while anyone is talking on a call that it alone knows of.
func (n *Node) giveWayUnheard(ctx context.Context, term *Term) error {
	var ringing []calls.CallID
	for _, call := range term.Centre.Board.Floor().Select((*calls.Call).Live) {
		switch own, err := n.replica.Unshared(ctx, call.ID); {
		case err != nil, own && !call.AnsweredAt.IsZero():
			return err
		case own:
			ringing = append(ringing, call.ID)
		}
	}
	for _, id := range ringing {
		term.Centre.SendBack(id)
	}
	if len(ringing) > 0 {
		pause(ctx, 2*stepPeriod) // for the refusals to go
	}
	n.stopServing()
	return nil
}

// serveIfOrphaned takes calls with no quorum. The server that was last active goes on with its own.
// Any other cannot tell a dead cluster from being cut off, so it waits until a person has nowhere else to go.
func (n *Node) serveIfOrphaned(ctx context.Context) error {
	_, leader := n.log.LeaderWithID()
	if _, inTouch := n.peers.active(); inTouch || n.term.Load() != nil || n.peers.isServer(string(leader)) {
		n.attendedAt = time.Now()
	}
	own := n.replica.Place.Reign.Server == n.name && !n.superseded()
	if time.Since(n.attendedAt) < orphanPatience || time.Since(n.failedAt) < failureRest || n.leaving.Load() || !own && !n.wantedAt.within(orphanPatience) {
		return nil
	}
	slog.Warn("taking calls without a quorum")
	return n.serve(ctx, !own)
}
