package cluster

import (
	"context"
	"errors"

	"github.com/hashicorp/raft"
)

// pipeline is raft's own, but it ends at the first refusal. Raft stops reading replies there and may yet
// send two more messages, of which the second would wait for ever: that member would never get another record.
type pipeline struct {
	raft.AppendPipeline
	replies chan raft.AppendFuture
	stop    context.CancelFunc
}

func newPipeline(own raft.AppendPipeline) *pipeline {
	ctx, stop := context.WithCancel(context.Background())
	p := &pipeline{own, make(chan raft.AppendFuture), stop}
	go func() {
		defer own.Close()
		for accepted := true; accepted; {
			select {
			case reply := <-own.Consumer():
				accepted = reply.Response().Success && reply.Response().Term <= reply.Request().Term
				select {
				case p.replies <- reply:
				case <-ctx.Done():
					return
				}
			case <-ctx.Done():
				return
			}
		}
	}()
	return p
}

// AppendEntries takes only what fits one message. Raft sends the rest without a pipeline.
func (p *pipeline) AppendEntries(request *raft.AppendEntriesRequest, reply *raft.AppendEntriesResponse) (raft.AppendFuture, error) {
	if count, bulk := fitting(request.Entries); bulk || count < len(request.Entries) {
		return nil, errors.New("too large for one message")
	}
	return p.AppendPipeline.AppendEntries(request, reply)
}

func (p *pipeline) Consumer() <-chan raft.AppendFuture { return p.replies }

func (p *pipeline) Close() error {
	p.stop()
	return nil
}
