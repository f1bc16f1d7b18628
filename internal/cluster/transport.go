package cluster

import (
	"context"
	"net"
	"slices"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/raft"
)

// transport carries raft's messages over the link.
type transport struct {
	*raft.NetworkTransport
	seat atomic.Pointer[seat]
}

func newTransport(link *link, logger hclog.Logger) *transport {
	inlet := newInlet(link.listener.Addr())
	link.raft.Store(inlet)
	return &transport{NetworkTransport: raft.NewNetworkTransportWithConfig(&raft.NetworkTransportConfig{
		Stream: raftStreams{inlet, link.client}, MaxPool: 3, Timeout: 2 * time.Second, Logger: logger,
	})}
}

// Close drops the idle connections too.
func (t *transport) Close() error {
	defer t.CloseStreams()
	return t.NetworkTransport.Close()
}

// AppendEntries keeps offering records to a member that is down. Raft would back
// off for up to ten seconds, and leave a server that has returned unfit to take over.
func (t *transport) AppendEntries(id raft.ServerID, to raft.ServerAddress, request *raft.AppendEntriesRequest, reply *raft.AppendEntriesResponse) error {
	for {
		err, s := t.NetworkTransport.AppendEntries(id, to, request, reply), t.seat.Load()
		if heartbeat := request.PrevLogEntry == 0; err == nil || heartbeat || s == nil {
			return err
		}
		if s.State() != raft.Leader || s.CurrentTerm() != request.Term || !slices.Contains(s.GetConfiguration().Configuration().Servers, raft.Server{ID: id, Address: to}) {
			return err
		}
		time.Sleep(pollPeriod)
	}
}

// raftStreams is raft's side of the link.
type raftStreams struct {
	*inlet
	client *client
}

func (s raftStreams) Dial(address raft.ServerAddress, _ time.Duration) (net.Conn, error) {
	return s.client.dial(context.Background(), string(address), raftProtocol)
}
