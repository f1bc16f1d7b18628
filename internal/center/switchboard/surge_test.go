package switchboard

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
)

const surgePositions, surgeRinging, surgeAbandoned = 100, 500, 1000

// surge is a floor on which every position talks, many callers wait and more have given up.
type surge struct {
	*Switchboard
	b      *testing.B
	placed int
}

func newSurge(b *testing.B, acd bool, journal Journal) *surge {
	rules := calls.Rules{
		Groups: []calls.TrunkGroup{{Name: "911", Kind: calls.Emergency}}, LookupRules: calls.LookupRules{HasALI: true},
		ACD: acd, HoldRecall: time.Hour, AnnounceAfter: time.Hour, OfferTimeout: time.Hour, OverflowAfter: time.Hour,
	}
	for n := range surgePositions + surgeRinging + 1 {
		rules.Groups[0].Trunks, rules.Positions = append(rules.Groups[0].Trunks, n+1), append(rules.Positions, calls.Position(n+1))
	}
	board, stop := runBoard(rules, journal, func(Change) {})
	b.Cleanup(stop)
	s := &surge{Switchboard: board, b: b}
	for _, position := range rules.Positions[:surgePositions] {
		actor := calls.Actor{User: position.String(), Role: calls.CallTaker, Position: position}
		mustDo(b, board, calls.SignIn{Actor: actor})
		mustDo(b, board, calls.Act{By: actor, Action: calls.Answer{Call: s.ring()}})
	}
	for range surgeAbandoned {
		s.giveUp(s.ring())
	}
	for range surgeRinging {
		s.ring()
	}
	return s
}

func (s *surge) ring() calls.CallID {
	s.placed++
	id := calls.CallID(fmt.Sprintf("20300105-140211-%08d", s.placed))
	mustDo(s.b, s.Switchboard, calls.ArriveOnLine{
		Arrive: calls.Arrive{Call: id, Group: "911", ANI: calls.ANI{Number: fmt.Sprintf("%03d55501%02d", 200+s.placed/100%700, s.placed%100), Status: calls.ANIOK}},
		Line:   calls.LineKept{Name: string(id), Line: calls.SavedLine{Of: id, Dialog: []byte(`"` + strings.Repeat("d", 1500) + `"`)}},
	})
	mustDo(s.b, s.Switchboard, calls.ALIAnswer{Call: id, ALI: calls.ALI{Status: calls.ALIFound, Raw: strings.Repeat("r", 400), Street: "MILL ST"}})
	return id
}

func (s *surge) giveUp(id calls.CallID) {
	mustDo(s.b, s.Switchboard, calls.PartyProgress{Call: id, State: calls.PartyEnded})
	mustDo(s.b, s.Switchboard, calls.LineClosed{Name: string(id)})
}

// BenchmarkACallInASurge times a call from its arrival until its callback is closed.
func BenchmarkACallInASurge(b *testing.B) {
	for _, name := range []string{"rules", "rules with ACD", "rules and disk"} {
		b.Run(name, func(b *testing.B) {
			journal := func(context.Context, []store.Batch) error { return nil }
			if name == "rules and disk" {
				journal = openStore(b).Append
			}
			s := newSurge(b, name == "rules with ACD", journal)
			for b.ReportAllocs(); b.Loop(); {
				id := s.ring()
				s.giveUp(id)
				mustDo(b, s.Switchboard, calls.Act{By: calls.Actor{User: "01", Position: 1}, Action: calls.CloseCallback{Call: id, Outcome: "no_answer"}})
			}
		})
	}
}
