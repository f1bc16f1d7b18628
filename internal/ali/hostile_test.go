package ali

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// hostile is a host that holds every reply, and sends it when, where and as mangled as it likes.
type hostile struct {
	*world
	callers []Request
	replies []string
	askedAt map[string]time.Time // for each reply
	spliced map[string]bool
	asks    map[string]int // how many answers each call had when it last asked
}

func streetOf(call string) string { return "<" + strings.Repeat(call, 2) + "> RD" }

// callName has letters only, and no two names share a letter in the same place.
func callName(i int) string { return strings.Repeat(string(rune('a'+i)), 2) }

func (h *hostile) call(t *rapid.T) {
	if len(h.callers) == 26 {
		t.Skip()
	}
	name, number := callName(len(h.callers)), fmt.Sprintf("80255501%02d", 10+len(h.callers))
	kinds := []Request{wireline(name, number), wireless(name, number), wireline(name, pseudo)}
	h.callers = append(h.callers, rapid.SampledFrom(kinds).Draw(t, "caller"))
	h.request(h.callers[len(h.callers)-1])
}

func (h *hostile) rebid(t *rapid.T) {
	if len(h.callers) == 0 {
		t.Skip()
	}
	h.request(repeat(rapid.SampledFrom(h.callers).Draw(t, "caller")))
}

func (h *hostile) request(r Request) {
	h.asks[r.Call] = len(h.answers[r.Call])
	h.ask(r)
}

// prepare writes the true reply to each request that has been sent. None comes later than slotMemory.
func (h *hostile) prepare() {
	for _, q := range h.p.slots.remembered() {
		text := residence(q.ANI.Number, streetOf(q.Call))
		if q.ANI.Key() == pseudo {
			text = mobile(q.callback(), streetOf(q.Call))
		}
		if reply := found(fmt.Sprintf("%02d", q.pos), text); h.askedAt[reply].IsZero() {
			h.askedAt[reply], h.replies = q.asked, append(h.replies, reply)
		}
	}
	h.replies = slices.DeleteFunc(h.replies, func(reply string) bool { return h.p.now.Sub(h.askedAt[reply]) > slotMemory-frameGap })
}

func (h *hostile) reply(t *rapid.T) string {
	if h.prepare(); len(h.replies) == 0 {
		t.Skip()
	}
	return rapid.SampledFrom(h.replies).Draw(t, "reply")
}

func anyLink(t *rapid.T) int { return rapid.IntRange(linkA, linkB).Draw(t, "link") }

func (h *hostile) send(t *rapid.T, bytes string) {
	if link := anyLink(t); h.p.links[link].wire != nil {
		cut := rapid.IntRange(0, len(bytes)).Draw(t, "fragment")
		h.say(link, bytes[:cut])
		h.wait(time.Duration(rapid.IntRange(0, 2500).Draw(t, "pause")) * time.Millisecond)
		h.say(link, bytes[cut:])
	}
}

// splice joins a head and a tail. Two cuts in the same line can leave a
// flawless record, and the same damage twice passes for a second copy: nothing
// in the protocol could expose either.
func (h *hostile) splice(t *rapid.T) {
	head, tail := h.reply(t), h.reply(t)
	i, j := rapid.IntRange(1, len(head)-1).Draw(t, "head"), rapid.IntRange(1, len(tail)-1).Draw(t, "tail")
	if !strings.Contains(head[:i], "\r") && strings.Contains(tail, "WPH2") {
		return // Only POS would change, as in misaddress.
	}
	if spliced := head[:i] + tail[j:]; strings.Count(head[:i], "\r") != strings.Count(tail[:j], "\r") && !h.spliced[lettersOf(spliced)] {
		h.spliced[lettersOf(spliced)] = true
		h.send(t, spliced)
	}
}

// misaddress puts a record in another slot, if it holds a number that is the caller's alone.
func (h *hostile) misaddress(t *rapid.T) {
	reply, other := h.reply(t), h.reply(t)
	if !strings.Contains(reply, "WPH2") {
		h.send(t, other[:4]+reply[4:])
	}
}

func (h *hostile) toggleLink(t *rapid.T) {
	if link := anyLink(t); h.p.links[link].wire == nil {
		h.open(link)
		h.say(link, ackByte)
	} else {
		h.cut(link)
	}
}

func (h *hostile) check(t *rapid.T) {
	for call, answers := range h.answers {
		for _, a := range answers {
			if a.Address() != "" && a.Address() != "1 "+streetOf(call) {
				t.Fatalf("call %s was given %q in %q", call, a.Address(), a.Raw)
			}
			for _, other := range h.callers {
				if other.Call != call && strings.Contains(a.Raw, streetOf(other.Call)) {
					t.Fatalf("call %s was shown %q", call, a.Raw)
				}
			}
		}
	}
}

func TestHostileHostNeverMisplacesARecord(t *testing.T) {
	located := 0
	rapid.Check(t, func(t *rapid.T) {
		h := &hostile{world: newWorld(t, Options{}), askedAt: map[string]time.Time{}, spliced: map[string]bool{}, asks: map[string]int{}}
		// Leave few slots free, so that they are soon reused.
		for pos := rapid.IntRange(1, 8).Draw(t, "slots"); pos < len(h.p.slots); pos++ {
			h.p.slots[pos] = []*query{{Request: wireline("held", "6035550199"), stage: waiting, pos: pos}}
		}
		h.prepare()
		h.replies = nil
		t.Repeat(map[string]func(*rapid.T){
			"":           h.check,
			"call":       h.call,
			"rebid":      h.rebid,
			"ack":        func(*rapid.T) { h.ack() },
			"reply":      func(t *rapid.T) { h.send(t, h.reply(t)) },
			"truncate":   func(t *rapid.T) { h.send(t, h.reply(t)[:rapid.IntRange(1, 300).Draw(t, "length")]) },
			"splice":     h.splice,
			"misaddress": h.misaddress,
			"noise": func(t *rapid.T) {
				h.send(t, rapid.StringOfN(rapid.RuneFrom([]rune("\x02\x03\x06\x15\r029~")), 1, 6, -1).Draw(t, "noise"))
			},
			"link": h.toggleLink,
			"wait": func(t *rapid.T) { h.wait(time.Duration(rapid.IntRange(1, 12).Draw(t, "seconds")) * time.Second) },
		})
		h.wait(longestWait + time.Minute)
		for call, before := range h.asks {
			if len(h.answers[call]) == before {
				t.Fatalf("the last request of call %s was never answered", call)
			}
			if h.answers[call][before].Status == calls.ALIFound {
				located++
			}
		}
	})
	if located == 0 {
		t.Fatal("no call was ever located, so nothing was proved")
	}
}

func FuzzFrames(f *testing.F) {
	f.Add([]byte(ackByte + found("00", residence(home, "ELM ST"))))
	f.Add([]byte(found("00", mobile(neighbor, "OAK ST")) + notFound("00", home) + "\x02300HELLO\x03"))
	f.Fuzz(func(t *testing.T, data []byte) {
		w := newWorld(t, Options{})
		w.ask(wireline("c", home))
		w.say(linkA, string(data))
		w.wait(2 * recordWait)
		if len(w.answers["c"]) == 0 {
			t.Fatal("the request was never answered")
		}
		for _, a := range w.answers["c"] {
			digits := strings.NewReplacer("(", "", ")", "", "-", "", ".", "", " ", "", "\x00", "").Replace(harmless(a.Raw))
			if a.Status == calls.ALIFound && !strings.Contains(digits, home) {
				t.Fatalf("a record without the caller's number was shown: %q", a.Raw)
			}
		}
	})
}
