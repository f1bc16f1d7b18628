package suite

import (
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// Conversation is position 1 on a call through its desk phone.
type Conversation struct {
	*rig.Site
	Taker         *rig.Seat
	Ongoing       rig.Call
	Caller, Phone *rig.Party
}

// Converse starts a site and answers a call on it.
func Converse(t *testing.T, options rig.Options) Conversation {
	t.Helper()
	options.Phones = true
	site := Start(t, options)
	c := Conversation{Site: site, Taker: site.Seat("taker1", 1), Caller: site.Call(Dana)}
	c.Ongoing, c.Phone = c.Taker.Answer(Dana), site.Dialed("1")
	site.Expect("a conversation", rig.Together(c.Caller, c.Phone))
	return c
}

// Transfer sends the call to a number.
func (c Conversation) Transfer(to string) { c.Taker.Do("transfer", c.Ongoing, rig.Body{"to": to}) }

// ToldWhy waits for the call to be talking again, with a notice.
func (c Conversation) ToldWhy(notice string) {
	c.Taker.Until("the notice "+notice, c.Ongoing, func(call rig.Call) bool { return call.State == "talking" && strings.Contains(call.Notice, notice) })
}

// Keys waits for a line to be sent keypad tones, with '!' for a hookflash.
func Keys(t *testing.T, line *rig.Party, want string) {
	t.Helper()
	got := ""
	testkit.Eventually(t, "the keys "+want, func() bool {
		select {
		case key := <-line.Keys():
			got += string(key)
		default:
		}
		return len(got) == len(want)
	})
	if got != want {
		t.Fatalf("got the keys %s, want %s", got, want)
	}
}
