package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"log/slog"
	"net/http"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/hashicorp/raft"

	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	recordsPerCommit = 64
	fetchPause       = time.Second
)

// openReplica starts on an empty database rather than not at all, since another server has a copy.
func (n *Node) openReplica(ctx context.Context) error {
	dir := n.config().DataDir
	db, err := store.Open(ctx, dir)
	if store.Damaged(err) {
		slog.Error("the database is damaged, so another server's will be fetched", "error", err)
		if _, err = store.Replace(ctx, dir); err == nil {
			db, err = store.Open(ctx, dir)
		}
	}
	if err != nil {
		return err
	}
	replica, err := db.Replica(ctx)
	if errors.Is(err, store.ErrNotFound) {
		if err = db.Found(ctx, ""); err == nil {
			replica, err = db.Replica(ctx)
		}
	}
	if err != nil {
		return errors.Join(err, db.Close())
	}
	n.replica, n.behind, n.writable = replica, replica.Place.Reign.Server == "", false
	n.db.Store(db)
	ctx, stop := context.WithCancel(ctx)
	var flusher sync.WaitGroup
	flusher.Go(func() { db.KeepFlushed(ctx) })
	n.stopFlushing = func() { stop(); flusher.Wait() }
	return nil
}

func (n *Node) closeReplica() error {
	replica := n.replica
	if replica == nil {
		return nil
	}
	n.stopFlushing()
	n.replica = nil
	return errors.Join(replica.SetWritable(context.Background(), false), replica.Close())
}

// follow brings the database up to the last agreed record.
func (n *Node) follow(ctx context.Context) error {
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
		reign, shipment, foreign, err := n.interpret(ctx, record, place.Reign)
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
		if place.Reign = reign; shipment.Through > 0 {
			shipments = append(shipments, shipment)
		}
	}
	return n.replica.Follow(ctx, place.Applied, place.Reign, shipments)
}

// interpret gives the reign after a record, any shipment in it that counts, and whether it comes from elsewhere.
func (n *Node) interpret(ctx context.Context, record raft.Log, reign store.Reign) (_ store.Reign, shipment store.Shipment, foreign bool, err error) {
	switch {
	case record.Type != raft.LogCommand:
		return reign, shipment, false, nil
	case record.Data[0] == reignRecord:
		reign = store.Reign{Index: record.Index, Server: string(record.Data[1:])}
		return reign, shipment, reign.Server != n.name, nil
	}
	if err := json.Unmarshal(record.Data[1:], &shipment); err != nil || shipment.Reign != reign.Index {
		return reign, store.Shipment{}, false, err
	}
	held, err := n.replica.Holds(ctx, shipment)
	if !held {
		shipment.Epoch = ""
	}
	return reign, shipment, !held, err
}

// read gives a record, or notes that a snapshot has taken the place of one that is needed.
func (n *Node) read(index uint64) (record raft.Log, err error) {
	if err = n.log.store.GetLog(index, &record); errors.Is(err, raft.ErrLogNotFound) {
		_, base := n.log.reach()
		n.behind = index <= base
		return raft.Log{Type: raft.LogNoop}, nil
	}
	return record, err
}

// yield stops taking calls, and takes back what the cluster has not agreed on.
func (n *Node) yield(ctx context.Context) error {
	n.stopServing()
	if some, err := n.replica.Unshipped(ctx); err != nil || !some {
		return err
	}
	slog.Warn("setting aside what was recorded apart from the cluster, to be merged")
	defer func() { n.servedUntil = time.Time{} }()
	return n.replica.SetAside(ctx, n.name, n.servedUntil)
}

// fetchCopy replaces the database with that of a server which is up to date.
func (n *Node) fetchCopy(ctx context.Context) error {
	_, base := n.log.reach()
	source, found := n.peers.best(func(p Status) bool { return p.Ready && p.Applied >= base })
	if !found || time.Since(n.fetchedAt) < fetchPause {
		return nil
	}
	defer func() { n.fetchedAt = time.Now() }()
	if err := n.yield(ctx); err != nil {
		return err
	}
	n.publish(false)
	slog.Info("fetching a copy of the database", "from", source.Name)
	dir := filepath.Join(folder(n.config()), "incoming")
	defer os.RemoveAll(dir)
	if err := errors.Join(n.steer(), n.download(ctx, source.Address, dir)); err != nil {
		return fmt.Errorf("fetching the database from %s: %w", source.Name, err)
	}
	if err := n.closeReplica(); err != nil {
		slog.Warn("the database that is being replaced did not close well", "error", err)
	}
	path := filepath.Join(n.config().DataDir, store.FileName)
	for _, suffix := range []string{"-shm", "-wal", ""} {
		_ = os.Remove(path + ".replaced" + suffix) // there may be none
		if err := os.Rename(path+suffix, path+".replaced"+suffix); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return errors.Join(os.Rename(filepath.Join(dir, store.FileName), path), n.openReplica(ctx))
}

func (n *Node) download(ctx context.Context, address, dir string) error {
	if err := errors.Join(os.RemoveAll(dir), os.MkdirAll(dir, 0o700)); err != nil {
		return err
	}
	file, err := os.OpenFile(filepath.Join(dir, store.FileName), os.O_CREATE|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	for made := false; !made && err == nil; { // a large database takes longer to copy than a reply may
		made, err = ask[bool](ctx, n.link.client, address, "/copy/make", n.name)
	}
	if err == nil {
		err = n.link.fetch(ctx, address, "/copy/send", n.name, file)
	}
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	db, err := store.Open(ctx, dir)
	if err != nil {
		return err
	}
	replica, err := db.Replica(ctx)
	if err == nil {
		err = replica.Inherit(ctx, n.replica.Store)
	}
	return errors.Join(err, db.Close())
}

// copier makes copies of the database for other servers, one at a time.
type copier struct {
	node *Node

	mu   sync.Mutex
	made chan struct{} // nil if none is being made or waits
	err  error
}

func (c *copier) path() string { return filepath.Join(folder(c.node.config()), "outgoing.db") }

// make starts a copy, and reports whether it is whole yet.
func (c *copier) make(ctx context.Context, _ string) (bool, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.made == nil {
		made := make(chan struct{})
		c.made = made
		go func() {
			defer close(made)
			if c.err = os.WriteFile(c.path(), nil, 0o600); c.err == nil {
				c.err = c.node.db.Load().CopyTo(context.WithoutCancel(ctx), c.path())
			}
		}()
	}
	select {
	case <-c.made:
		if c.err != nil {
			c.made = nil
		}
		return true, c.err
	case <-time.After(stallPatience / 4):
		return false, nil
	}
}

func (c *copier) send(w http.ResponseWriter, _ *http.Request) {
	file, err := c.take()
	if err != nil {
		http.Error(w, err.Error(), http.StatusConflict)
		return
	}
	defer file.Close()
	if _, err := io.Copy(w, file); err != nil {
		panic(http.ErrAbortHandler) // so that half a database does not pass for a whole one
	}
}

func (c *copier) take() (*os.File, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	select {
	case <-c.made:
		c.made = nil
		defer os.Remove(c.path())
		return os.Open(c.path())
	default:
		return nil, errors.New("another server has taken the copy")
	}
}
