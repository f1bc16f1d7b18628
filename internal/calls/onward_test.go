package calls

import (
	"testing"
	"time"
)

func TestADivertedCallAwaitsALIOnlyBriefly(t *testing.T) {
	r := newRoom(t, nil)
	r.ring("a", "sip", "8025550142")
	r.now = r.Calls["a"].StartedAt.Add(time.Second)
	equal(t, "the wait", r.Calls["a"].AwaitsALI(r.now), DivertPatience-time.Second)
	equal(t, "the wait much later", r.Calls["a"].AwaitsALI(r.now.Add(time.Minute)), 0)
	r.report(ALIAnswer{Call: "a", ALI: ALI{Status: ALINotFound}})
	equal(t, "the wait after an answer", r.Calls["a"].AwaitsALI(r.now), 0)
}

func TestALateWordFromTheTrunksRevivesNoParty(t *testing.T) {
	r := newRoom(t, nil)
	r.ring("a", "sip", "8025550142")
	r.act(1, Answer{Call: "a"})
	r.act(1, Transfer{Call: "a", To: Destination{Label: "Fire", Number: "8025550199"}})
	r.report(LocationLeftOut{Call: "a", Party: 1})
	r.party("a", 1, PartyConnected, "")
	equal(t, "the notice", r.Calls["a"].Notice, "Fire did not get the location. Tell them where the caller is")
	r.act(1, Drop{Call: "a"})
	r.report(DialNow{Call: "a", Party: 1})
	r.report(LocationLeftOut{Call: "a", Party: 1})
	equal(t, "the party's state", r.Calls["a"].Parties[1].State, PartyEnded)
}
