package ali

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestRecordsOutOfOrderTwiceInFragmentsAndAfterNoise(t *testing.T) {
	w := newWorld(t, Options{})
	first, second := w.taken(wireline("c", home)), w.taken(wireline("d", neighbor))
	for _, b := range []byte("\xff\x03~\x02\x00" + found(second, residence(neighbor, "OAK ST"))) {
		w.say(linkA, string([]byte{b}))
	}
	w.say(linkA, found(first, residence(home, "ELM ST")))
	w.say(linkB, found(first, residence(home, "ELM ST"))+notFound(second, neighbor))
	w.expect("c", "1 ELM ST")
	w.expect("d", "1 OAK ST")
	equal(t, []string{w.answers["c"][0].Raw}, []string{residence(home, "ELM ST")})
}

func TestAnswersForAnotherNumberAreNeverShown(t *testing.T) {
	extension := strings.Replace(residence(neighbor, "OAK ST"), "P#"+dashed(neighbor), "P#"+dashed(home), 1)
	for name, response := range map[string]string{
		"record":         found("00", residence(neighbor, "OAK ST")),
		"shared pilot":   found("00", extension),
		"other layout":   found("00", dashed(neighbor)+"\r1 OAK ST"),
		"no number":      found("00", "1 OAK ST"),
		"not found":      notFound("00", neighbor),
		"not found, NPD": "\x029000-555-0143 No Record Found\x03",
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, Options{})
			w.taken(wireline("c", home))
			w.say(linkA, response)
			w.wait(recordWait + time.Second)
			w.expect("c", faultOtherNumber)
			equal(t, []string{w.answers["c"][0].Raw}, []string{""})
		})
	}
}

func TestNotFoundGivesWayToTheOtherHostsRecord(t *testing.T) {
	for _, text := range []string{"802-555-0142 No Record Found", "0-555-0142 NO RECORD FOUND", "No Record Found"} {
		w := newWorld(t, Options{})
		pos := w.taken(wireline("c", home))
		w.say(linkA, "\x029"+pos+text+"\x03")
		w.say(linkB, found(pos, residence(home, "ELM ST")))
		w.expect("c", faultNotFound, "1 ELM ST")
	}
}

// cycleSlots uses and frees n slots.
func cycleSlots(w *world, n int) {
	for i := range n {
		number := fmt.Sprintf("%d5550199", 200+i)
		w.say(linkA, found(w.taken(wireline("filler"+number, number)), residence(number, "ASH ST")))
	}
}

func TestLateRecordFindsItsCallAfterTheSlotIsReused(t *testing.T) {
	w := newWorld(t, Options{})
	pos := w.taken(wireline("c", home))
	w.wait(recordWait + 2*time.Second)
	cycleSlots(w, 99)
	equal(t, []string{w.taken(wireline("d", neighbor))}, []string{pos})
	w.say(linkA, found(pos, residence(home, "ELM ST")))
	w.expect("c", faultNoRecord, "1 ELM ST")
	w.expect("d")
}

func TestOnePANINeverReusesASlot(t *testing.T) {
	w := newWorld(t, Options{})
	pos := w.taken(wireline("c", pseudo))
	w.say(linkA, found(pos, mobile("", "ELM ST")))
	w.wait(2 * time.Second)
	cycleSlots(w, 99)
	w.wait(2 * time.Second)
	w.taken(wireline("d", pseudo))
	w.say(linkB, found(pos, mobile("", "ELM ST")))
	w.expect("d")
}

func TestBusySlotStillRemembersAPANI(t *testing.T) {
	w := newWorld(t, Options{})
	pos := w.taken(wireline("c", pseudo))
	w.say(linkA, found(pos, mobile("", "ELM ST")))
	for range 20 {
		w.wait(2 * time.Second)
		for range len(w.p.slots) {
			w.ask(wireline("filler", home))
			w.ack()
			w.say(linkA, notFound(posOf(w.sent[linkA][len(w.sent[linkA])-1]), home))
		}
	}
	w.wait(2 * time.Second)
	for i := range len(w.p.slots) - 1 {
		if w.taken(wireline(fmt.Sprint(i), pseudo)) == pos {
			t.Fatal("the pANI was given the slot of its last caller")
		}
	}
}

func TestStaleRecordOfThePANIsLastCaller(t *testing.T) {
	callbackOnTop := strings.Replace(mobile("", "ELM ST"), "(802) 555-0100", "(802) 555-0142", 1)
	for _, stale := range []string{mobile(home, "ELM ST"), callbackOnTop, "P# 802-555-0100 CB 802-555-0142\r1 ELM ST"} {
		w := newWorld(t, Options{})
		pos := w.taken(wireless("d", neighbor))
		equal(t, []string{w.sent[linkA][0][:10]}, []string{pseudo})
		w.say(linkA, found(pos, stale))
		w.say(linkB, found(pos, mobile(neighbor, "OAK ST")))
		w.expect("d", faultOtherCaller, "1 OAK ST")
	}
}

func TestRebidAfterThePANIHasPassedOn(t *testing.T) {
	w := newWorld(t, Options{})
	call := wireline("c", pseudo)
	w.say(linkA, found(w.taken(call), mobile(home, "ELM ST")))
	w.say(linkA, found(w.taken(repeat(call)), mobile(home, "ASH ST")))
	w.say(linkA, found(w.taken(repeat(call)), mobile(neighbor, "OAK ST")))
	w.expect("c", "1 ELM ST", "1 ASH ST", faultOtherCaller)
}

func TestPANIIsNeverTheCallback(t *testing.T) {
	w := newWorld(t, Options{})
	w.say(linkA, found(w.taken(wireless("c", home)), strings.Replace(mobile("", "ELM ST"), "WPH2", "VOIP", 1)))
	equal(t, []string{w.answers["c"][0].Class, w.answers["c"][0].Callback}, []string{"VOIP", ""})
}

func TestOlderFixNeverReplacesANewerOne(t *testing.T) {
	w := newWorld(t, Options{})
	older, newer := w.taken(wireless("c", home)), w.taken(repeat(wireless("c", home)))
	w.say(linkA, found(newer, mobile(home, "OAK ST"))+found(older, mobile(home, "ELM ST")))
	w.wait(2 * recordWait)
	w.expect("c", "1 OAK ST")
}

func TestFailedANIGetsNoAddress(t *testing.T) {
	for _, c := range []struct {
		ani    calls.ANI
		record string
	}{
		{calls.FailedANI(), calls.NoNumber},
		{calls.FailedANI(), "8020000000"},
		{calls.ANI{Number: "8029110123", Status: calls.ANIESCO}, "8029110123"},
		{calls.ANI{Number: "8029110000", Status: calls.ANIAnonymous}, "8029110000"},
	} {
		w := newWorld(t, Options{})
		pos := w.taken(Request{Call: "c", ANI: c.ani})
		w.say(linkA, found(pos, residence(c.record, "END OFFICE RD")))
		w.expect("c", faultNoNumber)
		equal(t, []string{w.sent[linkA][0][:10], w.answers["c"][0].Raw}, []string{c.ani.Number, residence(c.record, "END OFFICE RD")})
	}
}

func TestANumberWithNoAreaCodeIsNotGivenOne(t *testing.T) {
	const partial = "0005550142"
	w := newWorld(t, Options{})
	w.say(linkA, found(w.taken(wireline("c", partial)), residence(home, "ELM ST")))
	w.wait(recordWait + time.Second)
	w.expect("c", faultOtherNumber)

	w = newWorld(t, Options{Digits: 8, NPD: map[int]string{0: "802"}})
	w.ask(wireline("c", partial))
	w.expect("c", "The ALI database cannot be asked for area code 000: it has no NPD here.")
}

func TestRecordInAnotherLayoutIsShownRaw(t *testing.T) {
	w := newWorld(t, Options{})
	w.say(linkA, found(w.taken(wireline("c", home)), "TN 802-555-0142\r1 ELM ST"))
	if got := w.answers["c"][0]; got.Status != calls.ALIFound || got.Raw == "" || got.Fault == "" || got.Address() != "" {
		t.Fatalf("got %+v", got)
	}

	// With another call about it could be a splice, so it needs a second copy.
	pos := w.taken(wireline("d", neighbor))
	w.say(linkA, found(pos, "TN 802-555-0143 09:26\r1 OAK ST"))
	w.expect("d")
	equal(t, w.sent[linkA][2:], []string{requestMessage(neighbor, 1, repeatTrunk)})
	w.say(linkA, ackByte+found(pos, "TN 802-555-0143 09:27\r1 OAK ST"))
	equal(t, []string{w.answers["d"][0].Raw}, []string{"TN 802-555-0143 09:27\r1 OAK ST"})
}

func TestPauseInAFrameMeansLostBytes(t *testing.T) {
	w := newWorld(t, Options{})
	first, second := w.taken(wireline("c", home)), w.taken(wireline("d", neighbor))
	w.say(linkA, found(first, residence(home, "ELM ST"))[:98])
	w.wait(3 * time.Second)
	w.say(linkA, found(second, residence(neighbor, "OAK ST"))[98:]+ackByte)
	w.wait(recordWait + time.Second)
	w.expect("c", faultDamaged)
}
