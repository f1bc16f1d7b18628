package store

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// trail is a journal in which entry N is written in hour N.
type trail struct {
	*Store
	t    *testing.T
	last int64
}

func trailHour(seq int64) time.Time { return time.Unix(1_700_000_000+3600*seq, 0) }

func newTrail(t *testing.T, ids ...calls.CallID) *trail {
	tr := &trail{Store: openStore(t), t: t}
	tr.add(ids...)
	return tr
}

func (tr *trail) must(err error) {
	tr.t.Helper()
	check(tr.t, err)
}

func (tr *trail) add(ids ...calls.CallID) {
	batch := Batch{Checkpoint: &Checkpoint{tr.last + int64(len(ids)), "{}"}}
	for _, id := range ids {
		tr.last++
		event := calls.Audited{About: calls.About{Call: id}, What: fmt.Sprint("Deed ", tr.last)}
		batch.Entries = append(batch.Entries, calls.Entry{Seq: tr.last, At: trailHour(tr.last), User: "super", Event: event})
	}
	tr.must(tr.Append(tr.t.Context(), []Batch{batch}))
}

func (tr *trail) exec(statements string) {
	_, err := tr.writer.ExecContext(tr.t.Context(), statements)
	tr.must(err)
}

func (tr *trail) expireBefore(seq int64) {
	tr.must(tr.ExpireEntries(tr.t.Context(), trailHour(seq), trailHour(tr.last), func() error { return nil }))
}

func TestVerifyFindsTampering(t *testing.T) {
	for statements, words := range map[string]string{
		`UPDATE journal SET data = replace(data, 'Deed', 'Dead') WHERE seq = 8`:                              "entry 8 has been changed",
		`UPDATE journal SET user = 'admin' WHERE seq = 8`:                                                    "entry 8 has been changed",
		`UPDATE journal SET at = at + 1 WHERE seq = 10`:                                                      "entry 10 has been changed",
		`UPDATE journal SET call = 'a' WHERE seq = 8`:                                                        "entry 8 has been changed",
		`UPDATE journal SET event = 'barged' WHERE seq = 2`:                                                  "entry 2 has been changed",
		`UPDATE journal SET hash = NULL WHERE seq = 9`:                                                       "entry 9 has been changed",
		`DELETE FROM journal WHERE seq = 8`:                                                                  "missing between 7 and 9",
		`DELETE FROM journal WHERE seq = 2`:                                                                  "missing between 0 and 4",
		`DELETE FROM journal WHERE seq = 5`:                                                                  "missing between 4 and 7",
		`DELETE FROM journal WHERE call = 'held'`:                                                            "missing between 0 and 7",
		`DELETE FROM journal WHERE seq = 7`:                                                                  "missing between 5 and 8",
		`DELETE FROM journal WHERE seq = 10`:                                                                 "ends at entry 9",
		`DELETE FROM journal`:                                                                                "ends at entry 0",
		`UPDATE journal SET seq = seq - 17 WHERE seq IN (8, 9); UPDATE journal SET seq = -seq WHERE seq < 0`: "entry 8 has been changed or moved",
	} {
		tr := newTrail(t, "a", "held", "a", "held", "held", "", "b", "b", "", "b")
		tr.must(tr.PlaceLegalHold(t.Context(), LegalHold{Call: "held"}))
		tr.expireBefore(7)
		if got, err := tr.Verify(t.Context()); err != nil || got.Entries != 7 || got.Unbroken != 4 || !got.Since.Equal(trailHour(7)) {
			t.Fatalf("before any tampering: %+v, %v", got, err)
		}
		tr.exec(statements)
		if _, err := tr.Verify(t.Context()); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("%s: got %v, want %q", statements, err, words)
		}
		tr.add("c")
		if _, err := tr.Verify(t.Context()); err == nil {
			t.Errorf("%s: a later entry hid it", statements)
		}
	}
}

func TestOnlyASavedLineMayBeEmptied(t *testing.T) {
	for event, same := range map[string]bool{"line_kept": true, "audited": false} {
		whole, emptied := link{event: event, data: `{"name":"a"}`}, link{event: event, data: "{}"}
		if slices.Equal(whole.hash(nil), emptied.hash(nil)) != same {
			t.Errorf("%s: want the same hash to be %v", event, same)
		}
	}
}

func TestOnlyASealFindsARewrittenJournal(t *testing.T) {
	honest, forged := newTrail(t, "a", "b", "c"), newTrail(t, "a", "x", "c", "d")
	written, err := honest.Seal(t.Context())
	honest.must(err)
	seal, err := ParseSeal(written.String())
	honest.must(err)
	honest.add("d")
	_, err = honest.Verify(t.Context(), seal)
	honest.must(err)
	_, err = forged.Verify(t.Context())
	forged.must(err)
	if _, err := forged.Verify(t.Context(), seal); err == nil || !strings.Contains(err.Error(), "rewritten") {
		t.Errorf("got %v", err)
	}
	if _, err := newTrail(t, "a").Verify(t.Context(), seal); err == nil || !strings.Contains(err.Error(), "removed") {
		t.Errorf("a journal that was rolled back: got %v", err)
	}
}

func TestExpiryKeepsHeldCallsAndTheChain(t *testing.T) {
	tr := newTrail(t)
	rapid.Check(t, func(rt *rapid.T) {
		tr.exec(`DELETE FROM journal; DELETE FROM journal_seal; DELETE FROM legal_holds; DELETE FROM checkpoint`)
		ids := rapid.SampledFrom([]calls.CallID{"a", "b", "c"})
		held, want := map[calls.CallID]bool{}, []calls.Entry{}
		for range 4 {
			tr.last += rapid.Int64Range(0, 1).Draw(rt, "entries lost to a failed disk")
			from := tr.last
			tr.add(rapid.SliceOfN(ids, 1, 25).Draw(rt, "entries")...)
			added, err := tr.EntriesAfter(t.Context(), from, 100)
			tr.must(err)
			if id := ids.Draw(rt, "hold"); held[id] {
				tr.must(tr.LiftLegalHold(t.Context(), id))
				delete(held, id)
			} else {
				tr.must(tr.PlaceLegalHold(t.Context(), LegalHold{Call: id}))
				held[id] = true
			}
			cutoff := tr.last - rapid.Int64Range(-2, 30).Draw(rt, "kept")
			tr.expireBefore(cutoff)
			want = slices.DeleteFunc(append(want, added...), func(e calls.Entry) bool {
				return e.Seq < min(cutoff, tr.last) && !held[e.Event.Subject().Call]
			})
			got, err := tr.EntriesAfter(t.Context(), 0, 1000)
			tr.must(err)
			if _, err := tr.Verify(t.Context()); err != nil || !slices.Equal(got, want) {
				rt.Fatalf("%v; kept %v, want %v", err, got, want)
			}
			if _, last, err := tr.Replay(t.Context(), calls.Rules{}); err != nil || last.Seq != tr.last {
				rt.Fatalf("a start would go on from entry %d, not %d: %v", last.Seq, tr.last, err)
			}
		}
	})
}

func TestEntriesFromAWrongClockDoNotStopExpiry(t *testing.T) {
	tr := newTrail(t, slices.Repeat([]calls.CallID{"a"}, 3*entriesPerStep)...)
	tr.exec(fmt.Sprint(`UPDATE journal SET at = at * 2 WHERE seq <= `, entriesPerStep))
	tr.expireBefore(tr.last)
	if kept, err := tr.EntriesAfter(t.Context(), 0, 1000); err != nil || len(kept) != entriesPerStep+1 {
		t.Errorf("%d entries are left: %v", len(kept), err)
	}
}

// BenchmarkExpiryStep times the one transaction that a commit may have to wait behind.
func BenchmarkExpiryStep(b *testing.B) {
	s := openStore(b)
	batch := Batch{Checkpoint: &Checkpoint{int64(b.N*entriesPerStep + 1), "{}"}}
	for seq := range int64(b.N*entriesPerStep + 1) {
		event := calls.Audited{About: calls.About{Call: calls.CallID(fmt.Sprint(seq / 20))}}
		batch.Entries = append(batch.Entries, calls.Entry{Seq: seq + 1, OpenSeq: seq, At: trailHour(0), Event: event})
	}
	if err := s.Append(b.Context(), []Batch{batch}); err != nil {
		b.Fatal(err)
	}
	b.ResetTimer()
	if err := s.ExpireEntries(b.Context(), trailHour(1), trailHour(1), func() error { return nil }); err != nil {
		b.Fatal(err)
	}
}
