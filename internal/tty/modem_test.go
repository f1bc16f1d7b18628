package tty

import (
	"errors"
	"os"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

func (e *ear) say(t *testing.T, text string) {
	t.Helper()
	if err := e.Send(text); err != nil {
		t.Fatal(err)
	}
}

// loop is a modem on a line that may return its sound.
type loop struct {
	*ear
	delaySeconds, gainDB float64 // no echo if the gain is zero
	out                  sound
}

// run passes the time that the far end's sound takes.
func (l *loop) run(far sound) {
	for heard := range slices.Chunk(far, audio.FrameSamples) {
		var frame audio.Frame
		l.ReadFrame(&frame)
		from := len(l.out) - int(l.delaySeconds*second)
		l.out = append(l.out, fromPCM(frame[:])...)
		if l.gainDB != 0 && from >= 0 {
			heard = heard.plus(l.out[from:], 0, l.gainDB)
		}
		l.hear(heard)
	}
}

func (l *loop) finish() {
	for l.Pending() != "" {
		l.run(silence(0.02))
	}
}

func TestOurEchoIsNeverTheCaller(t *testing.T) {
	for _, delay := range []float64{0, 0.013, 0.176, 0.4, 0.8} {
		for _, gain := range []float64{-3, -20, -35, -43} { // the last is at the edge of hearing
			for _, known := range []string{"", "HELP GA"} {
				rng, l := seeded(1), loop{ear: newEar(), delaySeconds: delay, gainDB: gain}
				l.Expect()
				l.run(device{level: -30}.says(rng, known))
				for _, text := range []string{"A", "911 WHERE Q GA ", "7", "OK"} {
					l.say(t, text)
					l.run(silence(0.8+0.2*float64(len(text))).noisy(rng, 28))
				}
				if l.run(silence(1.5)); l.received != known || known == "" && l.mode != "" {
					t.Errorf("echo after %v s at %v dB: mode %q, text %q", delay, gain, l.mode, l.received)
				}
			}
		}
	}
}

func TestTheEchoOfTypingIsKnownAtAnyPaceAndWhenItMoves(t *testing.T) {
	for _, moves := range []float64{0, 0.02} {
		l := loop{ear: newEar(), delaySeconds: 0.13, gainDB: -20}
		l.Expect()
		for i, char := range "WHERE ARE YOU NOW, AND WHO IS HURT Q GA" {
			l.say(t, string(char))
			l.finish()
			l.run(make(sound, i*audio.FrameSamples))
			if i%10 == 9 {
				l.delaySeconds += moves
			}
		}
		if l.mode != "" {
			t.Errorf("moving by %v s, the echo gave %q", moves, l.received)
		}
	}
}

func TestOurEchoIsKnownThroughABadLine(t *testing.T) {
	const text = "WHAT ADDRESS TO SEND HELP Q 1234 GA "
	for i, f := range []fault{loss(0.05), room(0.3, -6), codec("gsm", "0"), codec("amr-nb", "0"), noise(-5)} {
		rng, l := seeded(uint64(i)), loop{ear: newEar()}
		l.Expect()
		l.say(t, text)
		if l.run(f(t, rng, silence(9).plus(fromPCM(Encode(text)), 0.27, -10))); l.mode != "" {
			t.Errorf("fault %d: the echo gave %q", i, l.received)
		}
	}
}

func TestAPromptAnswerLosesNothing(t *testing.T) {
	for _, question := range []string{"GA", "WHERE Q GA"} {
		for _, echo := range [][2]float64{{0, 0}, {0.02, -6}, {0.3, -6}, {0.6, -20}} {
			for _, pause := range []float64{0.12, 0.25, 0.4} {
				for _, answer := range []string{"12 OAK GA", "GA NOW"} {
					rng, l := seeded(1), loop{ear: newEar(), delaySeconds: echo[0], gainDB: echo[1]}
					caller := device{noLead: true, level: -25}
					l.run(caller.says(rng, "HELP 911"))
					l.say(t, question)
					l.finish()
					// The answer takes the same round trip as the echo.
					reply, ends := caller.send(rng, answer)
					if l.run(slices.Concat(silence(echo[0]+pause), reply[ends[0]-7*176:])); l.received != "HELP 911"+answer {
						t.Errorf("%q, echo %v, pause %v: read %q", question, echo, pause, l.received)
					}
				}
			}
		}
	}
}

func TestTheFirstAnswerIsReadWithoutTheEchoBeforeIt(t *testing.T) {
	for pause := 0.15; pause < 3; pause += 0.13 {
		l := loop{ear: newEar(), delaySeconds: 0.2, gainDB: -10}
		l.say(t, DefaultMessages()[0])
		l.finish()
		if l.run(slices.Concat(silence(pause), device{}.says(seeded(1), "FIRE GA"))); l.received != "FIRE GA" {
			t.Errorf("after %.2f s, read %q", pause, l.received)
		}
	}
}

func TestACallerWhoInterruptsIsRead(t *testing.T) {
	const text = "HE HAS A GUN 42 ELM ST"
	for _, gain := range []float64{0, -30} {
		l := loop{ear: newEar(), delaySeconds: 0.1, gainDB: gain}
		l.say(t, "STAY CALM HELP IS ON THE WAY....")
		if l.run(slices.Concat(silence(1), device{}.says(seeded(1), text))); l.received != text {
			t.Errorf("with echo at %v dB, read %q", gain, l.received)
		}
	}
}

func TestOurTurnWaitsForTheCallersButNotForEver(t *testing.T) {
	for text, waits := range map[string]bool{"HELP ME GA": true, strings.Repeat("HELP ", 8): false} {
		s, ends := device{}.send(seeded(1), text)
		l := loop{ear: newEar()}
		l.run(s[:8000])
		l.say(t, "OK")
		l.run(slices.Concat(s[8000:], silence(1)))
		began := slices.IndexFunc(l.out, func(x float64) bool { return x != 0 })
		if began > ends[len(ends)-1] != waits || began > 8000+longestWait+audio.FrameSamples || l.sent != "OK" || l.received != text {
			t.Errorf("%q: began at %d, sent %q, read %q", text, began, l.sent, l.received)
		}
	}
}

func TestWeAnswerAtTheCallersSpeed(t *testing.T) {
	l := loop{ear: newEar()}
	l.run(device{baud: 50}.says(seeded(1), "HELLO GA"))
	l.say(t, "where q ga")
	l.run(silence(3))
	if far := newEar().hear(l.out); far.baud != foreignBaud || far.received != "WHERE Q GA" {
		t.Errorf("sent %q at %v baud", far.received, far.baud)
	}
}

func TestSentAndPendingFollowTheLine(t *testing.T) {
	l := loop{ear: newEar()}
	if l.ReadFrame(new(audio.Frame)) {
		t.Error("an idle modem makes sound")
	}
	l.say(t, "Café #2\nx\b and more")
	const folded = "CAFE $2\nX\b AND MORE"
	for len(l.sent) < 11 {
		if l.sent+l.Pending() != folded {
			t.Fatalf("sent %q, pending %q", l.sent, l.Pending())
		}
		l.run(silence(0.02))
	}
	l.run(silence(0.06))
	l.Abort()
	l.run(silence(1))
	if far := ourReading(l.out); l.sent != folded[:12] || far != l.sent || l.Pending() != "" {
		t.Errorf("after Abort: sent %q, the far end read %q, pending %q", l.sent, far, l.Pending())
	}
	if l.ReadFrame(new(audio.Frame)) {
		t.Error("the carrier stayed on")
	}
}

func TestTheQueueIsBounded(t *testing.T) {
	e := newEar()
	e.say(t, strings.Repeat("A", MaxPending-1))
	for _, text := range []string{"BC", strings.Repeat("B", 1<<20)} {
		if err := e.SendStored(text); !errors.Is(err, ErrTooMuchText) || len(e.Pending()) != MaxPending-1 {
			t.Errorf("%d more characters: %v, with %d pending", len(text), err, len(e.Pending()))
		}
	}
}

func TestListenersAndOtherGoroutinesMayCallTheModem(t *testing.T) {
	var m *Modem
	var sent string
	m = NewModem(Listener{
		Detected: func(Mode, float64) { m.Expect() },
		Received: func(text string) {
			if err := m.Send(text); err != nil {
				t.Error(err)
			}
		},
		Sent: func(text string) { sent += text; m.Pending() },
	})
	var others sync.WaitGroup
	others.Go(func() {
		for range 1000 {
			m.SetMode(Baudot)
			m.Pending()
		}
	})
	for _, frame := range slices.Concat(device{}.says(seeded(1), "PARROT"), silence(2)).frames() {
		m.WriteFrame(&frame)
		m.ReadFrame(&frame)
	}
	if others.Wait(); sent != "PARROT" {
		t.Errorf("sent %q", sent)
	}
}

// BenchmarkListening reports the share of a core that one call's receiver takes.
func BenchmarkListening(b *testing.B) {
	rng := seeded(1)
	for _, input := range []struct {
		name  string
		sound sound
	}{
		{"silence", silence(10)}, {"noise", silence(30).noisy(rng, 20)},
		{"speech", speech(b, rng, 30)}, {"baudot", device{}.says(rng, message(rng)).noisy(rng, 20)},
	} {
		b.Run(input.name, func(b *testing.B) {
			m, frames, i := NewModem(Listener{}), input.sound.frames(), 0
			start := cpuTime(b)
			for ; b.Loop(); i++ {
				m.WriteFrame(&frames[i%len(frames)])
			}
			b.ReportMetric(100*float64(cpuTime(b)-start)/float64(i)/float64(audio.FramePeriod), "%core")
		})
	}
}

func cpuTime(b *testing.B) int64 {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		b.Fatal(err)
	}
	return usage.Utime.Nano() + usage.Stime.Nano()
}
