package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/hashicorp/raft"

	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/store"
)

const (
	// silence is the least time in which a member of any release, going unheard, can be replaced.
	silence = 400 * time.Millisecond
	// usualKeeping is how many records stay in the log behind a snapshot.
	usualKeeping = 10_000
	// rejoinPause is how often a member that has left raft tries its disk again.
	rejoinPause = time.Second
)

// A record's first byte says what follows.
const (
	activationRecord = 'R' // the name of the server that is active from here on
	shipmentRecord   = 'S' // a store.Shipment
)

// raftLog is the agreed log. Its state machine only notes how far that reaches, so that no disk
// or change of role can hold raft up; the control loop reads the records themselves from the store.
// A snapshot is small too. It tells a server that is too far behind to fetch a copy of the database.
type raftLog struct {
	cfg  config.Config
	link *link
	keep uint64
	grew func()

	session atomic.Pointer[raftSession]
	whyOut  atomic.Pointer[error]

	mu   sync.Mutex
	head head
	base uint64 // the last record that the latest snapshot covers
}

// head is the last agreed record, and the activation that it belongs to.
type head struct {
	Index      uint64           `json:"index"`
	Activation store.Activation `json:"reign"`
}

var errOutOfRaft = errors.New("this member cannot use the cluster's log")

// openLog gives a log even if its file cannot be used. keepJoined goes on trying.
func openLog(cfg config.Config, link *link, keep uint64, grew func()) *raftLog {
	l := &raftLog{cfg: cfg, link: link, keep: keep, grew: grew}
	l.join()
	return l
}

func (l *raftLog) join() {
	l.mu.Lock()
	l.head, l.base = head{}, 0 // as at a start, raft applies the log afresh
	l.mu.Unlock()
	s, err := openSession(l.cfg, l.link, l.keep, machine{l})
	if err != nil {
		l.noteOut(err)
		return
	}
	l.session.Store(s)
	if l.whyOut.Swap(nil) != nil {
		slog.Info("taking part in the cluster's log again")
	}
}

func (l *raftLog) noteOut(err error) {
	if l.whyOut.Swap(&err) == nil {
		slog.Error("leaving the cluster's log until it can be written; calls go on", "error", err)
	}
}

// keepJoined takes a member whose file has failed out of raft, and back in when it can.
func (l *raftLog) keepJoined(ctx context.Context) {
	for clock.Sleep(ctx, stepPeriod) {
		if s := l.session.Load(); s != nil && s.store.fault() != nil {
			l.noteOut(s.store.fault())
			_ = l.leave() // it is known to have failed
		}
		if l.session.Load() == nil && clock.Sleep(ctx, rejoinPause) && hasRoom(folder(l.cfg)) {
			l.join()
		}
	}
}

func (l *raftLog) leave() error {
	if s := l.session.Swap(nil); s != nil {
		return s.leave()
	}
	return nil
}

// joined is nil while this member takes no part.
func (l *raftLog) joined() *raftSession {
	if s := l.session.Load(); s != nil && s.store.fault() == nil {
		return s
	}
	return nil
}

// do waits a bounded time for something that raft has been asked.
func (l *raftLog) do(ask func(*raftSession) raft.Future) error {
	s := l.joined()
	if s == nil {
		return errOutOfRaft
	}
	return await(ask(s))
}

func (l *raftLog) reach() (agreed head, base uint64) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.head, l.base
}

// leadingIn gives the raft term in which this member leads, or 0.
func (l *raftLog) leadingIn() uint64 {
	if s := l.joined(); s != nil {
		if term := s.CurrentTerm(); s.State() == raft.Leader {
			return term
		}
	}
	return 0
}

func (l *raftLog) leader() (name, address string) {
	if s := l.joined(); s != nil {
		address, name := s.LeaderWithID()
		return string(name), string(address)
	}
	return "", ""
}

// members reports false while they cannot be known.
func (l *raftLog) members() ([]raft.Server, bool) {
	if s := l.joined(); s != nil {
		return s.GetConfiguration().Configuration().Servers, true
	}
	return nil, false
}

func (l *raftLog) read(index uint64, record *raft.Log) error {
	if s := l.joined(); s != nil {
		return s.store.read(index, record)
	}
	return errOutOfRaft
}

// passTo asks another member to lead. The next step sees how it went.
func (l *raftLog) passTo(to Identity) {
	_ = l.do(func(s *raftSession) raft.Future {
		return s.LeadershipTransferToServer(raft.ServerID(to.Name), raft.ServerAddress(to.Address))
	})
}

type machine struct{ *raftLog }

func (m machine) Apply(record *raft.Log) any {
	defer m.grew()
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.head.Index = record.Index; record.Data[0] == activationRecord {
		m.head.Activation = store.Activation{Index: record.Index, Server: string(record.Data[1:])}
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
