package cluster

import (
	"io"
	"sync/atomic"
	"testing"
	"time"

	"github.com/hashicorp/raft"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestAMemberThatRefusesARecordHoldsUpNoSender(t *testing.T) {
	var ends [2]*raft.NetworkTransport
	for index := range ends {
		end, err := raft.NewTCPTransport("127.0.0.1:0", nil, 1, time.Minute, io.Discard)
		rig.Must(t, err)
		defer end.Close()
		ends[index] = end
	}
	go func() {
		for {
			select {
			case message := <-ends[1].Consumer():
				message.Respond(&raft.AppendEntriesResponse{}, nil)
			case <-t.Context().Done():
				return
			}
		}
	}()
	line, err := (&transport{NetworkTransport: ends[0]}).AppendEntriesPipeline("b", ends[1].LocalAddr())
	rig.Must(t, err)
	defer line.Close()

	var told atomic.Bool
	go func() {
		for !told.Load() {
			_, err := line.AppendEntries(&raft.AppendEntriesRequest{Term: 1, PrevLogEntry: 1}, &raft.AppendEntriesResponse{})
			told.Store(err != nil)
		}
	}()
	<-line.Consumer() // raft reads no reply after this one
	testkit.Eventually(t, "the sender to be let go", told.Load)
}
