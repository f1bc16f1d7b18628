package cluster

import (
	"context"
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

	"github.com/answerpoint/answerpoint/internal/store"
)

const fetchPause = time.Second

// fetchCopy replaces the database with that of a server which is up to date.
func (n *Node) fetchCopy(ctx context.Context) error {
	_, base := n.log.reach()
	source, found := n.peers.best(func(p Status) bool { return p.Ready && p.Applied >= base })
	if !found || time.Since(n.fetchedAt) < fetchPause {
		return nil
	}
	defer func() { n.fetchedAt = time.Now() }()
	if err := n.yield(ctx); err != nil && !store.Damaged(err) {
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
