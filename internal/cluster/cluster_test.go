package cluster

import (
	"crypto/tls"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/store"
)

const fewRecords = 4

// server is a node that a test can stop and start.
type server struct {
	*Node
	t   *testing.T
	cfg config.Config
}

func (s *server) start() {
	var err error
	s.Node, err = start(s.t.Context(), s.cfg, fewRecords)
	rig.Must(s.t, err)
}

func (s *server) halt() {
	if s.Node != nil {
		rig.Must(s.t, s.Halt())
		s.Node = nil
	}
}

func threeServers(t *testing.T) (servers []*server) {
	testkit.Slow(t)
	t.Parallel()
	var token string
	for _, name := range []string{"a", "b", "c"} {
		cfg, err := config.Parse(strings.NewReader(fmt.Sprintf(`web = {listen = "127.0.0.1:%d"}
			sip = {listen = "127.0.0.1:%d"}
			media = {webrtc_port = 0}
			cluster = {name = %q, listen = "127.0.0.1:%d"}
			trunk_group = [{name = "911", peers = ["127.0.0.1"]}]
			position = [{number = 1}]`, rig.FreePort(t), rig.FreePort(t), name, rig.FreePort(t))))
		rig.Must(t, err)
		if cfg.DataDir = t.TempDir(); token == "" {
			token, err = Init(t.Context(), cfg)
		} else {
			err = Join(t.Context(), cfg, token)
		}
		rig.Must(t, err)
		s := &server{t: t, cfg: cfg}
		t.Cleanup(s.halt)
		s.start()
		servers = append(servers, s)
		testkit.Eventually(t, name+" to be ready", func() bool { return s.own.Load().place.Activation.Index > 0 })
	}
	return servers
}

func activeOf(t *testing.T, servers []*server) (active *server) {
	testkit.Eventually(t, "an active server", func() bool {
		for _, active = range servers {
			if active.Node != nil && active.Term() != nil && active.Quorum() {
				return true
			}
		}
		return false
	})
	return active
}

func TestAServerBehindTheSnapshotFetchesACopyAndCanTakeOver(t *testing.T) {
	servers := threeServers(t)
	late := servers[2]
	late.halt()
	for index := range 5 * fewRecords {
		testkit.Eventually(t, "a record to be agreed", func() bool {
			active := activeOf(t, servers)
			return active.db.Load().SaveCursor(t.Context(), "count", int64(index+1)) == nil && active.settle(time.Second)
		})
	}
	for _, s := range servers[:2] {
		rig.Must(t, s.log.joined().Snapshot().Error())
	}
	replaced := filepath.Join(late.cfg.DataDir, store.FileName+".replaced")
	rig.Must(t, os.Remove(replaced))
	late.start()
	caughtUp := func() bool {
		count, _ := late.db.Load().Cursor(t.Context(), "count")
		return count == 5*fewRecords && late.own.Load().ready
	}
	testkit.Eventually(t, "the late server to catch up", caughtUp)
	_, err := os.Stat(replaced)
	rig.Must(t, err)

	// After a restart from its snapshot it needs no other copy.
	late.halt()
	rig.Must(t, os.Remove(replaced))
	late.start()
	activeOf(t, servers).halt()
	rig.Must(t, activeOf(t, servers).db.Load().SaveCursor(t.Context(), "after", 1))
	testkit.Eventually(t, "the late server to go on", func() bool {
		_, err := late.db.Load().Cursor(t.Context(), "after")
		return err == nil && caughtUp()
	})
	if _, err := os.Stat(replaced); err == nil {
		t.Error("it fetched the database again")
	}
}

func TestARecordIsMergedOnceHoweverOftenItIsSent(t *testing.T) {
	servers := threeServers(t)
	about, now := calls.About{Call: "apart"}, time.Now()
	call := calls.NewFloor(calls.Rules{}).With(now, calls.Presented{About: about, Kind: calls.Emergency, Group: "911"}).Calls[about.Call]
	record := calls.UnmergedRecord{ID: "one", Server: "c", At: now.Add(-time.Hour), Call: call, Entries: []calls.Merged{{About: about, Event: "presented"}}}
	for range 2 {
		for range 2 {
			testkit.Eventually(t, "the merge", func() bool {
				_, err := activeOf(t, servers).merge(t.Context(), record)
				return err == nil
			})
		}
		active := activeOf(t, servers)
		entries, err := active.db.Load().CallEntries(t.Context(), about.Call)
		rig.Must(t, err)
		var names []string
		for _, entry := range entries {
			names = append(names, calls.EventName(entry.Event))
		}
		if got := strings.Join(names, " "); got != "adopted merged ended" || !active.Term().Center.Board.Floor().Calls[about.Call].Callback.Open {
			t.Fatalf("a call whose server died long ago came in as %q, or is not to be called back", got)
		}
		active.halt()
	}
}

func TestOnlyMembersAreHeard(t *testing.T) {
	s := threeServers(t)[0]
	stranger, err := newClient(token{secret: "another cluster's"})
	rig.Must(t, err)
	stranger.security.RootCAs = s.link.security.RootCAs
	for _, certificates := range [][]tls.Certificate{stranger.security.Certificates, nil} {
		stranger.security.Certificates = certificates
		if _, err := ask[Status](t.Context(), stranger, s.cfg.Cluster.Listen, "/status", nil); err == nil {
			t.Errorf("a stranger with %d certificates was answered", len(certificates))
		}
	}
	later := store.Activation{Index: 1 << 40, Server: "b"}
	s.Hear((&Node{token: token{secret: "another cluster's"}}).prove(later))
	if s.peers.latestActivation() == later {
		t.Error("a false proof was believed")
	}
	if s.Hear(s.prove(later)); s.peers.latestActivation() != later {
		t.Error("a true proof was not believed")
	}
}

func TestWhatAPowerCutTookFromTheActiveServerComesBackFromTheLog(t *testing.T) {
	servers := threeServers(t)
	active, before := activeOf(t, servers), filepath.Join(t.TempDir(), "before")
	rig.Must(t, active.db.Load().CopyTo(t.Context(), before))
	rig.Must(t, active.db.Load().SaveCursor(t.Context(), "last second", 1))
	testkit.Eventually(t, "the record to be agreed", func() bool { return active.settle(time.Second) })
	for _, s := range servers {
		s.halt()
	}
	rig.Must(t, os.Rename(before, filepath.Join(active.cfg.DataDir, store.FileName)))
	for _, s := range servers {
		s.start()
	}
	testkit.Eventually(t, "the record to come back", func() bool {
		_, err := active.db.Load().Cursor(t.Context(), "last second")
		return err == nil
	})
}

func TestAServerThatHasJustReturnedCanBeHandedTheCalls(t *testing.T) {
	servers := threeServers(t)
	servers[1].halt()
	active := activeOf(t, servers)
	testkit.Eventually(t, "raft to have failed many times", func() bool { return active.Members()[1].Role == Unreachable })
	servers[1].start()
	testkit.Eventually(t, "a standby", func() bool { return active.Members()[1].Role == Standby })
	servers[2].halt()
	testkit.Eventually(t, "the other to be missed", func() bool { to, _ := active.Successor(); return to.Name == "b" })
	rig.Must(t, active.HandOver(t.Context()))
	if activeOf(t, servers) != servers[1] {
		t.Error("the calls did not move")
	}
}
