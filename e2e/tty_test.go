package e2e

import (
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
	"github.com/answerpoint/answerpoint/internal/tty"
)

// paper is what a caller's device has printed.
type paper struct {
	mu   sync.Mutex
	text string
}

func (p *paper) print(text string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.text += text
}

func (p *paper) String() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.text
}

func (p *paper) shows(t *testing.T, text string) {
	t.Helper()
	defer func() {
		if t.Failed() {
			t.Logf("the caller's device printed %q", p)
		}
	}()
	testkit.Eventually(t, fmt.Sprintf("the caller to read %q", text), func() bool { return strings.Contains(p.String(), text) })
}

func useTTY(caller *rig.Party, mode tty.Mode) (*tty.Modem, *paper) {
	printed := &paper{}
	device := tty.NewCaller(mode, tty.Listener{Received: printed.print})
	caller.Use(device, caller.Audio().Tap(device))
	return device, printed
}

func received(text string) func(rig.Call) bool {
	return func(call rig.Call) bool { return strings.Contains(call.TTY.Received, text) }
}

// Baudot carries six characters a second, so this test takes over a minute and a half.
// It runs beside the lanes, from their start, so that they need not wait for it at their end.
func TestALongTTYConversationInTheBrowser(t *testing.T) {
	t.Parallel()
	site := startForBrowser(t, rig.Options{})
	console, caller := signIn(t, site, "taker1", 1), site.Call(sam)
	device, printed := useTTY(caller, tty.Baudot)
	console.Until("a watch for the TTY chime", `setInterval(() => { window.chimed ||= speakerLevel(1800) > -60 }, 20)`)
	testkit.Eventually(t, "ringback", func() bool { return caller.Hears(440) })
	rig.Must(t, device.Send("HELP GA "))
	console.Sees("#ringing", "TTY")
	console.Until("the chime", "chimed")
	console.Sees("#text-log", "HELP GA")

	console.Press("F1")
	console.Sees("#text-head", "Baudot 45.45", "Microphone muted")
	console.Press("Alt+4")
	console.Sees("#text-log .centre-line i", "Q GA")
	printed.shows(t, "WHAT ADDRESS TO SEND HELP Q GA ")
	whole := "HELP GA WHAT ADDRESS TO SEND HELP Q GA "
	for _, turn := range [][2]string{
		{"75 QUARRY RD THE SIDE DOOR IS OPEN MY HUSBAND FELL ON THE STAIRS GA ", "help is on the way is he awake and is he breathing normally q ga "},
		{"HE IS BREATHING BUT NOT AWAKE AND HIS HEAD IS BLEEDING A LITTLE GA ", "do not move him press a clean cloth gently on the cut and watch him ga "},
		{"OK I HAVE A TOWEL HE IS STARTING TO OPEN HIS EYES WHAT DO I DO NOW GA ", "keep him still and warm the ambulance is 2 minutes away ga "},
		{"I SEE THE LIGHTS THEY ARE AT THE DOOR THANK YOU GA TO SK ", "you did well goodbye sksk"},
	} {
		testkit.Eventually(t, "the center's carrier to drop", func() bool { return caller.Lacks(1400) })
		rig.Must(t, device.Send(turn[0]))
		console.Sees("#text-log", turn[0])
		console.Press("Shift+F7")
		console.Type(turn[1] + "\r")
		printed.shows(t, strings.ToUpper(turn[1]))
		whole += turn[0] + strings.ToUpper(turn[1])
	}
	console.Screenshot("tty")
	if len(whole) <= 511 {
		t.Fatalf("the conversation is only %d characters", len(whole))
	}
	showsWhole := `[...document.querySelectorAll("#text-log .said")].map((e) => e.textContent).join("") === "` + whole + `"`
	console.Until("the whole conversation, and no echo", showsWhole)

	console.Press("F2")
	console.Open(site.URL)
	console.Until("the console to connect", rig.Select("#headset")+".srcObject")
	console.Press("Shift+F2")
	console.Until("the conversation after a hold and a reload", showsWhole)
	console.Press("Alt+S")
	console.Sees("#text-log .other-shift", tty.OtherShift("HELP"))
	colleague := site.Seat("taker2", 2)
	call := colleague.Do("barge", colleague.Find(sam, rig.InState("talking")), nil)
	if len(call.TTY.Review) != 511 || !strings.HasSuffix(call.TTY.Review, "GOODBYE SKSK") {
		t.Errorf("a colleague's review buffer is %q", call.TTY.Review)
	}
	caller.HangUp()
	colleague.Until("the end", call, rig.InState("ended"))
	pageShows(t, colleague, "/calls/"+call.ID+"/print", "HELP GA", "75 QUARRY RD", "GOODBYE SKSK")
}

func TestTextModesDecideWhoHearsWhom(t *testing.T) {
	c := converse(t, rig.Options{})
	for _, mode := range []struct {
		name             string
		microphone, loud bool
	}{{"tty", false, false}, {"vco", false, true}, {"hco", true, false}, {"voice", true, true}} {
		c.seat.Do("tty-mode", c.call, rig.Body{"mode": mode.name})
		testkit.Eventually(t, mode.name, func() bool {
			return c.caller.Hears(c.taker.Hertz) == mode.microphone && c.caller.Lacks(c.taker.Hertz) != mode.microphone &&
				c.taker.Hears(c.caller.Hertz) == mode.loud && !c.taker.Lacks(c.caller.Hertz)
		})
	}
}

func TestGoingBackToVoiceEndsACarrierThatNobodyAnswered(t *testing.T) {
	const carrierHertz = 2225
	c := converse(t, rig.Options{})
	c.seat.Do("tty-protocol", c.call, rig.Body{"protocol": "ascii"})
	testkit.Eventually(t, "the carrier", func() bool { return c.caller.Hears(carrierHertz) })
	c.seat.Do("tty-mode", c.call, rig.Body{"mode": "voice"})
	testkit.Eventually(t, "voice alone", func() bool { return c.caller.Lacks(carrierHertz) && c.caller.Hears(c.taker.Hertz) })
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
	c := converse(t, rig.Options{})
	line := &echoingLine{}
	c.caller.Use(line, c.caller.Audio().Tap(line))
	testkit.Eventually(t, "the echo", func() bool { return c.taker.Hears(c.taker.Hertz) })
	c.seat.Do("tty", c.call, rig.Body{"text": "WRONG MESSAGE " + strings.Repeat("AND MORE ", 50)})
	c.seat.Until("some to go out", c.call, func(call rig.Call) bool { return strings.Contains(call.TTY.Review, "WRONG MESSAGE") })
	if !c.caller.Lacks(c.taker.Hertz) {
		t.Error("the microphone is open under the tones")
	}
	c.seat.Do("tty-abort", c.call, nil)
	testkit.Eventually(t, "voice again", func() bool { return c.caller.Lacks(1400) && c.caller.Hears(c.taker.Hertz) })
	if text := c.seat.Find(dana, rig.Located).TTY; text.Detected != "" || text.Received != "" || text.Waiting != "" || len(text.Review) > 100 {
		t.Errorf("afterwards: %+v", text)
	}
}

func TestAnASCIICaller(t *testing.T) {
	site := start(t, rig.Options{})
	seat, caller := site.Seat("taker1", 1), site.Call(sam)
	device, printed := useTTY(caller, tty.ASCII)
	call := seat.Answer(sam)
	testkit.Eventually(t, "the answer", caller.IsAnswered)
	rig.Must(t, device.Send("Fire at 75 Quarry Rd GA"))
	if detected := seat.Until("the text", call, received("Fire at 75 Quarry Rd GA")).TTY.Detected; detected != "ascii" {
		t.Errorf("detected %q", detected)
	}
	seat.Do("tty", call, rig.Body{"text": "On our way GA"})
	printed.shows(t, "On our way GA")
}

func TestRealTimeTextInTheBrowser(t *testing.T) {
	site := startForBrowser(t, rig.Options{})
	console := signIn(t, site, "taker1", 1)
	for _, spec := range []sim.CallSpec{{From: sam, Text: true}, {From: dana, Text: true, NoAudio: true}, {From: lee}} {
		caller, printed := site.Place(spec), &paper{}
		caller.OnText(printed.print)
		console.Press("F1")
		testkit.Eventually(t, "the answer", caller.IsAnswered)
		if !spec.Text {
			caller.OpenText()
		}
		console.Sees("#call", spec.From[7:]+" N Orchard")
		console.Sees("#text-head", "real-time text")
		caller.SendText("¡Ayuda! <b>fuegx\bo</b> 🔥")
		console.Sees("#text-log", "¡Ayuda! <b>fuego</b> 🔥")
		console.Press("Shift+F7")
		console.Type("Dónx\bde")
		printed.shows(t, "Dónx\bde")
		console.Sees("#text-log", "Dónde")
		console.Press("F7")
		printed.shows(t, "911 WHAT IS YOUR EMERGENCY Q GA ")
		console.Press("F10")
		console.Sees("#call", "Ended")
	}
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
	site := start(t, rig.Options{Calls: "announce_after_seconds = 1"})
	seat, caller, printed := site.Seat("taker1", 1), site.Call(sam), &paper{}
	ear := &loudness{}
	var soundBefore sync.Once
	ear.device = tty.NewCaller(tty.Baudot, tty.Listener{Received: func(text string) {
		soundBefore.Do(func() { printed.print(fmt.Sprint("speech first: ", ear.frames > 300, ". ")) })
		printed.print(text)
	}})
	caller.Use(nil, caller.Audio().Tap(ear))
	printed.shows(t, "speech first: true. ")
	printed.shows(t, "9-1-1 BUSY PLS HD")
	if call := seat.Answer(sam); call.TTY.Review != "" || call.TTY.Detected != "" {
		t.Errorf("a voice call has the text %+v", call.TTY)
	}
}
