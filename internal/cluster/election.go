package cluster

import (
	"cmp"
	"context"
	"slices"
	"sync"
	"time"

	"github.com/hashicorp/raft"

	"github.com/answerpoint/answerpoint/internal/parts/clock"
)

// Raft waits a random time of up to three timeouts at each of two members. Here a standby
// calls the election itself, as soon as a majority finds that the leader is gone.
const (
	// leaderSilence is how long a leader whose machine does not answer may go unheard.
	leaderSilence = 900 * time.Millisecond
	// hearingGap is by how much two members' last word from one leader may differ.
	hearingGap         = 150 * time.Millisecond
	silenceCheckPeriod = 20 * time.Millisecond
	// raftTimeout is raft's own, for when that fails. leaderLease is how long a leader goes on without a quorum.
	raftTimeout, leaderLease = time.Second, 600 * time.Millisecond
	warmPeriod               = 10 * time.Second
)

// silenceTimer measures the leader's silence. It counts only time in which this process was running, so that a stall of its own accuses nobody.
type silenceTimer struct {
	mu                sync.Mutex
	leader            string // the last known
	quiet             time.Duration
	contact, lookedAt time.Time
	stoodAt           time.Time
}

func (t *silenceTimer) look(now, contact time.Time, leader string, following bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	const longestStep = 5 * silenceCheckPeriod
	if t.quiet += min(now.Sub(t.lookedAt), longestStep); !following || !contact.Equal(t.contact) {
		t.quiet = 0
	}
	if leader != "" {
		t.leader = leader
	}
	t.contact, t.lookedAt = contact, now
}

func (t *silenceTimer) finding() (leader string, quiet time.Duration) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.leader, t.quiet
}

// mayStand leaves each election time to end.
func (t *silenceTimer) mayStand(now time.Time, claim bool) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	may := now.Sub(t.stoodAt) > leaderSilence
	if may && claim {
		t.stoodAt = now
	}
	return may
}

func (n *Node) timeLeaderSilence(ctx context.Context) {
	for led := false; clock.Sleep(ctx, silenceCheckPeriod); {
		var contact time.Time
		s, leading := n.log.joined(), n.log.leadingIn() != 0
		if s != nil {
			contact = s.LastContact()
		}
		leader, _ := n.log.leader()
		n.silenceTimer.look(time.Now(), contact, leader, s != nil && !leading)
		if leading && !led {
			n.nudge()
		}
		led = leading
	}
}

// electionRequest asks a member whether it too finds the leader gone.
type electionRequest struct {
	From      string `json:"from"`
	Term      uint64 `json:"term"`
	LastIndex uint64 `json:"last_index"`
	Dead      string `json:"dead,omitempty"` // the leader, if its machine says that nothing listens
}

// electionReply is the answer. A member that is better placed to win stands itself.
type electionReply struct {
	Agrees bool `json:"agrees"`
	Stands bool `json:"stands"`
}

func (n *Node) hastenElections(ctx context.Context) {
	for clock.Sleep(ctx, silenceCheckPeriod) {
		s := n.log.joined()
		leader, quiet := n.silenceTimer.finding()
		leader = cmp.Or(leader, n.peers.latestActivation().Server) // it may have only just started
		peer, _ := n.peers.named(leader)
		if s == nil || s.State() == raft.Leader || !peer.refused && quiet < leaderSilence || !n.silenceTimer.mayStand(time.Now(), false) {
			continue
		}
		m := electionRequest{From: n.name, Term: s.CurrentTerm(), LastIndex: s.LastIndex()}
		if peer.refused {
			m.Dead = leader
		}
		switch carried := n.move(ctx, m); {
		case carried && s.CurrentTerm() == m.Term:
			n.stand(s)
		case quiet > 2*leaderSilence: // it may be alone for days
			clock.Sleep(ctx, pollPeriod)
		}
	}
}

// move reports whether a majority agrees, and leaves it to this member to stand.
func (n *Node) move(ctx context.Context, m electionRequest) bool {
	ctx, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	others := n.peers.all()
	wanted := (len(others) + 1) / 2
	others = slices.DeleteFunc(others, func(p Status) bool { return !p.fresh() })
	answers := make(chan electionReply, len(others))
	for _, peer := range others {
		go func() {
			answer, _ := ask[electionReply](ctx, n.link.client, peer.Address, "/election", m) // silence is no agreement
			answers <- answer
		}()
	}
	for range others {
		switch answer := <-answers; {
		case answer.Stands:
			n.silenceTimer.mayStand(time.Now(), true)
			return false
		case answer.Agrees && wanted == 1:
			return true
		case answer.Agrees:
			wanted--
		}
	}
	return false
}

func (n *Node) answerElection(ctx context.Context, m electionRequest) (electionReply, error) {
	s := n.log.joined()
	if s == nil || s.State() == raft.Leader {
		return electionReply{}, nil
	}
	leader, quiet := n.silenceTimer.finding()
	gone := quiet >= leaderSilence-hearingGap
	if peer, known := n.peers.named(leader); !gone && known && leader == m.Dead {
		n.peers.poll(ctx, n, peer.Identity, silence)
		peer, _ = n.peers.named(leader)
		gone = peer.refused
	}
	last := s.LastIndex()
	stands := gone && (s.CurrentTerm() > m.Term || last > m.LastIndex || last == m.LastIndex && n.own.Load().ready && n.name < m.From)
	if stands {
		n.stand(s)
	}
	return electionReply{gone, stands}, nil
}

// stand starts an election by the message that a leader sends its chosen successor, which voters heed at once.
// It is an ordinary election in all else, so a mistake here costs a takeover and never a record.
func (n *Node) stand(s *raftSession) {
	if !n.silenceTimer.mayStand(time.Now(), true) {
		return
	}
	header := raft.RPCHeader{ProtocolVersion: raft.ProtocolVersionMax}
	id, own := raft.ServerID(n.name), s.transport.LocalAddr()
	if s.State() == raft.Candidate { // it would wait out the round that it is in; a heartbeat from nobody ends that
		_ = s.transport.NetworkTransport.AppendEntries(id, own, &raft.AppendEntriesRequest{RPCHeader: header, Term: s.CurrentTerm()}, &raft.AppendEntriesResponse{})
	}
	_ = s.transport.TimeoutNow(id, own, &raft.TimeoutNowRequest{RPCHeader: header}, &raft.TimeoutNowResponse{}) // else raft's own timeout serves
}

// keepWarm keeps connections open to the other members, so that an election waits for no handshake. A vote for term 0 is always refused.
func (n *Node) keepWarm(ctx context.Context) {
	for wait := absence; clock.Sleep(ctx, wait); wait = warmPeriod {
		s := n.log.joined()
		for _, peer := range n.peers.all() {
			if s == nil || !peer.fresh() {
				continue
			}
			for range pooled {
				request := &raft.RequestPreVoteRequest{RPCHeader: raft.RPCHeader{ProtocolVersion: raft.ProtocolVersionMax, ID: []byte(n.name)}}
				go s.transport.RequestPreVote(raft.ServerID(peer.Name), raft.ServerAddress(peer.Address), request, &raft.RequestPreVoteResponse{}) //nolint:errcheck // only the connection matters
			}
		}
	}
}
