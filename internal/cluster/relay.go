package cluster

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	// relayEntries is about how many go in one request.
	relayEntries = 500
	// relayRefresh is how soon a server that has restarted, and so lost its tail, is found out.
	relayRefresh = 500 * time.Millisecond
	// keptEntries is how far back a server that stops taking calls can help a standby that lags.
	keptEntries = 4000
)

// relayed is how far another server has one term's tail.
type relayed struct {
	term     *Term
	next     int64
	sessions []store.Session
	at       time.Time
}

// unserved lists the call servers that the log is not reaching, because of a disk here or there, or for want of a quorum.
func (n *Node) unserved(t *Term) []Status {
	if t == nil || t.blind.Load() || t.replaced.Load() {
		return nil
	}
	stuck := !n.Quorum() || n.diskFailed() || t.Center.Board.Behind()
	return slices.DeleteFunc(n.peers.all(), func(p Status) bool {
		return p.Witness || p.Protocol == 0 || !p.fresh() || p.Active || !stuck && !p.DiskFailed
	})
}

// relay passes the journal from memory to memory while the log cannot.
func (n *Node) relay(ctx context.Context) {
	report, sent := reporter("cannot pass on what is held in memory"), map[string]*relayed{}
	for ticks := time.Tick(stepPeriod); ; {
		round, t := n.relaying.begin(), n.term.Load()
		for _, peer := range n.unserved(t) {
			if was := sent[peer.Name]; was == nil || was.term != t || time.Since(was.at) > absence {
				sent[peer.Name] = &relayed{term: t, next: -1, at: time.Now()}
			}
			report(ctx, n.relayTo(ctx, peer.Address, sent[peer.Name]))
		}
		n.relaying.done(round)
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		case <-n.relayNow:
		}
	}
}

func (n *Node) relayTo(ctx context.Context, address string, r *relayed) (err error) {
	ctx, cancel := context.WithTimeout(ctx, dialPatience)
	defer cancel()
	if r.next < 0 { // with no entries, it only says where it stands
		next, err := ask[int64](ctx, n.link.client, address, "/tail/extend", tail{Activation: n.peers.latestActivation().Index})
		if err != nil {
			return err
		}
		r.next = next
	}
	center := r.term.Center
	sessions, last := append([]store.Session{}, center.Sessions.All()...), center.Board.Snapshot().Last.Seq
	for r.next < last || !slices.Equal(sessions, r.sessions) || time.Since(r.at) > relayRefresh {
		more := tail{Activation: n.peers.latestActivation().Index}
		if r.sessions == nil || !slices.Equal(sessions, r.sessions) {
			more.Sessions = sessions
		}
		if more.Entries, err = n.journalFrom(ctx, r.term, r.next, relayEntries); err != nil {
			return err
		}
		next, err := ask[int64](ctx, n.link.client, address, "/tail/extend", more)
		if err != nil {
			return err
		}
		was := r.next
		r.next, r.sessions, r.at = next, sessions, time.Now()
		switch {
		case next < was: // it has restarted
			r.sessions = nil
		case next == was && next < last:
			return errors.New("its database ends with an entry that this server no longer has")
		}
	}
	return nil
}

// journalFrom reads a term's journal from the database and then from memory. It ends with a whole command, at about the limit.
func (n *Node) journalFrom(ctx context.Context, t *Term, seq int64, limit int) ([]calls.Entry, error) {
	found := t.Center.Board.Remembered(seq)
	if len(found) == 0 || found[0].Seq > seq {
		stored, err := t.Center.Store.EntriesAfter(ctx, seq-1, 2*limit)
		if err != nil {
			return found, err
		}
		if len(stored) > 0 {
			found = slices.Concat(stored, tail{Entries: found}.from(stored[len(stored)-1].Seq+1).Entries)
		}
	}
	for limit < len(found) && found[limit].At.Equal(found[limit-1].At) {
		limit++
	}
	return found[:min(limit, len(found))], nil
}

func (n *Node) extendTail(ctx context.Context, more tail) (int64, error) {
	if n.term.Load() != nil || more.Activation < n.peers.latestActivation().Index {
		return 0, errors.New("another server has the calls")
	}
	stored, err := n.db.Load().LastEntry(ctx)
	if err != nil {
		return 0, err
	}
	return n.tail.extend(more, stored)
}

// keepTail holds on to the end of a term that has just closed, and to whatever its disk never took.
func (n *Node) keepTail(t *Term) {
	ctx, board := context.Background(), t.Center.Board
	from, unsaved := max(t.from, board.Snapshot().Last.Seq-keptEntries), board.Unsaved()
	if n.outboxInMemory = len(unsaved) > 0; n.outboxInMemory {
		from = min(from, unsaved[0].Entries[0].Seq-1)
		n.leftovers.addUnmerged(n.replica.UnsavedRecords(ctx, n.name, n.servedUntil, board.Floor(), unsaved))
	}
	n.leftovers.addSound(t.Center.Recorder.Unsaved())
	if t.blind.Load() {
		return
	}
	if t.apart.Load() { // all of it may be taken back
		from = t.from
	}
	kept, _ := n.journalFrom(ctx, t, from, maxTail) // without the database, memory may reach far enough
	n.tail.mu.Lock()
	defer n.tail.mu.Unlock()
	n.tail.tail = tail{Entries: kept, Sessions: append([]store.Session{}, t.Center.Sessions.All()...)}
}

// giveTail answers a server that is about to take the calls. This one stops first, so that nothing follows what it gives.
func (n *Node) giveTail(ctx context.Context, from int64) (tail, error) {
	if t := n.term.Load(); t != nil && !t.blind.Load() {
		if err := n.inTurn(ctx, func(context.Context) error { n.stopServing(); return nil }); err != nil {
			return tail{}, err
		}
	}
	n.closing.Lock()
	defer n.closing.Unlock()
	return n.tail.get().from(from), nil
}

// gatherTails asks the other servers for what they hold beyond this database. It fails only if one that has the calls does not answer.
func (n *Node) gatherTails(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, raftPatience)
	defer cancel()
	for _, peer := range n.peers.all() {
		if peer.Witness || peer.Protocol == 0 || !peer.fresh() {
			continue
		}
		stored, err := n.replica.LastEntry(ctx)
		var theirs tail
		if err == nil {
			theirs, err = ask[tail](ctx, n.link.client, peer.Address, "/tail/give", stored.Seq)
		}
		if err != nil && peer.Retiring {
			return err
		}
		n.tail.prefer(theirs, stored)
	}
	return nil
}

// takeTail gives what follows the last entry of a center that is starting.
func (n *Node) takeTail(last calls.Entry) ([]calls.Entry, []store.Session) {
	held := n.tail.get()
	if rest, continues := held.after(last); continues {
		return rest, held.Sessions
	}
	return nil, nil
}
