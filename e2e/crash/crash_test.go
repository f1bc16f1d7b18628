package crash

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/internal/training/sim"
	"github.com/answerpoint/answerpoint/internal/tty"
)

// fallsSilent waits until a dead server's audio has drained, so that what is heard next is the new one's.
func fallsSilent(t *testing.T, listener *rig.Party, hertz float64) {
	t.Helper()
	testkit.Eventually(t, listener.Name+" to hear nothing", func() bool { return listener.Lacks(hertz) })
}

func TestEveryStateOutlivesACrashAMoveAndAnUpgrade(t *testing.T) {
	site := suite.Start(t, rig.Options{Phones: true, Calls: "hold_recall_seconds = 600\nannounce_after_seconds = 300\ntransfer_timeout_seconds = 300"})
	one, two, three, super := site.Seat("taker1", 1), site.Seat("taker2", 2), site.Seat("taker3", 3), site.Seat("super", 9)

	caller := site.Call(suite.Dana)
	conference := one.Answer(suite.Dana)
	one.Do("transfer", conference, rig.Body{"to": suite.Agency})
	super.Do("monitor", conference, nil)
	onHold := site.Place(sim.CallSpec{From: suite.Lee, TCP: true})
	held := two.Answer(suite.Lee)
	typist := site.Place(sim.CallSpec{From: suite.Sam, Text: true})
	text := two.Answer(suite.Sam)
	typist.SendText("one ")
	leaver := site.Call("8025550171")
	left := three.Answer(leaver.Name)
	transferred := site.Call("8025550172")
	transfer := three.Answer(transferred.Name)
	three.Do("transfer", transfer, rig.Body{"to": rig.Unanswered})
	slow, police, phone := site.Dialed(rig.Unanswered), site.Dialed(suite.Agency), site.Dialed("1")
	waiting, quitter := site.Call("8025550173"), site.Call("8025550174")
	quit := one.Find(quitter.Name, rig.Located)
	phone2, phone3, monitor := site.Dialed("2"), site.Dialed("3"), site.Dialed("9")
	everyone := rig.Together(caller, phone, police).And(monitor, caller, phone, police).And(onHold).
		And(typist, phone2).And(phone2, typist).And(transferred, phone3).And(phone3, transferred)
	site.Expect("every call to talk", everyone)
	two.Until("the text", text, suite.Received("one "))

	site.Server.Kill()
	leaver.HangUp()
	quitter.HangUp()
	fallsSilent(t, caller, phone.Hertz)
	site.Restart()
	site.Expect("every call to talk after a crash", everyone)
	testkit.Eventually(t, "ringback", func() bool { return waiting.Hears(440) })
	for _, call := range []rig.Call{left, quit} {
		one.Until("a callback with the address", call, func(c rig.Call) bool { return c.Callback.Open && rig.Located(c) })
	}
	slow.Answer()
	three.Until("the transfer to be answered", transfer, func(c rig.Call) bool { return c.Parties[1].State == calls.PartyConnected })
	everyone.And(slow, transferred, phone3).And(transferred, slow).And(phone3, slow)
	typist.SendText("two ")
	two.Until("more text, after the mark of a gap", text, suite.Received("one "+calls.LostText+"two "))

	site.Server.Kill()
	fallsSilent(t, caller, phone.Hertz)
	site.Edit(site.SIP.String(), fmt.Sprint("127.0.0.2:", site.SIP.Port()))
	site.Edit("media = {", `media = {address = "127.0.0.2", `)
	site.Restart()
	site.Expect("every call to talk at another address", everyone)

	site.Server.Stop(t)
	fallsSilent(t, caller, phone.Hertz)
	site.Restart()
	site.Expect("every call to talk after an orderly restart", everyone)

	typist.SendText("three")
	typist.HangUp()
	two.Until("the last text", text, func(c rig.Call) bool { return c.State == "ended" && strings.HasSuffix(c.TTY.Received, "three") })
	two.Do("retrieve", held, nil)
	two.Do("transfer", held, rig.Body{"to": "8025550196"})
	site.Expect("a transfer of the call that was held", rig.Together(onHold, phone2, site.Dialed("8025550196")))
	three.Answer(waiting.Name)
	site.Expect("the call that was ringing to talk", rig.Together(waiting, phone3))
	one.Do("drop", conference, nil)
	one.Do("release", conference, nil)
	testkit.Eventually(t, "our BYEs", func() bool { return caller.IsEnded() && police.IsEnded() })

	events := suite.Journal(t, site)
	if presented, ended := strings.Count(events, `"presented"`), strings.Count(events, `"type":"ended"`); presented != 7 || ended != 4 {
		t.Errorf("%d calls were presented and %d ended; want 7 and 4", presented, ended)
	}
	if strings.Contains(events, "Keys") || strings.Contains(events, "sip:") {
		t.Errorf("the events give dialogs away: %s", events)
	}
	onlyOpenLinesAreStored(t, site)
}

func onlyOpenLinesAreStored(t *testing.T, site *rig.Site) {
	t.Helper()
	db, err := store.Open(t.Context(), site.DataDir)
	rig.Must(t, err)
	defer db.Close()
	testkit.Eventually(t, "the journal to hold one dialog for each open line", func() bool {
		floor, _, err := db.Replay(t.Context(), calls.Rules{})
		rig.Must(t, err)
		entries, err := db.EntriesAfter(t.Context(), 0, 10_000)
		rig.Must(t, err)
		whole := slices.DeleteFunc(entries, func(e calls.Entry) bool { kept, _ := e.Event.(calls.LineKept); return kept.Name == "" })
		return len(whole) == len(floor.Lines) && len(whole) == 9 // three callers, two agencies, four desk phones
	})
}

func TestTTYAndALICarryOnAfterACrash(t *testing.T) {
	var listed atomic.Bool
	asked, unstall := make(chan struct{}), make(chan struct{})
	firstAsk := sync.OnceFunc(func() { close(asked) })
	site := suite.Start(t, rig.Options{Lookup: func(string) (sim.Subscriber, bool) {
		found := listed.Load()
		firstAsk()
		<-unstall
		return sim.Subscriber{Class: "RESD", HouseNumber: "418", Street: "ORCHARD HILL RD"}, found
	}})
	answerALI := sync.OnceFunc(func() { close(unstall) })
	t.Cleanup(answerALI)
	seat, modem := site.Seat("taker1", 1), tty.NewModem(tty.Listener{Detected: func(tty.Mode, float64) {}, Received: func(string) {}, Sent: func(string) {}})
	caller := site.Call(suite.Dana)
	caller.Use(nil, nil)
	<-asked
	call := seat.Find(suite.Dana, rig.InState("ringing"))
	testkit.Eventually(t, "ringback", func() bool { return caller.Hears(440) })
	caller.Use(modem, nil)
	// A starved machine garbles tones, so the caller repeats a word until it is read.
	says := func(word string) (transcript string) {
		return seat.Until(word, call, func(c rig.Call) bool {
			if modem.Pending() == "" {
				rig.Must(t, modem.Send(word+" "))
			}
			return suite.Received(word)(c)
		}).TTY.Received
	}
	before := says("FIRE")

	site.Server.Kill()
	listed.Store(true)
	answerALI()
	site.Restart()
	seat.Do("answer", seat.Until("ALI to be asked again", call, rig.Located), nil)
	testkit.Eventually(t, "the answer", caller.IsAnswered)
	if after := says("UPSTAIRS"); !strings.HasPrefix(after, before) {
		t.Errorf("the transcript was %q, and is now %q", before, after)
	}
}

func TestCallersWhoLeaveInTheGapAreListedAfterACrash(t *testing.T) {
	site := suite.Start(t, rig.Options{Phones: true, Trunks: "1-2"})
	seat, leaver := site.Seat("taker1", 1), site.Call(suite.Dana)
	conference := seat.Answer(suite.Dana)
	seat.Do("transfer", conference, rig.Body{"to": suite.Agency})
	phone, police := site.Dialed("1"), site.Dialed(suite.Agency)
	site.Expect("the conference", rig.Together(leaver, phone, police))
	quitter := site.Place(sim.CallSpec{From: suite.Lee, TCP: true}) // nobody repeats a CANCEL on TCP
	ringing := seat.Find(suite.Lee, rig.Located)
	testkit.Eventually(t, "ringback", func() bool { return quitter.Hears(440) })

	site.Server.Kill()
	leaver.HangUp()
	quitter.HangUp()
	fallsSilent(t, police, phone.Hertz)
	site.Restart()
	for _, call := range []rig.Call{conference, ringing} {
		seat.Until("a callback with the address", call, func(c rig.Call) bool { return c.Callback.Open && rig.Located(c) })
	}
	site.Expect("the agency to talk on", rig.Together(phone, police))
	for _, number := range []string{suite.Sam, "8025550171"} { // both trunks are free
		site.Call(number)
		seat.Find(number, rig.InState("ringing"))
	}
	if ended := seat.Do("release", conference, nil); !ended.Callback.Open {
		t.Error("the end of the conference took its caller off the list")
	}
	if ends := strings.Count(suite.Journal(t, site), `"type":"ended"`); ends != 2 {
		t.Errorf("two calls ended %d times", ends)
	}
}
