package text

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/tty"
)

func TestTextModesDecideWhoHearsWhom(t *testing.T) {
	c := suite.Converse(t, rig.Options{})
	for _, mode := range []struct {
		name             string
		microphone, loud bool
	}{{"tty", false, false}, {"vco", false, true}, {"hco", true, false}, {"voice", true, true}} {
		c.Taker.Do("tty-mode", c.Ongoing, rig.Body{"mode": mode.name})
		testkit.Eventually(t, mode.name, func() bool {
			return c.Caller.Hears(c.Phone.Hertz) == mode.microphone && c.Caller.Lacks(c.Phone.Hertz) != mode.microphone &&
				c.Phone.Hears(c.Caller.Hertz) == mode.loud && !c.Phone.Lacks(c.Caller.Hertz)
		})
	}
}

func TestGoingBackToVoiceEndsACarrierThatNobodyAnswered(t *testing.T) {
	const carrierHertz = 2225
	c := suite.Converse(t, rig.Options{})
	c.Taker.Do("tty-protocol", c.Ongoing, rig.Body{"protocol": "ascii"})
	testkit.Eventually(t, "the carrier", func() bool { return c.Caller.Hears(carrierHertz) })
	c.Taker.Do("tty-mode", c.Ongoing, rig.Body{"mode": "voice"})
	testkit.Eventually(t, "voice alone", func() bool { return c.Caller.Lacks(carrierHertz) && c.Caller.Hears(c.Phone.Hertz) })
}

// echoingLine sends everything back, as a line with a bad hybrid does.
type echoingLine struct {
	mu      sync.Mutex
	frames  []audio.Frame
	started bool
}

func (e *echoingLine) WriteFrame(frame *audio.Frame) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.frames = append(e.frames, *frame)
}

func (e *echoingLine) ReadFrame(frame *audio.Frame) bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.started = e.started || len(e.frames) >= 15; !e.started || len(e.frames) == 0 {
		return false
	}
	*frame, e.frames = e.frames[0], e.frames[1:]
	return true
}

func TestSendingCanBeAbortedAndItsEchoIsNotACaller(t *testing.T) {
	c := suite.Converse(t, rig.Options{})
	line := &echoingLine{}
	c.Caller.Use(line, c.Caller.Audio().Tap(line))
	testkit.Eventually(t, "the echo", func() bool { return c.Phone.Hears(c.Phone.Hertz) })
	c.Taker.Do("tty", c.Ongoing, rig.Body{"text": "WRONG MESSAGE " + strings.Repeat("AND MORE ", 50)})
	c.Taker.Until("some to go out", c.Ongoing, func(call rig.Call) bool { return strings.Contains(call.TTY.Review, "WRONG MESSAGE") })
	if !c.Caller.Lacks(c.Phone.Hertz) {
		t.Error("the microphone is open under the tones")
	}
	c.Taker.Do("tty-abort", c.Ongoing, nil)
	testkit.Eventually(t, "voice again", func() bool { return c.Caller.Lacks(1400) && c.Caller.Hears(c.Phone.Hertz) })
	if text := c.Taker.Find(suite.Dana, rig.Located).TTY; text.Detected != "" || text.Received != "" || text.Waiting != "" || len(text.Review) > 100 {
		t.Errorf("afterwards: %+v", text)
	}
}

func TestAnASCIICaller(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	seat, caller := site.Seat("taker1", 1), site.Call(suite.Sam)
	device, printed := suite.UseTTY(caller, tty.ASCII)
	call := seat.Answer(suite.Sam)
	testkit.Eventually(t, "the answer", caller.IsAnswered)
	rig.Must(t, device.Send("Fire at 75 Quarry Rd GA"))
	if detected := seat.Until("the text", call, suite.Received("Fire at 75 Quarry Rd GA")).TTY.Detected; detected != "ascii" {
		t.Errorf("detected %q", detected)
	}
	seat.Do("tty", call, rig.Body{"text": "On our way GA"})
	printed.Shows(t, "On our way GA")
}

// loudness counts the frames that have any sound, on their way to a device.
type loudness struct {
	device audio.Sink
	frames int
}

func (l *loudness) WriteFrame(frame *audio.Frame) {
	l.device.WriteFrame(frame)
	if frame[0] != 0 || frame[80] != 0 {
		l.frames++
	}
}

func TestAWaitingCallerHearsTheAnnouncementThenTheBaudotMessage(t *testing.T) {
	site := suite.Start(t, rig.Options{Calls: "announce_after_seconds = 1"})
	seat, caller, printed := site.Seat("taker1", 1), site.Call(suite.Sam), &suite.Paper{}
	ear := &loudness{}
	var soundBefore sync.Once
	ear.device = tty.NewCaller(tty.Baudot, tty.Listener{Received: func(text string) {
		soundBefore.Do(func() { printed.Print(fmt.Sprint("speech first: ", ear.frames > 300, ". ")) })
		printed.Print(text)
	}})
	caller.Use(nil, caller.Audio().Tap(ear))
	printed.Shows(t, "speech first: true. ")
	printed.Shows(t, "9-1-1 BUSY PLS HD")
	if call := seat.Answer(suite.Sam); call.TTY.Review != "" || call.TTY.Detected != "" {
		t.Errorf("a voice call has the text %+v", call.TTY)
	}
}
