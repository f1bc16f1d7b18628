package cluster

import (
	"context"
	"log/slog"
	"slices"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	// moveEvidence is three rounds of asking.
	moveEvidence = 1500 * time.Millisecond
	// A server that has given its calls up for what it could not reach waits moveRest before it does so again,
	// and twice as long each time after, up to maxMoveRest. A calm of moveMemory wipes the slate.
	moveRest, maxMoveRest, moveMemory = 30 * time.Second, 8 * time.Minute, 30 * time.Minute
)

// worseThan lists what a server cannot reach, if that is reason to move its calls to another. Calls never move
// to a server that lacks anything which this one has, unless this one has no trunk left and that one has.
func (c contacts) worseThan(other contacts, staffed bool) []string {
	lacking := slices.DeleteFunc(c.lacks(other, moveEvidence), func(name string) bool { return name == consoles && !staffed })
	if other.covers(c) || !c.hasTrunk() && slices.ContainsFunc(lacking, isTrunk) {
		return lacking
	}
	return nil
}

// moveLimiter keeps calls from going to and fro.
type moveLimiter struct {
	movedAt time.Time
	rest    time.Duration
}

func (d *moveLimiter) allows(now time.Time) bool { return now.Sub(d.movedAt) >= d.rest }

func (d *moveLimiter) moved(now time.Time) {
	if now.Sub(d.movedAt) > moveMemory {
		d.rest = 0
	}
	d.movedAt, d.rest = now, min(max(2*d.rest, moveRest), maxMoveRest)
}

// moveIfCutOff hands the calls to a standby that can reach what this server cannot.
func (n *Node) moveIfCutOff(ctx context.Context) error {
	t := n.term.Load()
	if t == nil || !n.moveLimiter.allows(time.Now()) {
		return nil
	}
	own := n.ownContacts()
	for _, peer := range n.peers.all() {
		if !peer.fresh() || !peer.Ready || !n.nearlyLevel(peer) || len(own.lacks(peer.Contacts, moveEvidence)) == 0 {
			continue
		}
		staffed := slices.ContainsFunc(t.Center.Board.Floor().Staffed(), func(desk *calls.Desk) bool { return desk.Console != calls.NoConsole })
		lacking := own.worseThan(peer.Contacts, staffed)
		if len(lacking) == 0 {
			continue
		}
		why := n.name + " cannot reach " + strings.Join(lacking, " or ")
		slog.Warn("moving the calls", "to", peer.Name, "reason", why)
		t.Center.Board.Audit(calls.Actor{User: "cluster"}, "Moved the calls to server "+peer.Name+", since "+why)
		err := n.handTo(ctx, peer.Identity)
		if n.term.Load() == nil {
			n.moveLimiter.moved(time.Now())
		}
		return err
	}
	return nil
}

// relief is a server to which the calls may go because of this one's disk. Reaching the callers matters more than keeping records.
func (n *Node) relief() (Status, bool) {
	own := n.ownContacts()
	return n.peers.best(func(p Status) bool {
		return p.sound() && (n.askedAt.within(takeoverPatience) || len(p.Contacts.lacks(own, 0)) == 0)
	})
}
