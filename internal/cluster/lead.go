package cluster

import (
	"context"
	"errors"
	"log/slog"
	"slices"
	"time"

	"github.com/hashicorp/raft"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	// orphanPatience is how long a server waits for an election before it takes calls without one.
	orphanPatience = 2 * time.Second
	// movingTime is how long the requests of a console that has moved to another server may still be waiting here, and count as wanting this one.
	movingTime = 7 * time.Second
	// failureRest is how long a server that could not start taking calls leaves that to another.
	failureRest = 2 * time.Second
)

func (n *Node) step(ctx context.Context) error {
	if n.replica == nil { // a copy could not be put in place
		return n.openReplica(ctx)
	}
	leading := n.caughtUpAsLeader()
	agreed, _ := n.log.reach()
	n.peers.hear(agreed.Activation)
	err := n.replica.Prepare(ctx)
	if err == nil || n.behind {
		err = n.follow(ctx)
	}
	if n.replica == nil {
		return err
	}
	if err != nil {
		n.stuckAt = time.Now()
	}
	n.peers.hear(n.replica.Place.Activation)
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
		n.behind = n.behind || store.Damaged(err) // so that it fetches a sound copy
		err = errors.Join(err, n.steer())
	}
	n.publish(quorum)
	n.raiseAlarms()
	if quorum {
		err = errors.Join(err, n.moveIfCutOff(ctx))
	}
	return err
}

func (n *Node) ready() bool {
	rested := time.Since(n.failedAt) > failureRest && time.Since(n.stuckAt) > failureRest
	return !n.behind && n.log.joined() != nil && (n.term.Load() != nil || rested && !n.leaving.Load())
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
	term := n.log.leadingIn()
	if term != 0 && n.ledTerm != term && n.log.do(func(s *raftSession) raft.Future { return s.Barrier(silence) }) == nil {
		n.ledTerm = term
	}
	return term != 0 && n.ledTerm == term && n.log.leadingIn() == term
}

// record returns once a quorum has a record. One that fails may yet be agreed, so the leader must catch up before the next.
func (n *Node) record(kind byte, data []byte) error {
	if n.ledTerm == 0 {
		return errors.New("the last record has yet to be agreed")
	}
	err := n.log.do(func(s *raftSession) raft.Future { return s.Apply(append([]byte{kind}, data...), silence) })
	if err != nil {
		n.ledTerm = 0
	}
	return err
}

func (n *Node) witnessStep() {
	leading := n.caughtUpAsLeader()
	agreed, _ := n.log.reach()
	n.peers.hear(agreed.Activation)
	n.own.Store(&standing{place: store.Place{Applied: agreed.Index}})
	if leading { // it can win an election, having records that the standby lacks, but takes no call
		n.passOn(agreed.Activation, false)
	}
}

// passOn gives the lead to the server that was last made active, so that an election alone moves no call.
// Failing that it goes to any ready server, unless this one is able. It reports whether it tried.
func (n *Node) passOn(activation store.Activation, able bool) bool {
	to, found := n.peers.best(func(p Status) bool { return p.Ready && p.Name == activation.Server })
	if !found && !able {
		to, found = n.peers.best(func(p Status) bool { return p.Ready })
	}
	if found {
		n.log.passTo(to.Identity)
	}
	return found
}

// shouldBeActive reports whether a leader is to take the calls or keep them. If not, it may have passed the lead on.
func (n *Node) shouldBeActive(activation store.Activation) bool {
	if to, found := n.relief(); found && n.retiring() {
		n.log.passTo(to.Identity)
		return false
	}
	holder, held := n.peers.active()
	if held && holder.Retiring && n.ready() && !n.diskFailed() {
		return true
	}
	// A server that has left raft keeps its calls until it asks to be relieved.
	return !n.passOn(activation, n.ready()) && n.ready() && (!held || !holder.DiskFailed)
}

// lead reports whether this server is now the active one, with a quorum.
func (n *Node) lead(ctx context.Context) (bool, error) {
	activation := n.replica.Place.Activation
	if !n.shouldBeActive(activation) {
		return false, nil
	}
	if t := n.term.Load(); t != nil && t.blind.Load() && t.Center.Stranded && time.Since(t.began) < callerPatience {
		// The callers whom it had to leave alone may still be holding on. It begins again from
		// the agreed records, which have their lines, and what it has done since is merged.
		if err := n.yield(ctx); err != nil {
			return false, err
		}
	}
	if n.term.Load() == nil {
		if err := n.gatherTails(ctx); err != nil {
			return false, err
		}
	}
	if activation.Server != n.name || activation.Index == 0 {
		if err := n.begin(ctx, n.name); err != nil || n.replica.Place.Activation.Server != n.name {
			return false, err
		}
	}
	if n.superseded() {
		return false, nil
	}
	err := n.allowChanges(ctx, true)
	if n.term.Load() == nil {
		n.publish(true)
		if err := n.serve(ctx, elected); err != nil {
			return false, err
		}
	}
	n.term.Load().apart.Store(false)
	n.term.Load().blind.Store(false)
	_, failure := n.ship(ctx)
	return failure == nil, errors.Join(err, failure)
}

func (n *Node) begin(ctx context.Context, server string) error {
	if err := n.record(activationRecord, []byte(server)); err != nil {
		return err
	}
	err := n.follow(ctx)
	n.peers.hear(n.replica.Place.Activation)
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
	latest := n.peers.latestActivation()
	return latest.Server != n.name && latest.Index > n.replica.Place.Activation.Index
}

// giveWay stops a server that should no longer be taking calls.
func (n *Node) giveWay(ctx context.Context) error {
	term := n.term.Load()
	_, inTouch := n.peers.active()
	switch {
	case term == nil:
		if inTouch && n.replica.Place.Activation.Server != n.name {
			return n.yield(ctx)
		}
	case term.replaced.Load(), inTouch && (term.apart.Load() || n.superseded()):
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
	for _, call := range term.Center.Board.Floor().Select((*calls.Call).Live) {
		switch own, err := n.replica.Unshared(ctx, call.ID); {
		case err != nil, own && !call.AnsweredAt.IsZero():
			return err
		case own:
			ringing = append(ringing, call.ID)
		}
	}
	for _, id := range ringing {
		term.Center.Telephony.SendBack(id)
	}
	if len(ringing) > 0 {
		clock.Sleep(ctx, 2*stepPeriod) // for the refusals to go
	}
	n.stopServing()
	return nil
}

// serveIfOrphaned takes calls with no quorum.
func (n *Node) serveIfOrphaned(ctx context.Context) error {
	if _, inTouch := n.peers.active(); inTouch || n.term.Load() != nil || n.ledByServer() {
		n.attendedAt = time.Now()
	}
	if time.Since(n.attendedAt) < orphanPatience || time.Since(n.failedAt) < failureRest || n.leaving.Load() {
		return nil
	}
	var grounds grounds
	switch latest := n.peers.latestActivation(); {
	case n.replica.Place.Activation.Server == n.name && !n.superseded(), latest.Server == n.name && !n.behind:
		grounds = elected
	case !n.behind && n.isNextAfter(latest.Server):
		grounds = inherited
	case n.wantedAt.within(orphanPatience) && !n.successorSeenAt.within(movingTime):
		grounds = wanted
	default:
		return nil
	}
	if grounds == elected {
		if err := n.gatherTails(ctx); err != nil {
			return err
		}
	}
	slog.Warn("taking calls without a quorum")
	return n.serve(ctx, grounds)
}

// ledByServer reports whether raft's leader is another server that can be expected to take the calls.
func (n *Node) ledByServer() bool {
	leader, _ := n.log.leader()
	peer, known := n.peers.named(leader)
	return known && !peer.Witness && (peer.Ready || !peer.fresh())
}

// isNextAfter reports whether a server's process has ended, as it or another member confirms, and this is the first server left.
func (n *Node) isNextAfter(server string) bool {
	dead, _ := n.peers.named(server)
	_, seconded := n.peers.best(func(p Status) bool { return slices.Contains(p.Refusing, server) })
	_, earlier := n.peers.best(func(p Status) bool { return !p.Witness && p.Name < n.name })
	return dead.refused && (seconded || dead.Leaving) && !earlier
}
