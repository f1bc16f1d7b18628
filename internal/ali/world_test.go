package ali

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/port"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

const (
	linkA, linkB = 0, 1
	ackByte      = "\x06"
	nakByte      = "\x15"
	home         = "8025550142"
	neighbor     = "8025550143"
	pseudo       = "8025550100"
)

type failer interface {
	Helper()
	Fatalf(format string, args ...any)
}

// world drives the protocol as Run does, on a clock that the test moves.
type world struct {
	t        failer
	p        *protocol
	sent     [2][]string
	reopened [2]int
	answers  map[string][]calls.ALI
	changes  []string
	messages []string
}

func newClosedWorld(t failer, o Options) *world {
	w := &world{t: t, answers: map[string][]calls.ALI{}}
	o.Links = make([]port.Address, 2)
	o.Answered = func(call string, record calls.ALI) { w.answers[call] = append(w.answers[call], record) }
	o.LinkChanged = func(link string, up bool, _ string) { w.changes = append(w.changes, fmt.Sprint(link, " ", up)) }
	o.Broadcast = func(text string, down bool) { w.messages = append(w.messages, fmt.Sprint(text, " ", down)) }
	w.p = newProtocol(o.withDefaults(), time.Date(2026, 1, 1, 0, 0, 0, 0, time.UTC))
	return w
}

// newWorld has both links up and nothing on record.
func newWorld(t failer, o Options) *world {
	w := newClosedWorld(t, o)
	w.open(linkA)
	w.open(linkB)
	w.ack()
	w.sent, w.changes = [2][]string{}, nil
	return w
}

func (w *world) open(link int) {
	w.p.opened(w.p.links[link], &wire{
		send:   func(message string) { w.sent[link] = append(w.sent[link], message) },
		reopen: func() { w.reopened[link]++ },
	})
	w.p.sendNext()
}

func (w *world) cut(link int) {
	w.p.lost(w.p.links[link], "cut")
	w.p.sendNext()
}

func (w *world) ask(r Request) {
	w.p.ask(r)
	w.p.sendNext()
}

func (w *world) say(link int, bytes string) {
	w.p.received(w.p.links[link], []byte(bytes))
	w.p.sendNext()
}

func (w *world) ack() {
	w.say(linkA, ackByte)
	w.say(linkB, ackByte)
}

func (w *world) wait(d time.Duration) {
	for ; d > 0; d -= tickEvery {
		w.p.setTime(w.p.now.Add(min(d, tickEvery)))
		w.p.tick()
		w.p.sendNext()
	}
}

// taken makes a request, acknowledges it and gives its POS.
func (w *world) taken(r Request) string {
	w.t.Helper()
	before := len(w.requests(linkA))
	w.ask(r)
	if len(w.requests(linkA)) != before+1 {
		w.t.Fatalf("the request for %s was not sent", r.Call)
	}
	w.ack()
	return posOf(w.requests(linkA)[before])
}

func (w *world) requests(link int) []string {
	return slices.DeleteFunc(slices.Clone(w.sent[link]), func(message string) bool { return message == heartbeat })
}

// expect compares a call's answers, each as its address, fault or status.
func (w *world) expect(call string, want ...string) {
	w.t.Helper()
	var got []string
	for _, a := range w.answers[call] {
		if a.Address() != "" {
			got = append(got, a.Address())
		} else {
			got = append(got, a.Fault)
		}
	}
	equal(w.t, got, want)
}

func equal[T comparable](t failer, got, want []T) {
	t.Helper()
	if !slices.Equal(got, want) {
		t.Fatalf("got %#v, want %#v", got, want)
	}
}

func posOf(request string) string { return request[len(request)-6 : len(request)-4] }

func wireline(call, number string) Request {
	return Request{Call: call, ANI: calls.ANI{Number: number, Status: calls.ANIOK}, Trunk: 1}
}

func wireless(call, number string) Request {
	r := wireline(call, number)
	r.ANI.Pseudo = pseudo
	return r
}

func repeat(r Request) Request {
	r.Repeat = true
	return r
}

func dashed(number string) string { return number[:3] + "-" + number[3:6] + "-" + number[6:] }

// lines30W is a residence at 1 STREET.
func lines30W(number, street string) []string {
	return []string{
		"",
		fmt.Sprintf("(%s) %s RESD 03/14 09:26", number[:3], dashed(number)[4:]),
		"OKAFOR, JUNE                ",
		"         1       P#" + dashed(number),
		fmt.Sprintf("   %-22s", street),
		"                    ",
		"UPSTAIRS              007 00431",
		"VT FERNHOLLOW                  ",
		"                  TEL=DEMO ",
		"                               ",
		"PSAP=FERNHOLLOW",
		"FERNHOLLOW PD", "FERNHOLLOW FD", "RIDGE RESCUE",
	}
}

func residence(number, street string) string { return strings.Join(lines30W(number, street), "\r") }

func mobile(callback, street string) string {
	lines := lines30W(pseudo, street)
	lines[1] = strings.Replace(lines[1], "RESD", "WPH2", 1)
	if callback != "" {
		lines[6] = fmt.Sprintf("CALLBK=(%s)%s  007 00431", callback[:3], dashed(callback)[4:])
	}
	return strings.Join(lines, "\r")
}

func found(pos, text string) string { return "\x022" + pos + text + "\x03" }

func notFound(pos, number string) string {
	return "\x029" + pos + dashed(number) + " No Record Found\x03"
}
