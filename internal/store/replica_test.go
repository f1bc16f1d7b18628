package store

import (
	"context"
	"database/sql"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func newReplica(t *testing.T) *Replica {
	db := openStore(t)
	check(t, db.Found(t.Context(), "east"))
	r, err := db.Replica(t.Context())
	check(t, err)
	return r
}

// dump is every replicated row, and how many calls are indexed.
func dump(t *testing.T, r *Replica) string {
	queries := []string{`SELECT count(*) FROM call_index`}
	for _, table := range slices.Sorted(maps.Keys(r.tables)) {
		queries = append(queries, "SELECT "+image(r.tables[table], table)+" FROM "+table+" ORDER BY 1")
	}
	var all []string
	for _, query := range queries {
		rows, err := list(t.Context(), r.Store, func(row *sql.Rows) (text string, err error) {
			err = row.Scan(&text)
			return text, err
		}, query)
		check(t, err)
		all = append(all, rows...)
	}
	return strings.Join(all, "\n")
}

// scribble makes one write of any kind. Some are refused, as they would be in life.
func scribble(t *testing.T, p *rapid.T, r *Replica) {
	ctx, name := t.Context(), rapid.SampledFrom([]string{"a", "b", `'"é`}).Draw(p, "name")
	floor, last, err := r.Replay(ctx, calls.Rules{})
	check(p, err)
	commit := func(events ...calls.Event) {
		batch, now := Batch{}, time.Now()
		for index, event := range events {
			batch.Entries = append(batch.Entries, calls.Entry{Seq: last.Seq + 1 + int64(index), At: now, Event: event})
		}
		floor = floor.With(now, events...)
		if call := floor.Calls[events[0].Subject().Call]; call != nil {
			batch.Ended = []*calls.Call{call}
		}
		if rapid.Bool().Draw(p, "checkpoint") {
			var err error
			batch.Checkpoint, err = NewCheckpoint(floor, last.Seq+int64(len(events)))
			check(p, err)
		}
		check(p, r.Append(ctx, []Batch{batch}))
	}
	about := calls.About{Call: calls.CallID(fmt.Sprint("call", last.Seq))}
	rapid.SampledFrom([]func(){
		func() { commit(calls.CallRefused{About: about}, calls.Filed{About: about}) },
		func() { commit(calls.CallRefused{About: about}) },
		func() { commit(calls.LineKept{Name: name, Line: calls.SavedLine{Dialog: fmt.Append(nil, last.Seq)}}) },
		func() { commit(calls.LineClosed{Name: name}) },
		func() { _ = r.AddUser(ctx, User{Name: name, Role: calls.Admin}) },
		func() { _ = r.SaveSession(ctx, Session{TokenHash: name, Actor: calls.Actor{User: name}}) },
		func() { _ = r.DeleteSession(ctx, name) },
		func() { _ = r.SaveCursor(ctx, name, last.Seq) },
		func() { _ = r.LiftLegalHold(ctx, calls.CallID(name)) },
		func() { _ = r.PlaceLegalHold(ctx, LegalHold{Call: calls.CallID(name), At: time.Now()}) },
		func() {
			_, version, _ := r.Setting(ctx, name, 0)
			_ = r.SaveSetting(ctx, name, version, fmt.Appendf(nil, `{"n": %d}`, last.Seq))
		},
		func() {
			now, pause := time.Now(), func() error { return nil }
			check(p, r.ExpireCalls(ctx, now, pause))
			check(p, r.ExpireEntries(ctx, now, now, pause))
		},
	}).Draw(p, "write")()
}

func TestCopiesAgreeWhateverIsShippedOrTakenBack(t *testing.T) {
	ctx, index := t.Context(), uint64(0)
	active, standby := newReplica(t), newReplica(t)
	check(t, active.SetWritable(ctx, true))
	check(t, standby.SetWritable(ctx, true))
	rapid.Check(t, func(p *rapid.T) {
		for range rapid.IntRange(1, 4).Draw(p, "writes") {
			scribble(t, p, active)
		}
		if rapid.Bool().Draw(p, "deposed") {
			check(p, active.SetAside(ctx, "east", time.Time{}))
			active, standby = standby, active
		} else {
			shipment, _, err := active.NextShipment(ctx)
			check(p, err)
			index++
			check(p, active.Follow(ctx, index, Activation{}, []Shipment{shipment}))
			check(p, standby.Follow(ctx, index, Activation{}, []Shipment{shipment}))
		}
		if a, b := dump(t, active), dump(t, standby); a != b {
			p.Fatalf("the copies differ:\n%s\n\n%s", a, b)
		}
		_, err := standby.Verify(ctx)
		check(p, err)
		var whole, names int
		check(p, standby.readers.QueryRow(`SELECT count(*), count(DISTINCT data ->> 'name') FROM journal WHERE event = 'line_kept' AND data != '{}'`).Scan(&whole, &names))
		if whole != names {
			p.Fatalf("%d copies of %d lines are whole", whole, names)
		}
	})
}

func TestABacklogIsNeverCutWithinABatch(t *testing.T) {
	ctx, active, standby := t.Context(), newReplica(t), newReplica(t)
	for seq := int64(0); seq < 30; seq += 3 {
		var batch Batch
		for index := range int64(3) {
			batch.Entries = append(batch.Entries, calls.Entry{Seq: seq + index + 1, At: time.Now(), Event: calls.Audited{What: strings.Repeat("x", 30_000)}})
		}
		check(t, active.Append(ctx, []Batch{batch}))
	}
	shipments := uint64(0)
	for all := false; !all; shipments++ {
		shipment, last, err := active.NextShipment(ctx)
		check(t, err)
		check(t, active.Follow(ctx, shipments, Activation{}, []Shipment{shipment}))
		check(t, standby.Follow(ctx, shipments, Activation{}, []Shipment{shipment}))
		if trail, err := standby.Verify(ctx); err != nil || trail.Entries%3 != 0 {
			t.Fatalf("after shipment %d the standby has %d entries: %v", shipments, trail.Entries, err)
		}
		all = last
	}
	if shipments < 2 {
		t.Error("the backlog went whole")
	}
}

func TestRowsPassBetweenReleasesWithOtherColumns(t *testing.T) {
	ctx, newer, older := t.Context(), newReplica(t), newReplica(t)
	_, err := newer.writer.ExecContext(ctx, `ALTER TABLE cursors ADD COLUMN note TEXT NOT NULL DEFAULT 'none'; CREATE TABLE novel (id INTEGER PRIMARY KEY) STRICT`)
	check(t, err)
	newer, err = newer.Replica(ctx)
	check(t, err)
	_, err = newer.writer.ExecContext(ctx, `INSERT INTO novel VALUES (1)`)
	check(t, err)
	for index, pair := range [][2]*Replica{{newer, older}, {older, newer}} {
		name := fmt.Sprint("printer ", index)
		check(t, pair[0].SaveCursor(ctx, name, 7))
		shipment, _, err := pair[0].NextShipment(ctx)
		check(t, err)
		check(t, pair[1].Follow(ctx, 1, Activation{}, []Shipment{shipment}))
		if place, err := pair[1].Cursor(ctx, name); place != 7 {
			t.Errorf("%s came as %d: %v", name, place, err)
		}
	}
}

func TestSettingsAreReadOnlyUntilAllowedOrAlone(t *testing.T) {
	ctx, r := t.Context(), newReplica(t)
	if err := r.SaveSetting(ctx, "a", 0, []byte("1")); err == nil || !strings.Contains(err.Error(), ReadOnlyMessage) {
		t.Errorf("saving gave %v", err)
	}
	check(t, r.StandAlone(ctx))
	check(t, r.SaveSetting(ctx, "a", 0, []byte("1")))
	if some, err := r.Unshipped(ctx); some || err != nil {
		t.Errorf("a database that stands alone has an outbox: %v", err)
	}
}

func TestAMapGoesPieceByPieceAndLeavesOnlyItsKeys(t *testing.T) {
	ctx, r := t.Context(), newReplica(t)
	check(t, r.SetWritable(ctx, true))
	var sizes []int
	r.PaceBulk(func(ctx context.Context) {
		shipment, all, err := r.NextShipment(ctx)
		check(t, err)
		if !all || len(shipment.Changes) != 1 {
			t.Fatalf("%d changes wait in the outbox", len(shipment.Changes))
		}
		sizes = append(sizes, len(shipment.Changes[0].Row))
		check(t, r.Follow(ctx, uint64(len(sizes)), Activation{}, []Shipment{shipment}))
	})
	check(t, r.SaveMapLayer(ctx, "roads", make([]byte, 3*mapPieceBytes)))
	check(t, r.PruneMapLayers(ctx, nil))
	if len(sizes) != 6 || slices.Max(sizes[3:]) > 100 {
		t.Errorf("three pieces came and went as %v", sizes)
	}
}

func TestShippingWaitsForNoSearch(t *testing.T) {
	ctx, r := t.Context(), newReplica(t)
	for range r.readers.Stats().MaxOpenConnections {
		search, err := r.readers.Conn(ctx)
		check(t, err)
		defer search.Close()
	}
	check(t, r.SaveCursor(ctx, "a", 1))
	ctx, cancel := context.WithTimeout(ctx, time.Minute)
	defer cancel()
	shipment, _, err := r.NextShipment(ctx)
	check(t, err)
	if held, err := r.Holds(ctx, shipment); !held {
		t.Errorf("its own shipment is not in its outbox: %v", err)
	}
}

func TestAnUnmergedRecordWithACallerOnTheLineGoesBeforeABacklog(t *testing.T) {
	ctx, r := t.Context(), newReplica(t)
	check(t, r.SetAsideAs(ctx, []calls.UnmergedRecord{{ID: "old"}, {ID: "older"}}))
	check(t, r.SetAsideAs(ctx, []calls.UnmergedRecord{{ID: "live", Lines: map[string]*calls.SavedLine{"leg": {}}}}))
	waiting, err := r.Unmerged(ctx, 2)
	if err != nil || len(waiting) != 2 || waiting[0].ID != "live" || waiting[1].ID != "old" {
		t.Errorf("they go as %+v, %v", waiting, err)
	}
}
