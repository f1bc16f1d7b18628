package load

import (
	"fmt"
	"math/rand/v2"
	"net/netip"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

const (
	// messagePeriod is the time between one texter's messages, which is quick for thumbs.
	messagePeriod = 10 * time.Second
	messageTarget = 50 // ms
)

// conversation is a texter with the console that has answered them.
type conversation struct {
	*sim.Texter
	at *console
	id calls.CallID
}

// texts times texters' messages to their consoles, while as many voice calls go on beside them.
func (r *Run) texts() {
	live, staffed := pick(r, busyHour, 20), pick(r, positions, 10)
	m := r.openRoom(staffed, live+10, rig.NG911)
	defer m.end()
	if !m.fill(live) {
		r.Fatalf("call %d was not answered", m.live+1)
	}
	var replies atomic.Int64
	all := m.openConversations(live, func(text string) {
		if text == reply {
			replies.Add(1)
		}
	})

	defer m.profile("texts", r.Length)()
	m.audio.takeTally()
	server, bench := meter(m, m.site.Server.Process.Pid), meter(m, os.Getpid())
	delivered := m.converse(all, r.Length, pick(r, messagePeriod, time.Second))
	tally, serverCPU, benchCPU := m.audio.takeTally(), server(), bench()
	await(never, func() bool { return int(replies.Load()) >= len(delivered) })

	r.judgeP99("a texter's message to its console's socket", delivered, messageTarget)
	r.judge(fmt.Sprintf("replies that did not reach the texter, of %d", len(delivered)), float64(len(delivered)-int(replies.Load())), 0, "")
	r.judgeAudio(tally)
	r.Logf("        the server used %.0f %% of a core and %.0f MB; the benchmark itself %.0f %%", serverCPU, m.memoryMB("VmHWM:"), benchCPU)
	r.headline = append(r.headline, fmt.Sprintf("%d texts beside %d calls: a message at its console in %.1f ms (p99)", len(all), live, delivered.ms(99)))
}

// openConversations has the consoles answer texts in turn, each beside its voice call.
func (m *room) openConversations(count int, hear func(string)) (all []conversation) {
	exchange, err := sim.NewExchange(sim.ExchangeOptions{Host: netip.MustParseAddr("127.0.0.1")})
	rig.Must(m, err)
	m.Cleanup(func() { _ = exchange.Close() }) // the run is over
	for index := range count {
		from, at := m.nextNumber(), m.consoles[index%len(m.consoles)]
		at.watch(calls.FormatNumber(from))
		texter, err := exchange.Text(m.site.SIP, sim.TextSpec{From: from, Reply: hear})
		rig.Must(m, err)
		seat := &rig.Seat{URL: m.site.URL, Token: at.token, T: m}
		if lastToSee([]*console{at}, calls.FormatNumber(from)).IsZero() {
			m.Fatalf("text %d did not ring", index+1)
		}
		call := seat.Post("position/answer-next", nil)
		if !await(never, func() bool { return closed(texter.Answered()) }) {
			m.Fatalf("text %d was not answered", index+1)
		}
		all = append(all, conversation{texter, at, calls.CallID(call.ID)})
	}
	time.Sleep(time.Second)
	return all
}

const reply = "Help is on the way. Stay where you are."

// converse has each texter write once a period, and their call taker turn to the message and reply.
// A message's time runs from just before it is sent until its words are at the console, whether or not its conversation is on the screen.
func (m *room) converse(all []conversation, length, period time.Duration) (delivered timings) {
	var mu sync.Mutex
	var texters sync.WaitGroup
	began := time.Now()
	for index, c := range all {
		texters.Go(func() {
			offsets := rand.New(rand.NewPCG(uint64(index), 11))
			for turn := time.Duration(0); turn < length; turn += period {
				time.Sleep(time.Until(began.Add(turn + time.Duration(offsets.Int64N(int64(period))))))
				words := fmt.Sprintf("message %d of texter %d.", turn/period, index)
				c.at.watchAlso(words)
				sent, seen := time.Now(), time.Time{}
				if err := c.Say(words + " He is still downstairs and I can hear him"); err != nil {
					m.Logf("%v", err)
				} else {
					seen = lastToSee([]*console{c.at}, words)
				}
				mu.Lock()
				delivered = append(delivered, between(sent, seen))
				mu.Unlock()
				c.at.send(rig.Body{"do": "show", "call": c.id})
				c.at.send(rig.Body{"do": "tty", "call": c.id, "text": reply})
			}
		})
	}
	texters.Wait()
	return delivered
}
