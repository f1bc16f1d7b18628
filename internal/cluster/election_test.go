package cluster

import (
	"testing"
	"time"

	"github.com/hashicorp/raft"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestAMembersOwnStallIsNotTheLeadersSilence(t *testing.T) {
	var v silenceTimer
	now := time.Now()
	contact := now
	look := func(after time.Duration) time.Duration {
		now = now.Add(after)
		v.look(now, contact, "east", true)
		_, quiet := v.finding()
		return quiet
	}
	if look(0); look(time.Minute) >= leaderSilence-hearingGap {
		t.Error("a member that wakes accuses the leader")
	}
	for range leaderSilence / silenceCheckPeriod {
		look(silenceCheckPeriod)
	}
	if look(0) < leaderSilence {
		t.Error("a silent leader is not accused")
	}
	if contact = now; look(silenceCheckPeriod) != 0 {
		t.Error("a leader that is heard is still accused")
	}
}

func TestADeadLeaderIsReplacedWithoutRaftsTimeout(t *testing.T) {
	servers := threeServers(t)
	active := activeOf(t, servers)
	others := othersThan(active, servers)
	for _, s := range others {
		testkit.Eventually(t, s.name+" to know the others", func() bool {
			peers := s.peers.all()
			return len(peers) == 2 && peers[0].fresh() && peers[1].fresh()
		})
	}
	// One member's word is not enough.
	testkit.Eventually(t, "a motion against a living leader to fail", func() bool {
		s := others[0].log.joined()
		return !others[0].move(t.Context(), electionRequest{From: others[0].name, Term: s.CurrentTerm(), LastIndex: s.LastIndex() + 100, Dead: active.cfg.Cluster.Name})
	})
	for _, s := range others {
		settings := s.log.joined().ReloadableConfig()
		settings.HeartbeatTimeout, settings.ElectionTimeout = time.Hour, time.Hour
		rig.Must(t, s.log.joined().ReloadConfig(settings))
	}
	active.halt()
	activeOf(t, others)
}

func TestAMemberThatIsATermAheadStandsForOneThatHasJustStarted(t *testing.T) {
	servers := threeServers(t)
	active := activeOf(t, servers)
	others := othersThan(active, servers)
	others[0].halt()
	active.halt()
	testkit.Eventually(t, "it to stand", func() bool {
		answer, _ := others[1].answerElection(t.Context(), electionRequest{From: "0", Term: 0, LastIndex: 1 << 20, Dead: active.cfg.Cluster.Name})
		return answer.Stands
	})
}

func TestAReplacedTermEndsWhileAMergeHoldsTheFiles(t *testing.T) {
	active := activeOf(t, threeServers(t))
	term := active.Term()
	active.files.Lock()
	defer active.files.Unlock()
	term.replaced.Store(true)
	testkit.Eventually(t, "the term to end", func() bool { return term.Over.Err() != nil })
}

func TestNoMessageOfSeveralRecordsIsLarge(t *testing.T) {
	var records []*raft.Log
	for _, size := range []int{10, 10, messageBytes + 1, messageBytes - 5, 5, 1} {
		records = append(records, &raft.Log{Data: make([]byte, size)})
	}
	for _, want := range []struct {
		count int
		bulk  bool
	}{{2, false}, {1, true}, {2, false}, {1, false}, {0, false}} {
		count, bulk := fitting(records)
		if count != want.count || bulk != want.bulk {
			t.Fatalf("with %d records left, %d go, and bulk is %t", len(records), count, bulk)
		}
		records = records[count:]
	}
}
