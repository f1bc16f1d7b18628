package telephony

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestABridgeHoldsSixPartiesAndOutlastsTheCallTaker(t *testing.T) {
	c := suite.Converse(t, rig.Options{})
	var added []*rig.Party
	for n := range 5 {
		number := fmt.Sprint("802555011", n)
		c.Transfer(number)
		added = append(added, c.Dialed(number))
	}
	if added[0].From() != suite.Dana {
		t.Errorf("the agency was given the number %s", added[0].From())
	}
	c.Expect("a conference", rig.Together(append(added, c.Caller, c.Phone)...))

	c.Taker.Do("drop", c.Ongoing, rig.Body{"party": 2})
	c.Taker.Do("drop", c.Ongoing, nil)
	added[3].HangUp()
	testkit.Eventually(t, "two parties to be dropped", func() bool { return added[1].IsEnded() && added[4].IsEnded() })
	c.Expect("the rest", rig.Together(c.Caller, c.Phone, added[0], added[2]))

	c.Taker.Do("hold", c.Ongoing, nil)
	c.Expect("the others to talk during a hold", rig.Together(c.Caller, added[0], added[2]).And(c.Phone))
	c.Taker.Do("retrieve", c.Ongoing, nil)
	c.Taker.Do("release", c.Ongoing, nil)
	c.Expect("the others to stay joined", rig.Together(c.Caller, added[0], added[2]).And(c.Phone))
	c.Taker.Do("barge", c.Ongoing, nil)
	c.Caller.HangUp()
	c.Expect("the call to outlast the caller", rig.Together(c.Phone, added[0], added[2]))
	c.Taker.Do("release", c.Ongoing, nil)
	added[0].HangUp()
	testkit.Eventually(t, "the last party to be released", added[2].IsEnded)
}

func TestAFailedBridgeSaysWhyAndNeverHoldsTheCaller(t *testing.T) {
	c := suite.Converse(t, rig.Options{Calls: "transfer_timeout_seconds = 3"})
	c.Transfer(rig.Busy)
	c.ToldWhy("busy")
	c.Transfer(rig.Unanswered)
	testkit.Eventually(t, "ringing behind the conversation", func() bool {
		return !c.Phone.Lacks(440) && c.Phone.Hears(c.Caller.Hertz) && c.Caller.Hears(c.Phone.Hertz)
	})
	c.ToldWhy("no answer")
	suite.Refused(t, c.Taker, "calls/"+c.Ongoing.ID+"/transfer", rig.Body{"to": "911"}, http.StatusConflict, "rings at this center")
	suite.Refused(t, c.Taker, "calls/"+c.Ongoing.ID+"/transfer", rig.Body{"to": "*12"}, http.StatusBadRequest, "No number is set for Fire")
	c.Expect("the conversation", rig.Together(c.Caller, c.Phone))

	c.Transfer(suite.Agency + ",42#")
	suite.Keys(t, c.Dialed(suite.Agency), "42#")
}

func TestATransferThatLoopsBackIsStopped(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	site.Edit(site.Exchange().String(), site.SIP.String())
	site.Restart()
	c := suite.Conversation{Site: site, Taker: site.Seat("taker1", 1), Caller: site.Call(suite.Dana)}
	c.Ongoing = c.Taker.Answer(suite.Dana)
	c.Transfer(suite.Agency)
	c.ToldWhy("loops back")
	if live := c.Taker.Calls(); len(live) != 1 {
		t.Errorf("%d calls are live", len(live))
	}
}

func TestHookflashTransfer(t *testing.T) {
	c := suite.Converse(t, rig.Options{Kind: "cama-gateway", Transfer: "hookflash"})
	c.Transfer("*12")
	suite.Keys(t, c.Caller, "!*12")
	c.Expect("the conversation to go on", rig.Together(c.Caller, c.Phone))
	c.Taker.Do("drop", c.Ongoing, nil)
	suite.Keys(t, c.Caller, "!")

	c.Transfer("*14")
	suite.Keys(t, c.Caller, "!*14")
	c.Caller.Use(audio.Reorder(), nil)
	c.ToldWhy("refused by the network")
	suite.Keys(t, c.Caller, "!")

	c.Taker.Do("flash", c.Ongoing, nil)
	c.Taker.Do("dtmf", c.Ongoing, rig.Body{"digits": "5#"})
	suite.Keys(t, c.Caller, "!5#")
	c.Transfer(suite.Agency)
	c.Taker.Do("release", c.Ongoing, nil)
	suite.Keys(t, c.Caller, "!"+suite.Agency)
	testkit.Eventually(t, "the trunk to be released after the digits", c.Caller.IsEnded)
}

func TestReferTransfer(t *testing.T) {
	c := suite.Converse(t, rig.Options{Transfer: "refer"})
	c.Caller.OnRefer(func(to string) int {
		if strings.Contains(to, suite.Agency) {
			return 200
		}
		return 486
	})
	c.Transfer(rig.Busy)
	c.ToldWhy("busy")
	c.Expect("the conversation", rig.Together(c.Caller, c.Phone))
	c.Transfer(suite.Agency)
	if ended := c.Taker.Until("the end", c.Ongoing, rig.InState("ended")); ended.Abandoned || !strings.Contains(ended.EndReason, "Transferred") {
		t.Errorf("it ended as %+v", ended)
	}
}

func TestConferenceAndHandOverBetweenPositions(t *testing.T) {
	c := suite.Converse(t, rig.Options{})
	second, third := c.Seat("taker2", 2), c.Seat("taker3", 3)
	c.Taker.Do("conference", c.Ongoing, rig.Body{"position": 2})
	suite.Refused(t, third, "calls/"+c.Ongoing.ID+"/answer", nil, http.StatusConflict, "already")
	second.Post("position/answer-next", nil)
	colleague := c.Dialed("2")
	c.Expect("a conference", rig.Together(c.Caller, c.Phone, colleague))

	second.Post("position/mute", nil)
	c.Expect("mute", rig.Together(c.Caller, c.Phone).And(colleague, c.Caller, c.Phone))
	second.Do("release", c.Ongoing, nil)
	c.Taker.Do("hand-over", c.Ongoing, rig.Body{"position": 3})
	if handed := third.Do("answer", c.Ongoing, nil); handed.Position != 3 || !rig.Located(handed) {
		t.Errorf("after the hand-over it is %+v", handed)
	}
	c.Expect("the hand-over", rig.Together(c.Caller, c.Dialed("3")).And(c.Phone).And(colleague))
}

func TestADeskPhoneThatHangsUpIsRungAgain(t *testing.T) {
	c := suite.Converse(t, rig.Options{})
	c.Phone.HangUp()
	c.Expect("the conversation to resume", rig.Together(c.Caller, c.Dialed("1")))
}

func TestCallbackRedialAndManualDial(t *testing.T) {
	site := suite.Start(t, rig.Options{Kind: "cama-gateway", Phones: true})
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
	site.Expect("a new call to hold the last", rig.Together(phone, site.Dialed(suite.Agency)).And(again))
}
