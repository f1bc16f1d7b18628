package cluster

import (
	"context"
	"errors"
	"net"
	"slices"
	"sync/atomic"
	"time"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/raft"
)

const (
	// Raft puts up to 64 records of any size under one deadline, which a slow link can never meet. So a
	// message is cut at messageBytes, and a single record that is larger gets bulkDeadline.
	messageBytes                  = 64 << 10
	messageDeadline, bulkDeadline = 2 * time.Second, 20 * time.Second
	pooled                        = 3 // connections to each member
)

// transport carries raft's messages over the link.
type transport struct {
	*raft.NetworkTransport
	bulk    *raft.NetworkTransport // it only sends
	session atomic.Pointer[raftSession]
}

func newTransport(link *link, logger hclog.Logger) *transport {
	open := func(in *inlet, deadline time.Duration) *raft.NetworkTransport {
		return raft.NewNetworkTransportWithConfig(&raft.NetworkTransportConfig{Stream: raftStreams{in, link.client}, MaxPool: pooled, Timeout: deadline, Logger: logger})
	}
	in := newInlet(link.listener.Addr())
	link.raft.Store(in)
	return &transport{NetworkTransport: open(in, messageDeadline), bulk: open(newInlet(in.address), bulkDeadline)}
}

// Close drops the idle connections too.
func (t *transport) Close() error {
	defer t.CloseStreams()
	defer t.bulk.CloseStreams()
	return errors.Join(t.NetworkTransport.Close(), t.bulk.Close())
}

// fitting is how many of the first records make one message, and whether that is bulk.
func fitting(records []*raft.Log) (count int, bulk bool) {
	size := 0
	for _, record := range records {
		if count > 0 && size+len(record.Data) > messageBytes {
			break
		}
		count, size = count+1, size+len(record.Data)
	}
	return count, size > messageBytes
}

// AppendEntries sends the records in as many messages as they need.
func (t *transport) AppendEntries(id raft.ServerID, to raft.ServerAddress, request *raft.AppendEntriesRequest, reply *raft.AppendEntriesResponse) error {
	for part, rest := *request, request.Entries; ; {
		count, bulk := fitting(rest)
		part.Entries, rest = rest[:count], rest[count:]
		by := t.NetworkTransport
		if bulk {
			by = t.bulk
		}
		if err := t.offer(by, raft.Server{ID: id, Address: to}, &part, reply); err != nil || !reply.Success || len(rest) == 0 {
			return err
		}
		part.PrevLogEntry, part.PrevLogTerm = part.Entries[count-1].Index, part.Entries[count-1].Term
	}
}

// offer keeps offering records to a member that is down. Raft would back
// off for up to ten seconds, and leave a server that has returned unfit to take over.
func (t *transport) offer(by *raft.NetworkTransport, to raft.Server, request *raft.AppendEntriesRequest, reply *raft.AppendEntriesResponse) error {
	for {
		err, s := by.AppendEntries(to.ID, to.Address, request, reply), t.session.Load()
		if heartbeat := request.PrevLogEntry == 0; err == nil || heartbeat || s == nil {
			return err
		}
		if s.State() != raft.Leader || s.CurrentTerm() != request.Term || !slices.Contains(s.GetConfiguration().Configuration().Servers, to) {
			return err
		}
		time.Sleep(pollPeriod)
	}
}

func (t *transport) AppendEntriesPipeline(id raft.ServerID, to raft.ServerAddress) (raft.AppendPipeline, error) {
	own, err := t.NetworkTransport.AppendEntriesPipeline(id, to)
	if err != nil {
		return nil, err
	}
	return newPipeline(own), nil
}

// persistently tries again after a prompt failure. Each idle connection to a member that has restarted fails once, and raft asks for a vote only once.
func persistently(send func() error) (err error) {
	for began, tries := time.Now(), 0; tries <= pooled && time.Since(began) < silence; tries++ {
		if err = send(); err == nil {
			break
		}
	}
	return err
}

func (t *transport) RequestVote(id raft.ServerID, to raft.ServerAddress, request *raft.RequestVoteRequest, reply *raft.RequestVoteResponse) error {
	return persistently(func() error { return t.NetworkTransport.RequestVote(id, to, request, reply) })
}

func (t *transport) RequestPreVote(id raft.ServerID, to raft.ServerAddress, request *raft.RequestPreVoteRequest, reply *raft.RequestPreVoteResponse) error {
	return persistently(func() error { return t.NetworkTransport.RequestPreVote(id, to, request, reply) })
}

func (t *transport) TimeoutNow(id raft.ServerID, to raft.ServerAddress, request *raft.TimeoutNowRequest, reply *raft.TimeoutNowResponse) error {
	return persistently(func() error { return t.NetworkTransport.TimeoutNow(id, to, request, reply) })
}

// raftStreams is raft's side of the link.
type raftStreams struct {
	*inlet
	client *client
}

func (s raftStreams) Dial(address raft.ServerAddress, _ time.Duration) (net.Conn, error) {
	return s.client.dial(context.Background(), string(address), raftProtocol)
}
