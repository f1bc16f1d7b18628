package cluster

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/raft"

	"github.com/answerpoint/answerpoint/internal/config"
)

// raftPatience bounds each wait for raft, which itself bounds only the wait to be heard.
const raftPatience = 3 * time.Second

var errRaftStalled = errors.New("the cluster's log does not answer")

// raftSession is one spell of taking part in raft. It lasts until the log's file fails.
type raftSession struct {
	*raft.Raft
	store     *logStore
	transport *transport
}

func raftConfig(cfg config.Config) *raft.Config {
	c := raft.DefaultConfig()
	c.LocalID, c.Logger = raft.ServerID(cfg.Cluster.Name), hclog.NewNullLogger()
	c.HeartbeatTimeout, c.ElectionTimeout, c.LeaderLeaseTimeout = raftTimeout, raftTimeout, leaderLease
	c.ShutdownOnRemove = false
	return c
}

func openSession(cfg config.Config, link *link, keep uint64, state raft.FSM) (*raftSession, error) {
	settings := raftConfig(cfg)
	settings.TrailingLogs, settings.SnapshotThreshold = keep, keep
	snapshots, err := raft.NewFileSnapshotStoreWithLogger(folder(cfg), 2, settings.Logger)
	if err != nil {
		return nil, err
	}
	s := &raftSession{}
	if s.store, err = openLogStore(cfg); err != nil {
		return nil, err
	}
	s.transport = newTransport(link, settings.Logger)
	opened := make(chan struct{})
	go func() { // the store may end it
		defer close(opened)
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("%w: %v", errDamagedLog, fault)
			}
		}()
		s.Raft, err = raft.NewRaft(settings, state, s.store, s.store, snapshots, s.transport)
	}()
	if <-opened; s.Raft == nil {
		return nil, errors.Join(cmp.Or(s.store.fault(), err), s.transport.Close(), s.store.file.Close())
	}
	s.transport.session.Store(s)
	return s, nil
}

func (s *raftSession) leave() error {
	stopping := s.Shutdown()
	err := s.transport.Close()
	_ = await(stopping) // what is left waits on a member that does not answer, and ends at its deadline
	return errors.Join(err, await(closing{s.store}))
}

// closing waits for the file's last transaction, which a panic may have left open.
type closing struct{ *logStore }

func (c closing) Error() error { return c.file.Close() }

func await(future raft.Future) error {
	done := make(chan error, 1)
	go func() { done <- future.Error() }()
	select {
	case err := <-done:
		return err
	case <-time.After(raftPatience):
		return errRaftStalled
	}
}
