package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/hashicorp/raft"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

const recordsPerCommit = 64

// openReplica starts on an empty database rather than not at all, since another server has a copy.
func (n *Node) openReplica(ctx context.Context) error {
	dir := n.config().DataDir
	replica, err := replicaIn(ctx, dir)
	if store.Damaged(err) {
		slog.Error("the database is damaged, so another server's will be fetched", "error", err)
		if _, err = store.Replace(ctx, dir); err == nil {
			replica, err = replicaIn(ctx, dir)
		}
	}
	if err != nil {
		return err
	}
	db := replica.Store
	n.replica, n.behind, n.writable = replica, replica.Place.Activation.Server == "", false
	db.PaceBulk(n.paceBulk)
	n.db.Store(db)
	ctx, stop := context.WithCancel(ctx)
	var flusher sync.WaitGroup
	flusher.Go(func() { db.KeepFlushed(ctx) })
	n.stopFlushing = func() { stop(); flusher.Wait() }
	return nil
}

func replicaIn(ctx context.Context, dir string) (*store.Replica, error) {
	db, err := store.Open(ctx, dir)
	if err != nil {
		return nil, err
	}
	replica, err := db.Replica(ctx)
	if errors.Is(err, store.ErrNotFound) {
		if err = db.Found(ctx, ""); err == nil {
			replica, err = db.Replica(ctx)
		}
	}
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return replica, nil
}

func (n *Node) closeReplica() error {
	replica := n.replica
	if replica == nil {
		return nil
	}
	n.stopFlushing()
	n.replica = nil
	_ = replica.SetWritable(context.Background(), false) // a disk that refuses this refuses a change of settings too
	return replica.Close()
}

// follow brings the database up to the last agreed record.
func (n *Node) follow(ctx context.Context) error {
	if n.log.joined() == nil {
		return nil
	}
	for !n.behind {
		agreed, _ := n.log.reach()
		if n.replica.Place.Applied >= agreed.Index {
			return nil
		}
		if err := n.followTo(ctx, min(agreed.Index, n.replica.Place.Applied+recordsPerCommit)); err != nil {
			return err
		}
	}
	return n.fetchCopy(ctx)
}

func (n *Node) followTo(ctx context.Context, last uint64) error {
	place := n.replica.Place
	var shipments []store.Shipment
	for yielded := false; place.Applied < last; place.Applied++ {
		record, err := n.read(place.Applied + 1)
		if err != nil || n.behind {
			return err
		}
		activation, shipment, foreign, err := n.interpret(ctx, record, place.Activation)
		if err != nil {
			return fmt.Errorf("record %d: %w", record.Index, err)
		}
		if foreign && !yielded {
			if len(shipments) > 0 { // this server's own, which must leave the outbox first
				break
			}
			if err := n.yield(ctx); err != nil {
				return err
			}
			yielded = true
		}
		if place.Activation = activation; shipment.Through > 0 {
			shipments = append(shipments, shipment)
		}
	}
	return n.replica.Follow(ctx, place.Applied, place.Activation, shipments)
}

// interpret gives the activation after a record, any shipment in it that counts, and whether it comes from elsewhere.
func (n *Node) interpret(ctx context.Context, record raft.Log, activation store.Activation) (_ store.Activation, shipment store.Shipment, foreign bool, err error) {
	switch {
	case record.Type != raft.LogCommand:
		return activation, shipment, false, nil
	case record.Data[0] == activationRecord:
		activation = store.Activation{Index: record.Index, Server: string(record.Data[1:])}
		return activation, shipment, activation.Server != n.name, nil
	}
	if err := json.Unmarshal(record.Data[1:], &shipment); err != nil || shipment.Activation != activation.Index {
		return activation, store.Shipment{}, false, err
	}
	held, err := n.replica.Holds(ctx, shipment)
	if !held {
		shipment.Epoch = ""
	}
	return activation, shipment, !held, err
}

// read gives a record, or notes that a snapshot has taken the place of one that is needed.
func (n *Node) read(index uint64) (record raft.Log, err error) {
	if err = n.log.read(index, &record); errors.Is(err, raft.ErrLogNotFound) {
		_, base := n.log.reach()
		n.behind = index <= base
		return raft.Log{Type: raft.LogNoop}, nil
	}
	return record, err
}

// yield stops taking calls, and takes back what the cluster has not agreed on.
func (n *Node) yield(ctx context.Context) error {
	n.stopServing()
	if some, err := n.replica.Unshipped(ctx); err != nil || !some && !n.outboxInMemory {
		return err
	}
	if err := n.replica.Fault(); err != nil && n.replica.FlushFault() == nil { // it would only be read and made again at each step
		return err
	}
	slog.Warn("setting aside what was recorded apart from the cluster, to be merged")
	var err error
	if n.outboxInMemory { // the database knows less of the same calls
		err = n.leftovers.storeUnmerged(func(records []calls.UnmergedRecord) error { return n.replica.SetAsideAs(ctx, records) })
	} else {
		err = n.replica.SetAside(ctx, n.name, n.servedUntil)
	}
	if err == nil {
		n.servedUntil, n.outboxInMemory = time.Time{}, false
	}
	return err
}
