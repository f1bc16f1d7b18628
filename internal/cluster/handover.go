package cluster

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/clock"
)

// handOverLag is how many records a standby may have yet to take in when calls are handed to it.
const handOverLag = 200

var (
	errNoQuorum  = calls.Refusal{Cause: calls.WrongState, Message: "There is no quorum, so the calls stay on this server."}
	errNoStandby = calls.Refusal{Cause: calls.WrongState, Message: "No standby server is ready, so the calls stay on this server."}
)

// HandOver moves every call to a standby server.
func (n *Node) HandOver(ctx context.Context) error {
	if n.diskFailed() {
		return n.retire(ctx)
	}
	return n.inTurn(ctx, n.handOver)
}

// retire is HandOver for a server that cannot write the record of it. The standby takes the lead, and then asks for the calls.
func (n *Node) retire(ctx context.Context) error {
	if _, err := n.Successor(); err != nil {
		return err
	}
	n.askedAt.mark()
	for ctx := context.WithoutCancel(ctx); n.askedAt.within(takeoverPatience); clock.Sleep(ctx, stepPeriod) { // a request ends with the term
		if _, moved := n.peers.active(); moved {
			return nil
		}
	}
	if n.term.Load() == nil {
		return nil
	}
	return errNoQuorum
}

// sound reports whether a member is a call server that is fit to be handed calls.
func (s Status) sound() bool { return s.Ready && !s.DiskFailed }

func (n *Node) nearlyLevel(peer Status) bool {
	return peer.Applied+handOverLag >= n.own.Load().place.Applied
}

// Successor names the server that HandOver would choose, or says why there is none.
func (n *Node) Successor() (Identity, error) {
	own := n.own.Load()
	if !own.quorum && (!n.diskFailed() || n.term.Load() == nil) {
		return Identity{}, errNoQuorum
	}
	to, found := n.peers.bestWithin(absence, func(p Status) bool {
		return (p.sound() || p.Ready && n.leaving.Load()) && !p.failing && n.nearlyLevel(p)
	})
	if !found {
		return Identity{}, errNoStandby
	}
	return to.Identity, nil
}

func (n *Node) handOver(ctx context.Context) error {
	successor, err := n.Successor()
	if err != nil {
		return err
	}
	return n.handTo(ctx, successor)
}

func (n *Node) handTo(ctx context.Context, successor Identity) error {
	if !n.peers.poll(ctx, n, successor, dialPatience) {
		return errNoStandby
	}
	slog.Info("handing over", "to", successor.Name)
	n.stopServing()
	err := errors.Join(n.steer(), n.allowChanges(ctx, false))
	for all := false; !all && err == nil; {
		all, err = n.ship(ctx)
	}
	if err == nil {
		err = n.begin(ctx, successor.Name)
	}
	if err != nil && n.diskFailed() { // it has only now come to light, and the successor will ask for the rest
		n.stuckAt, err = time.Now(), nil
	}
	if err == nil {
		n.publish(false)
		n.log.passTo(successor)
	}
	return err
}
