package cluster

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/store"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}

// breakLog closes a member's file under raft, so that its next read or write fails, and keeps it from rejoining.
func (s *server) breakLog() (mend func()) {
	trial := filepath.Join(folder(s.cfg), "trial")
	rig.Must(s.t, os.MkdirAll(filepath.Join(trial, "in the way"), 0o700))
	rig.Must(s.t, s.log.joined().store.file.Close())
	return func() { rig.Must(s.t, os.RemoveAll(trial)) }
}

func (s *server) alarmed(key, text string) {
	s.t.Helper()
	testkit.Eventually(s.t, "the alarm "+key, func() bool {
		term := s.Term()
		return term != nil && strings.Contains(term.Center.Board.Floor().Alarms[key].Text, text)
	})
}

func othersThan(one *server, servers []*server) (others []*server) {
	for _, s := range servers {
		if s != one {
			others = append(others, s)
		}
	}
	return others
}

func TestAServerThatCannotUseTheLogKeepsItsCallsUntilAnotherCan(t *testing.T) {
	servers := threeServers(t)
	active := activeOf(t, servers)
	others := othersThan(active, servers)
	for _, s := range others {
		s.halt()
	}
	term, mend := active.Term(), active.breakLog()
	_ = active.db.Load().SaveCursor(t.Context(), "something to ship", 1)
	others[0].start() // it calls an election, whose term the active server cannot save
	active.alarmed("cluster "+active.name+" journal", "has failed")
	rig.Must(t, term.Center.Board.Do(calls.Audited{What: "done while out of raft"}))
	if active.Term() != term {
		t.Fatal("it gave its calls up with nobody to take them")
	}

	others[1].start()
	successor := activeOf(t, others)
	testkit.Eventually(t, "the entry to reach the successor's own journal", func() bool {
		entries, _ := successor.db.Load().EntriesAfter(t.Context(), 0, 1000)
		for _, entry := range entries {
			if entry.Event == (calls.Audited{What: "done while out of raft"}) {
				return true
			}
		}
		return false
	})
	if active.Term() != nil {
		t.Error("both are taking calls")
	}
	mend()
	testkit.Eventually(t, "it to stand by again", func() bool { peer, _ := successor.peers.named(active.name); return peer.sound() })
}

func TestAMemberWithADamagedLogStartsAndSaysSo(t *testing.T) {
	servers := threeServers(t)
	active := activeOf(t, servers)
	damaged := othersThan(active, servers)[0]
	damaged.halt()
	path := filepath.Join(folder(damaged.cfg), "raft.db")
	data, err := os.ReadFile(path)
	rig.Must(t, err)
	for index := 2 * os.Getpagesize(); index < len(data); index++ { // all but the two pages that say what the file is
		data[index] = byte(index * 7)
	}
	rig.Must(t, os.WriteFile(path, data, 0o600))
	damaged.start()
	activeOf(t, servers).alarmed("cluster "+damaged.name+" journal", "log is damaged")
}

func TestAStandbysOwnTroublesAreAlarms(t *testing.T) {
	servers := threeServers(t)
	active := activeOf(t, servers)
	standby := othersThan(active, servers)[0]
	standby.halt()
	file := testkit.WriteCertificate(t, t.TempDir(), time.Now().Add(time.Hour))
	standby.cfg.Web.Certificate, standby.cfg.Web.Key, standby.cfg.Alarms.DiskLowMB = file, file, 1<<30
	standby.start()
	activeOf(t, servers).alarmed("cluster "+standby.name+" certificate web", "expires")
	activeOf(t, servers).alarmed("cluster "+standby.name+" disk", "almost full")
}

func TestAWrongClockAnOldReleaseAndALagAreNoticed(t *testing.T) {
	asked := time.Now()
	heard := asked.Add(800 * time.Millisecond)
	for offset, want := range map[time.Duration]bool{-1100 * time.Millisecond: true, -900 * time.Millisecond: false, 1700 * time.Millisecond: false, 2 * time.Second: true} {
		peer := Status{Protocol: protocol, skewed: skewed(asked.Add(offset), asked, heard)}
		if _, got := troublesOf(peer, nil)["skew"]; got != want {
			t.Errorf("a clock %v from the question: %t", offset, got)
		}
	}
	if got := troublesOf(Status{skewed: skewed(time.Time{}, asked, heard)}, nil); len(got) != 1 || got["release"] == "" {
		t.Errorf("the first release has the troubles %v", maps.Keys(got))
	}
	var lag lagMeter
	for second, want := range []uint64{0, 0, 0, 0, 0, 100, 100, 100, 100, 100, 105} {
		if got := lag.overdue(uint64(100+second), asked.Add(time.Duration(second)*time.Second)); got != want {
			t.Errorf("at second %d, record %d is overdue", second, got)
		}
	}
}

// TestATailNeverContinuesAnotherJournal sends pieces of two journals that part somewhere, in any order.
func TestATailNeverContinuesAnotherJournal(t *testing.T) {
	rapid.Check(t, func(p *rapid.T) {
		const length = 12
		var journals [2]entries
		fork := rapid.IntRange(1, length).Draw(p, "fork")
		for index := range length {
			for side := range journals {
				at := time.Unix(int64(index), int64(side*min(1, index/fork)))
				journals[side] = append(journals[side], calls.Entry{Seq: int64(index + 1), At: at, Event: calls.Audited{What: at.String()}})
			}
		}
		stored := journals[0][rapid.IntRange(0, length-1).Draw(p, "stored")]
		var held heldTail
		send := func(piece entries) int64 {
			var more tail
			data, err := json.Marshal(tail{Entries: piece})
			rig.Must(p, errors.Join(err, json.Unmarshal(data, &more)))
			next, err := held.extend(more, stored)
			rig.Must(p, err)
			return next
		}
		for range rapid.IntRange(0, 6).Draw(p, "pieces") {
			first := rapid.IntRange(0, length-1).Draw(p, "first")
			send(journals[rapid.IntRange(0, 1).Draw(p, "side")][first:rapid.IntRange(first, length).Draw(p, "end")])
			rest, _ := held.after(stored)
			whole := false
			for _, journal := range journals {
				fits := journal[stored.Seq-1].At.Equal(stored.At)
				for index, entry := range rest {
					fits = fits && journal[int(stored.Seq)+index].Event == entry.Event
				}
				whole = whole || fits
			}
			if !whole {
				p.Fatalf("after %v it would take up %v", stored, rest)
			}
		}
		for next := send(nil); next < length; {
			next = send(journals[0][next-1 : min(length, next+2)])
		}
		if rest, _ := held.after(stored); len(rest) < length-int(stored.Seq) {
			p.Fatalf("sent all that it asked for, it has %v after %v", rest, stored)
		}
	})
}

func TestAServerWhoseDatabaseMakesNoSenseFetchesAnother(t *testing.T) {
	servers := threeServers(t)
	active := activeOf(t, servers)
	damaged := othersThan(active, servers)[0]
	raw, err := sql.Open("sqlite", "file:"+filepath.Join(damaged.cfg.DataDir, store.FileName)+"?_pragma=busy_timeout(30000)&_txlock=immediate")
	rig.Must(t, err)
	_, err = raw.ExecContext(t.Context(), `BEGIN IMMEDIATE; UPDATE replica SET capturing = 0; REPLACE INTO checkpoint VALUES (1, 1, '[]'); UPDATE replica SET capturing = 1; COMMIT`)
	rig.Must(t, errors.Join(err, raw.Close()))
	// It finds out only when it is handed the calls, which then go on to another.
	testkit.Eventually(t, "it to take calls on a sound copy", func() bool {
		now := activeOf(t, servers)
		if peer, _ := now.peers.named(damaged.name); peer.sound() {
			_ = now.inTurn(t.Context(), func(ctx context.Context) error { return now.handTo(ctx, peer.Identity) })
		}
		return now == damaged
	})
}

func TestAnAnswerOnTheOtherSideOfASplitAmendsTheRecordOnce(t *testing.T) {
	servers := threeServers(t)
	about, now := calls.About{Call: "both"}, time.Now()
	ringing := calls.NewFloor(calls.Rules{}).With(now, calls.Presented{About: about, Kind: calls.Emergency, Group: "911"})
	abandoned, answered := ringing.With(now, calls.CallEnded{About: about, Abandoned: true}).Calls[about.Call], *ringing.Calls[about.Call]
	answered.AnsweredAt = now
	answer := []calls.Merged{{About: about, At: now, Event: "answered"}}
	for _, record := range []calls.UnmergedRecord{{ID: "ours", Call: abandoned}, {ID: "memory", Call: &answered, Entries: answer}, {ID: "disk", Call: &answered, Entries: answer}} {
		testkit.Eventually(t, "the merge", func() bool {
			_, err := activeOf(t, servers).merge(t.Context(), record)
			return err == nil
		})
	}
	db := activeOf(t, servers).db.Load()
	call, err := db.Call(t.Context(), about.Call)
	rig.Must(t, err)
	entries, err := db.CallEntries(t.Context(), about.Call)
	rig.Must(t, err)
	entries = slices.DeleteFunc(entries, func(e calls.Entry) bool { return calls.EventName(e.Event) != "merged" })
	if call.Live() || call.AnsweredAt.IsZero() || !call.Callback.Open || len(entries) != 1 {
		t.Errorf("the record is %+v, with the merged entries %v", call, entries)
	}
}
