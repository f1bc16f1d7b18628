package reports

import (
	"slices"

	"github.com/answerpoint/answerpoint/internal/store"
)

// The waits that the service levels name.
const (
	promptAnswer   store.Millis = 10_000
	promptTransfer store.Millis = 15_000
	lateAnswer     store.Millis = 30_000
	longestAllowed store.Millis = 60_000
)

// mean gathers lengths of time.
type mean struct {
	count int
	sum   store.Millis
}

func (m *mean) add(length store.Millis) { m.count, m.sum = m.count+1, m.sum+length }

func (m *mean) merge(other mean) { m.count, m.sum = m.count+other.count, m.sum+other.sum }

func (m mean) seconds() float64 { return float64(m.sum) / float64(max(1, m.count)) / 1000 }

func (m mean) cell() any {
	if m.count == 0 {
		return nil
	}
	return tenths(m.seconds())
}

func secondsCell(length store.Millis) any { return mean{1, length}.cell() }

// share is how many of some calls something was true of.
type share struct{ hits, of int }

func (s *share) add(hit bool) {
	s.of++
	if hit {
		s.hits++
	}
}

// addWait counts a call that rang against a limit. One that left sooner than the limit could not have missed it, and is left out.
func (s *share) addWait(fact *store.Fact, limit store.Millis) {
	if fact.Is(store.Answered) || fact.Waited > limit {
		s.add(fact.Waited <= limit)
	}
}

func (s share) cell() any {
	if s.of == 0 {
		return nil
	}
	return tenths(100 * float64(s.hits) / float64(s.of))
}

// tally is one row of a breakdown.
type tally struct {
	received, abandoned, refused, transferred, outgoing int
	answer, length, hold                                mean
	prompt                                              share
}

// tallyOf counts one call. An outgoing call that the report is not about is counted, but not timed.
func tallyOf(fact *store.Fact, timed bool) (t tally) {
	switch {
	case fact.Is(store.Outgoing):
		t.outgoing = 1
	case fact.Is(store.Refused):
		t.received, t.refused = 1, 1
	default:
		t.received = 1
		t.prompt.addWait(fact, promptAnswer)
		if fact.Is(store.Answered) {
			t.answer.add(fact.Waited)
		} else if fact.Is(store.Abandoned) {
			t.abandoned = 1
		}
	}
	if timed && fact.Is(store.Answered) {
		t.length.add(fact.Length)
	}
	if timed && fact.Is(store.WasHeld) {
		t.hold.add(fact.Held)
	}
	if timed && fact.Is(store.Transferred) {
		t.transferred = 1
	}
	return t
}

func (t *tally) merge(other *tally) {
	t.received += other.received
	t.abandoned += other.abandoned
	t.refused += other.refused
	t.transferred += other.transferred
	t.outgoing += other.outgoing
	t.answer.merge(other.answer)
	t.length.merge(other.length)
	t.hold.merge(other.hold)
	t.prompt = share{t.prompt.hits + other.prompt.hits, t.prompt.of + other.prompt.of}
}

func tallyColumns(first string) []string {
	return []string{
		first, "Received", "Answered", "Abandoned", "Refused", "Transferred", "Outgoing",
		"Answered in 10 s (%)", "Mean answer (s)", "Mean length (s)", "Mean hold (s)",
	}
}

func (t *tally) row(label string) []any {
	return []any{
		label, t.received, t.answer.count, t.abandoned, t.refused, t.transferred, t.outgoing,
		t.prompt.cell(), t.answer.cell(), t.length.cell(), t.hold.cell(),
	}
}

// spread keeps lengths of time for their percentiles, as how many there were of each tenth of a second.
type spread struct {
	mean
	common []int          // by tenths, up to commonTenths
	rare   []store.Millis // the longer ones, in tenths
}

const commonTenths = 36_000

func (s *spread) add(length store.Millis) {
	s.mean.add(length)
	tenth := (length + 50) / 100
	if tenth >= commonTenths {
		s.rare = append(s.rare, tenth)
		return
	}
	if s.common == nil {
		s.common = make([]int, commonTenths)
	}
	s.common[tenth]++
}

// percentile is the least length that the given percent of them do not exceed.
func (s *spread) percentile(percent int) any {
	if s.count == 0 {
		return nil
	}
	rank := (s.count*percent + 99) / 100
	for tenth, count := range s.common {
		if rank -= count; rank <= 0 {
			return float64(tenth) / 10
		}
	}
	slices.Sort(s.rare)
	return float64(s.rare[rank-1]) / 10
}

func (s *spread) row(label string) []any {
	return []any{label, s.count, s.cell(), s.percentile(50), s.percentile(90), s.percentile(95), s.percentile(99), s.percentile(100)}
}

// overlap finds the most spans that were open at once. They must come in order of their start.
type overlap struct {
	ends []store.Millis // in order
	most int
}

func (o *overlap) add(start, length store.Millis) {
	over, _ := slices.BinarySearch(o.ends, start+1)
	o.ends = slices.Delete(o.ends, 0, over)
	place, _ := slices.BinarySearch(o.ends, start+length)
	o.ends = slices.Insert(o.ends, place, start+length)
	o.most = max(o.most, len(o.ends))
}
