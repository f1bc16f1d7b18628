package cluster

import (
	"context"
	"errors"
	"log/slog"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// handOverLag is how many records a standby may have yet to take in when calls are handed to it.
const handOverLag = 200

var (
	errNoQuorum  = calls.Refusal{Cause: calls.WrongState, Message: "There is no quorum, so the calls stay on this server."}
	errNoStandby = calls.Refusal{Cause: calls.WrongState, Message: "No standby server is ready, so the calls stay on this server."}
)

// HandOver moves every call to a standby server.
func (n *Node) HandOver(ctx context.Context) error {
	done := make(chan error, 1)
	select {
	case n.handOvers <- done:
		return <-done
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Successor names the server that HandOver would choose, or says why there is none.
func (n *Node) Successor() (Identity, error) {
	own := n.own.Load()
	if !own.quorum {
		return Identity{}, errNoQuorum
	}
	to, found := n.peers.bestWithin(absence, func(p Status) bool { return p.Ready && !p.failing && p.Applied+handOverLag >= own.place.Applied })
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
	if !n.peers.poll(ctx, n, successor, dialPatience) {
		return errNoStandby
	}
	to := successor.Name
	slog.Info("handing over", "to", to)
	n.stopServing()
	err = errors.Join(n.steer(), n.allowChanges(ctx, false))
	for all := false; !all && err == nil; {
		all, err = n.ship(ctx)
	}
	if err == nil {
		err = n.begin(ctx, to)
	}
	if err == nil {
		n.publish(false)
		n.passOn(n.replica.Place.Reign, true)
	}
	return err
}
