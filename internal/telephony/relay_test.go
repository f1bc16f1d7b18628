package telephony

import (
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/tty/rtt"
)

func TestANewReaderGetsTheEndOfTheConversation(t *testing.T) {
	long := strings.Repeat("ñ", calls.ReviewLength)
	for want, lines := range map[string][]calls.Line{
		"":                                  nil,
		"help\n[911] where\n[Caller] 22 Mi": {{From: calls.FromCaller, Text: "help"}, {From: calls.FromCenter, Text: "where"}, {From: calls.FromCaller, Text: "22 Mi"}},
		long:                                {{From: calls.FromCaller, Text: long}},
		calls.LostText + long:               {{From: calls.FromCaller, Text: "not" + long}},
	} {
		call := &calls.Call{Parties: []calls.Party{{Destination: calls.Destination{Label: "Caller"}}, {}}, TTY: calls.TTY{Lines: lines}}
		turns := rtt.NewTurns(typistOf(call, calls.Caller))
		recall(turns, call, 1)
		if got, _ := turns.Take(1000, callTaker, time.Time{}); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
