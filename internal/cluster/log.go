package cluster

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/raft"
	raftboltdb "github.com/hashicorp/raft-boltdb/v2"
	"go.etcd.io/bbolt"

	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	// silence is how long the leader may go unheard. An election follows within three times this.
	silence = 400 * time.Millisecond
	// usualKeeping is how many records stay in the log behind a snapshot.
	usualKeeping = 10_000
)

// A record's first byte says what follows.
const (
	reignRecord    = 'R' // the name of the server that is active from here on
	shipmentRecord = 'S' // a store.Shipment
)

// raftLog is the agreed log. Its state machine only notes how far that reaches, so that no disk
// or change of role can hold raft up; the control loop reads the records themselves from the store.
// A snapshot is small too. It tells a server that is too far behind to fetch a copy of the database.
type raftLog struct {
	*raft.Raft
	store *raftboltdb.BoltStore
	grew  func()

	mu   sync.Mutex
	head head
	base uint64 // the last record that the latest snapshot covers
}

// head is the last agreed record, and the reign that it belongs to.
type head struct {
	Index uint64      `json:"index"`
	Reign store.Reign `json:"reign"`
}

// gapless makes raft drop its whole log on being sent a snapshot, so that no record that was never agreed stays readable.
type gapless struct{ *raftboltdb.BoltStore }

func (gapless) IsMonotonic() bool { return true }

func openLogStore(cfg config.Config) (*raftboltdb.BoltStore, error) {
	logs, err := raftboltdb.New(raftboltdb.Options{
		Path: filepath.Join(folder(cfg), "raft.db"), BoltOptions: &bbolt.Options{Timeout: time.Second, NoFreelistSync: true},
	})
	if err != nil {
		return nil, fmt.Errorf("opening the cluster's log: %w", err)
	}
	return logs, nil
}

func raftConfig(cfg config.Config) *raft.Config {
	c := raft.DefaultConfig()
	c.LocalID, c.Logger = raft.ServerID(cfg.Cluster.Name), hclog.NewNullLogger()
	c.HeartbeatTimeout, c.ElectionTimeout, c.LeaderLeaseTimeout = silence, silence, silence
	c.ShutdownOnRemove = false
	return c
}

func openLog(cfg config.Config, link *link, keep uint64, grew func()) (*raftLog, error) {
	settings := raftConfig(cfg)
	settings.TrailingLogs, settings.SnapshotThreshold = keep, keep
	snapshots, err := raft.NewFileSnapshotStoreWithLogger(folder(cfg), 2, settings.Logger)
	if err != nil {
		return nil, err
	}
	l := &raftLog{grew: grew}
	if l.store, err = openLogStore(cfg); err != nil {
		return nil, err
	}
	transport := &persistent{NetworkTransport: raft.NewNetworkTransportWithConfig(&raft.NetworkTransportConfig{
		Stream: raftStreams{link.raft, link.client}, MaxPool: 3, Timeout: 2 * time.Second, Logger: settings.Logger,
	})}
	if l.Raft, err = raft.NewRaft(settings, machine{l}, gapless{l.store}, l.store, snapshots, transport); err != nil {
		return nil, errors.Join(err, transport.Close(), l.store.Close())
	}
	transport.log.Store(l)
	return l, nil
}

// persistent keeps offering records to a member that is down. Raft would back
// off for up to ten seconds, and leave a server that has returned unfit to take over.
type persistent struct {
	*raft.NetworkTransport
	log atomic.Pointer[raftLog]
}

func (p *persistent) AppendEntries(id raft.ServerID, to raft.ServerAddress, request *raft.AppendEntriesRequest, reply *raft.AppendEntriesResponse) error {
	for {
		err, l := p.NetworkTransport.AppendEntries(id, to, request, reply), p.log.Load()
		if heartbeat := request.PrevLogEntry == 0; err == nil || heartbeat || l == nil {
			return err
		}
		if !l.leading() || l.CurrentTerm() != request.Term || !slices.Contains(l.members(), raft.Server{ID: id, Address: to}) {
			return err
		}
		time.Sleep(pollPeriod)
	}
}

func (l *raftLog) shutDown() error { return l.Shutdown().Error() }

func (l *raftLog) reach() (agreed head, base uint64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.head, l.base
}

func (l *raftLog) leading() bool { return l.State() == raft.Leader }

func (l *raftLog) members() []raft.Server { return l.GetConfiguration().Configuration().Servers }

// add returns once a quorum has the record.
func (l *raftLog) add(kind byte, data []byte) error {
	return l.Apply(append([]byte{kind}, data...), silence).Error()
}

type machine struct{ *raftLog }

func (m machine) Apply(record *raft.Log) any {
	defer m.grew()
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.head.Index = record.Index; record.Data[0] == reignRecord {
		m.head.Reign = store.Reign{Index: record.Index, Server: string(record.Data[1:])}
	}
	return nil
}

func (m machine) Snapshot() (raft.FSMSnapshot, error) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.base = m.head.Index
	return m.head, nil
}

func (m machine) Restore(snapshot io.ReadCloser) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	err := json.NewDecoder(snapshot).Decode(&m.head)
	m.base = m.head.Index
	return err
}

func (h head) Persist(sink raft.SnapshotSink) error {
	if err := json.NewEncoder(sink).Encode(h); err != nil {
		return errors.Join(err, sink.Cancel())
	}
	return sink.Close()
}

func (head) Release() {}
