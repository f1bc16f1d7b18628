package e2e

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// conversation is position 1 on a call through its desk phone.
type conversation struct {
	*rig.Site
	seat          *rig.Seat
	call          rig.Call
	caller, taker *rig.Party
}

func converse(t *testing.T, options rig.Options) conversation {
	t.Helper()
	options.Phones = true
	site := start(t, options)
	c := conversation{Site: site, seat: site.Seat("taker1", 1), caller: site.Call(dana)}
	c.call, c.taker = c.seat.Answer(dana), site.Dialed("1")
	site.Expect("a conversation", rig.Together(c.caller, c.taker))
	return c
}

func (c conversation) transfer(to string) { c.seat.Do("transfer", c.call, rig.Body{"to": to}) }

func (c conversation) toldWhy(notice string) {
	c.seat.Until("the notice "+notice, c.call, func(call rig.Call) bool { return call.State == "talking" && strings.Contains(call.Notice, notice) })
}

// keys waits for a line to be sent keypad tones, with '!' for a hookflash.
func keys(t *testing.T, line *rig.Party, want string) {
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

func TestABridgeHoldsSixPartiesAndOutlastsTheCallTaker(t *testing.T) {
	c := converse(t, rig.Options{})
	var added []*rig.Party
	for n := range 5 {
		number := fmt.Sprint("802555011", n)
		c.transfer(number)
		added = append(added, c.Dialed(number))
	}
	if added[0].From() != dana {
		t.Errorf("the agency was given the number %s", added[0].From())
	}
	c.Expect("a conference", rig.Together(append(added, c.caller, c.taker)...))

	c.seat.Do("drop", c.call, rig.Body{"party": 2})
	c.seat.Do("drop", c.call, nil)
	added[3].HangUp()
	testkit.Eventually(t, "two parties to be dropped", func() bool { return added[1].IsEnded() && added[4].IsEnded() })
	c.Expect("the rest", rig.Together(c.caller, c.taker, added[0], added[2]))

	c.seat.Do("hold", c.call, nil)
	c.Expect("the others to talk during a hold", rig.Together(c.caller, added[0], added[2]).And(c.taker))
	c.seat.Do("retrieve", c.call, nil)
	c.seat.Do("release", c.call, nil)
	c.Expect("the others to stay joined", rig.Together(c.caller, added[0], added[2]).And(c.taker))
	c.seat.Do("barge", c.call, nil)
	c.caller.HangUp()
	c.Expect("the call to outlast the caller", rig.Together(c.taker, added[0], added[2]))
	c.seat.Do("release", c.call, nil)
	added[0].HangUp()
	testkit.Eventually(t, "the last party to be released", added[2].IsEnded)
}

func TestAFailedBridgeSaysWhyAndNeverHoldsTheCaller(t *testing.T) {
	c := converse(t, rig.Options{Calls: "transfer_timeout_seconds = 3"})
	c.transfer(rig.Busy)
	c.toldWhy("busy")
	c.transfer(rig.Unanswered)
	testkit.Eventually(t, "ringing behind the conversation", func() bool {
		return !c.taker.Lacks(440) && c.taker.Hears(c.caller.Hertz) && c.caller.Hears(c.taker.Hertz)
	})
	c.toldWhy("no answer")
	refused(t, c.seat, "calls/"+c.call.ID+"/transfer", rig.Body{"to": "911"}, http.StatusConflict, "rings at this center")
	refused(t, c.seat, "calls/"+c.call.ID+"/transfer", rig.Body{"to": "*12"}, http.StatusBadRequest, "No number is set for Fire")
	c.Expect("the conversation", rig.Together(c.caller, c.taker))

	c.transfer(agency + ",42#")
	keys(t, c.Dialed(agency), "42#")
}

func TestATransferThatLoopsBackIsStopped(t *testing.T) {
	site := start(t, rig.Options{})
	site.Edit(site.Exchange().String(), site.SIP.String())
	site.Restart()
	c := conversation{Site: site, seat: site.Seat("taker1", 1), caller: site.Call(dana)}
	c.call = c.seat.Answer(dana)
	c.transfer(agency)
	c.toldWhy("loops back")
	if live := c.seat.Calls(); len(live) != 1 {
		t.Errorf("%d calls are live", len(live))
	}
}

func TestHookflashTransfer(t *testing.T) {
	c := converse(t, rig.Options{Kind: "cama-gateway", Transfer: "hookflash"})
	c.transfer("*12")
	keys(t, c.caller, "!*12")
	c.Expect("the conversation to go on", rig.Together(c.caller, c.taker))
	c.seat.Do("drop", c.call, nil)
	keys(t, c.caller, "!")

	c.transfer("*14")
	keys(t, c.caller, "!*14")
	c.caller.Use(audio.Reorder(), nil)
	c.toldWhy("refused by the network")
	keys(t, c.caller, "!")

	c.seat.Do("flash", c.call, nil)
	c.seat.Do("dtmf", c.call, rig.Body{"digits": "5#"})
	keys(t, c.caller, "!5#")
	c.transfer(agency)
	c.seat.Do("release", c.call, nil)
	keys(t, c.caller, "!"+agency)
	testkit.Eventually(t, "the trunk to be released after the digits", c.caller.IsEnded)
}

func TestReferTransfer(t *testing.T) {
	c := converse(t, rig.Options{Transfer: "refer"})
	c.caller.OnRefer(func(to string) int {
		if strings.Contains(to, agency) {
			return 200
		}
		return 486
	})
	c.transfer(rig.Busy)
	c.toldWhy("busy")
	c.Expect("the conversation", rig.Together(c.caller, c.taker))
	c.transfer(agency)
	if ended := c.seat.Until("the end", c.call, rig.InState("ended")); ended.Abandoned || !strings.Contains(ended.EndReason, "Transferred") {
		t.Errorf("it ended as %+v", ended)
	}
}

func TestConferenceAndHandOverBetweenPositions(t *testing.T) {
	c := converse(t, rig.Options{})
	second, third := c.Seat("taker2", 2), c.Seat("taker3", 3)
	c.seat.Do("conference", c.call, rig.Body{"position": 2})
	refused(t, third, "calls/"+c.call.ID+"/answer", nil, http.StatusConflict, "already")
	second.Post("position/answer-next", nil)
	colleague := c.Dialed("2")
	c.Expect("a conference", rig.Together(c.caller, c.taker, colleague))

	second.Post("position/mute", nil)
	c.Expect("mute", rig.Together(c.caller, c.taker).And(colleague, c.caller, c.taker))
	second.Do("release", c.call, nil)
	c.seat.Do("hand-over", c.call, rig.Body{"position": 3})
	if handed := third.Do("answer", c.call, nil); handed.Position != 3 || !rig.Located(handed) {
		t.Errorf("after the hand-over it is %+v", handed)
	}
	c.Expect("the hand-over", rig.Together(c.caller, c.Dialed("3")).And(c.taker).And(colleague))
}

func TestADeskPhoneThatHangsUpIsRungAgain(t *testing.T) {
	c := converse(t, rig.Options{})
	c.taker.HangUp()
	c.Expect("the conversation to resume", rig.Together(c.caller, c.Dialed("1")))
}

func TestCallbackRedialAndManualDial(t *testing.T) {
	site := start(t, rig.Options{Kind: "cama-gateway", Phones: true})
	seat := site.Seat("taker1", 1)
	wireless := site.Call("*408025550177#*8025550190#")
	call := seat.Find("8025550177", rig.Located)
	wireless.HangUp()
	seat.Until("an abandoned call", call, func(call rig.Call) bool { return call.Abandoned && call.Callback.Open })

	back := seat.Do("callback", call, nil)
	phone, called := site.Dialed("1"), site.Dialed("8025550177")
	site.Expect("the callback", rig.Together(phone, called))
	if called.From() != rig.AdminLine || back.ALI.Raw != call.ALI.Raw {
		t.Errorf("the callback came from %s with %+v", called.From(), back)
	}
	seat.Do("release", back, nil)
	seat.Post("position/redial", nil)
	again := site.Dialed("8025550177")
	site.Expect("the redial", rig.Together(phone, again))
	seat.Post("position/dial", rig.Body{"to": "(802) 555-0199"})
	site.Expect("a new call to hold the last", rig.Together(phone, site.Dialed(agency)).And(again))
}
