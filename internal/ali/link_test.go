package ali

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

func TestRequestMessage(t *testing.T) {
	equal(t, []string{requestMessage(home, 3, 1), requestMessage("15550142", 0, 1)}, []string{"802555014203014\r", "1555014200010\r"})
}

func TestFirstRequestGoesOnBothLinksBeforeAnyAck(t *testing.T) {
	w := newClosedWorld(t, Options{})
	w.open(linkA)
	w.open(linkB)
	w.ask(wireline("c", home))
	want := []string{heartbeat, "802555014200017\r"}
	equal(t, w.sent[linkA], want)
	equal(t, w.sent[linkB], want)
	w.say(linkB, ackByte+ackByte+found("00", residence(home, "ELM ST")))
	w.expect("c", "1 ELM ST")
	equal(t, w.changes, []string{"B true"})
	equal(t, []string{w.answers["c"][0].Link, w.answers["c"][0].Type}, []string{"B", "2"})
}

func TestTrunkCodes(t *testing.T) {
	w := newWorld(t, Options{})
	var got []string
	for i, r := range []Request{{Trunk: 94}, {Trunk: 97}, {Trunk: 200}, {Trunk: -1}, {Trunk: 3, Repeat: true}} {
		r.Call, r.ANI = fmt.Sprint(i), wireline("", home).ANI
		w.taken(r)
		got = append(got, w.sent[linkA][i][12:14])
	}
	equal(t, got, []string{"94", "02", "10", "00", "97"})
}

func TestEightDigitHost(t *testing.T) {
	w := newWorld(t, Options{Digits: 8, NPD: map[int]string{0: "603", 1: "802"}})
	pos := w.taken(wireline("c", home))
	equal(t, w.sent[linkA], []string{"1555014200010\r"})
	w.say(linkA, found(pos, residence("6035550142", "OTHER STATE RD")))
	w.expect("c")

	w.ask(wireline("visitor", "2125550142"))
	w.expect("visitor", "The ALI database cannot be asked for area code 212: it has no NPD here.")
	w.taken(wireline("failed", "0000000000"))
	equal(t, w.sent[linkA][1:], []string{"0000000001016\r"})
}

func TestNumberThatCannotBeAsked(t *testing.T) {
	w := newWorld(t, Options{})
	for _, number := range []string{"", "5550142", "442079460000", "802555014\r"} {
		w.ask(wireline(number, number))
		w.expect(number, faultBadNumber)
	}
	equal(t, w.sent[linkA], nil)
}

func TestOneAckFreesThePair(t *testing.T) {
	w := newWorld(t, Options{})
	w.ask(wireline("c", home))
	w.ask(wireline("d", neighbor))
	w.say(linkA, nakByte)
	equal(t, []int{len(w.sent[linkA]), len(w.sent[linkB])}, []int{1, 1})
	w.say(linkB, ackByte)
	equal(t, []string{w.sent[linkA][1][:10], w.sent[linkB][1][:10]}, []string{neighbor, neighbor})
}

func TestSlowLinksAckIsNotTakenForTheNextRequest(t *testing.T) {
	w := newWorld(t, Options{})
	w.ask(wireline("c", home))
	w.ask(wireline("d", neighbor))
	w.ack()
	w.wait(1100 * time.Millisecond)
	equal(t, w.sent[linkA][2:], w.sent[linkA][1:2])
}

func TestRequestIsSentTwiceAndThenFails(t *testing.T) {
	for name, refuse := range map[string]func(*world){
		"silence": func(w *world) { w.wait(1100 * time.Millisecond) },
		"NAK":     func(w *world) { w.say(linkA, nakByte); w.say(linkB, nakByte) },
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t, Options{})
			w.ask(wireline("c", home))
			refuse(w)
			w.expect("c")
			refuse(w)
			w.expect("c", faultNoAck)
			equal(t, w.sent[linkB], []string{"802555014200017\r", "802555014200017\r"})
		})
	}
}

func TestHeartbeatsTakeALinkDownAndBringItUp(t *testing.T) {
	w := newWorld(t, Options{})
	w.cut(linkB)
	w.wait(59 * time.Second)
	equal(t, w.sent[linkA], nil)
	w.wait(1500 * time.Millisecond)
	equal(t, w.sent[linkA], []string{heartbeat})
	w.wait(22 * time.Second)
	equal(t, w.changes, []string{"B false"})
	w.wait(3 * time.Second)
	equal(t, w.changes, []string{"B false", "A false"})
	equal(t, []int{len(w.sent[linkA]), w.reopened[linkA]}, []int{6, 1})
	w.wait(8 * time.Second)
	equal(t, []int{len(w.sent[linkA])}, []int{7})
	w.say(linkA, ackByte)
	equal(t, w.changes[2:], []string{"A true"})
}

func TestSilentLinkGoesDownAndCarriesNoMoreRequests(t *testing.T) {
	w := newWorld(t, Options{FailuresToDown: 2})
	for i := range 3 {
		w.ask(wireline(fmt.Sprint(i), home))
		w.say(linkB, ackByte+found(posOf(w.sent[linkB][i]), residence(home, "ELM ST")))
		w.wait(2 * time.Second)
	}
	equal(t, w.changes, []string{"A false"})
	equal(t, []int{len(w.requests(linkA)), len(w.requests(linkB))}, []int{2, 3})
}

func TestBothLinksDownFailsAtOnce(t *testing.T) {
	w := newWorld(t, Options{})
	w.taken(wireline("waiting", home))
	w.ask(wireline("bidding", neighbor))
	w.cut(linkA)
	w.cut(linkB)
	w.ask(wireline("new", home))
	for _, call := range []string{"waiting", "bidding", "new"} {
		w.expect(call, faultLinksDown)
	}
}

func TestRecordIsAskedForAgainWhenALinkIsLost(t *testing.T) {
	w := newWorld(t, Options{})
	pos := w.taken(wireline("c", home))
	w.say(linkA, found(pos, residence(home, "ELM ST"))[:100])
	w.cut(linkA)
	equal(t, w.sent[linkB][1:], []string{requestMessage(home, 0, repeatTrunk)})
	w.say(linkB, ackByte+found(pos, residence(home, "ELM ST")))
	w.expect("c", "1 ELM ST")
}

func TestAcksQueuedBehindRecordsAt1200Bits(t *testing.T) {
	const burst = 12
	w := newWorld(t, Options{})
	w.cut(linkB)
	for i := range burst {
		w.ask(wireline(fmt.Sprint(i), fmt.Sprintf("80255501%02d", i)))
	}
	line, served := "", 0
	for line != "" || served < len(w.sent[linkA]) {
		for _, request := range w.sent[linkA][served:] {
			line += ackByte + found(posOf(request), residence(request[:10], "ELM ST")+strings.Repeat(" ", 200))
			served++
		}
		w.say(linkA, line[:1])
		w.wait(time.Second / 120)
		line = line[1:]
	}
	for i := range burst {
		w.expect(fmt.Sprint(i), "1 ELM ST")
	}
	equal(t, []int{served}, []int{burst})
	equal(t, w.changes, []string{"B false"})
}

func TestNewCallsGoBeforeRepeats(t *testing.T) {
	w := newWorld(t, Options{})
	for i := range 5 {
		w.ask(repeat(wireline(fmt.Sprint(i), neighbor)))
	}
	w.ack()
	w.ack()
	equal(t, []int{len(w.sent[linkA])}, []int{repeatsAtOnce})
	w.ask(wireline("new", home))
	equal(t, []string{w.sent[linkA][repeatsAtOnce][:10]}, []string{home})
}

func TestMoreRequestsThanSlots(t *testing.T) {
	const burst = 250
	w := newWorld(t, Options{})
	for i := range burst {
		w.ask(wireline(fmt.Sprint(i), fmt.Sprintf("%d5550142", 200+i)))
		w.ack()
	}
	equal(t, []int{len(w.sent[linkA])}, []int{100})
	for served := 0; served < burst; served++ {
		if served == len(w.sent[linkA]) {
			w.wait(slotRest + tickEvery)
		}
		request := w.sent[linkA][served]
		w.ack()
		w.say(linkA, found(posOf(request), residence(request[:10], "ROUTE "+request[:3])))
	}
	for i := range burst {
		w.expect(fmt.Sprint(i), fmt.Sprint("1 ROUTE ", 200+i))
	}
}

func TestQueueIsBounded(t *testing.T) {
	w := newWorld(t, Options{})
	for i := range maxQueued + 1 {
		w.ask(wireline(fmt.Sprint(i), home))
	}
	w.expect(fmt.Sprint(maxQueued), faultBusy)
}

func TestEndlessFrameIsDropped(t *testing.T) {
	w := newWorld(t, Options{})
	pos := w.taken(wireline("c", home))
	w.say(linkA, found(pos, residence(home, "OAK ST")+strings.Repeat("x", 3*maxFrame)))
	w.expect("c")
	w.say(linkA, found(pos, residence(home, "ELM ST")))
	w.expect("c", "1 ELM ST")
}

func TestBroadcasts(t *testing.T) {
	w := newWorld(t, Options{})
	w.say(linkA, "\x02300\rWORK AT\x1b2 AM\r\x03")
	w.say(linkB, "\x02300\rWORK AT\x1b2 AM\r\x03")
	w.say(linkB, "\x02500\x03")
	equal(t, w.messages, []string{"WORK AT 2 AM false", " true"})
}

func TestAutomaticRebidsYield(t *testing.T) {
	w := newWorld(t, Options{})
	automatic := func(call, number string) Request {
		r := repeat(wireline(call, number))
		r.Automatic = true
		return r
	}
	pos := w.taken(wireline("new", home))
	w.ask(automatic("first", "8025550150"))
	w.ask(automatic("second", "8025550151"))
	record := found(pos, residence(home, "ELM ST"))
	for _, b := range []byte(record[:len(record)-1]) { // 1200 bit/s
		w.say(linkA, string([]byte{b}))
		w.wait(time.Second / 120)
	}
	if sent := w.requests(linkA); len(sent) != 1 {
		t.Fatalf("a rebid went while a new call's record was awaited: %q", sent)
	}
	w.say(linkA, "\x03")
	w.ack()
	w.ask(wireline("newer", neighbor))
	w.ack()
	var numbers []string
	for _, request := range w.requests(linkA) {
		numbers = append(numbers, request[:10])
	}
	equal(t, numbers, []string{home, "8025550150", neighbor})
}
