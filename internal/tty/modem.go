// Package tty is the text telephone modem: Baudot and Bell 103 ASCII, on a call's own audio.
package tty

import (
	"cmp"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// Mode is a kind of text telephone.
type Mode string

// The modes.
const (
	Baudot Mode = "baudot"
	ASCII  Mode = "ascii"
)

// MaxPending is how many characters may wait to be sent: about six minutes of Baudot.
const MaxPending = 2000

// longestWait is how long our text waits for a far end that keeps sending.
const longestWait = 3 * second

// ErrTooMuchText means that none of the text was queued.
var ErrTooMuchText = fmt.Errorf("at most %d characters can wait to be sent to a TTY", MaxPending)

// Listener hears what a Modem does. Its functions run within ReadFrame and WriteFrame, may call the
// Modem, must not block, and may be nil.
type Listener struct {
	// Detected comes before the first text, and again if the far end changes mode.
	Detected func(mode Mode, baud float64)
	// Received has "\n" for a line break, "\b" for a backspace, and after Missed perhaps Lost.
	Received func(text string)
	// Coded, if set, is called in place of Received. For Baudot, codes has a byte for each character: see OtherReadings.
	Coded func(text, codes string)
	// Sent has characters, as folded, that have gone out.
	Sent func(text string)
}

// Modem is one end of a TTY call: an audio.Sink for the far end's sound and an
// audio.Source of our tones. It is safe for concurrent use.
type Modem struct {
	listener Listener
	isCaller bool
	// speaks is set once there has been something to send. Until then ReadFrame never waits for the listening side.
	speaks atomic.Bool

	mu       sync.Mutex
	sender   sender
	waited   int // samples for which our turn has waited for the far end's
	baudot   *baudotReceiver
	ascii    *bell103Receiver
	forced   Mode
	detected Mode

	asciiMissed bool // sound has just been lost from an ASCII call
}

// NewModem returns the center's end of a call.
func NewModem(listener Listener) *Modem { return newModem(listener, false) }

// NewCaller returns the caller's end, which already expects a TTY.
func NewCaller(mode Mode, listener Listener) *Modem {
	m := newModem(listener, true)
	m.SetMode(mode)
	return m
}

func newModem(listener Listener, isCaller bool) *Modem {
	return &Modem{
		listener: listener,
		isCaller: isCaller,
		sender:   sender{channel: baudotChannel(usBaud)},
		baudot:   newBaudotReceiver(),
		ascii:    newBell103Receiver(!isCaller),
	}
}

// Expect says that a TTY is likely, so that even a one-letter reply is delivered.
func (m *Modem) Expect() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.baudot.expected = true
}

// SetMode fixes the mode in which we send, and implies Expect. In ASCII the carrier stays on from now.
// Baudot is still read in ASCII mode, so that a wrong choice loses none of the caller's words.
func (m *Modem) SetMode(mode Mode) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.forced = mode
	m.baudot.expected, m.ascii.expected = true, mode == ASCII
	m.tune()
}

// tune sets the sender to the mode chosen, or else to the one detected.
func (m *Modem) tune() {
	if cmp.Or(m.forced, m.detected) == ASCII {
		m.sender.tune(bell103Channel(m.isCaller))
		m.speaks.Store(true)
	} else {
		m.sender.tune(baudotChannel(m.baudot.sender.baud()))
	}
}

// Send queues typed text, which may hold "\b" and "\n".
func (m *Modem) Send(text string) error { return m.enqueue(text, false) }

// SendStored queues a stored message, which in ASCII goes slowly enough to be read.
func (m *Modem) SendStored(text string) error { return m.enqueue(text, true) }

func (m *Modem) enqueue(text string, stored bool) error {
	if len(text) > 4*MaxPending {
		return ErrTooMuchText
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	text = foldFor(m.sender.mode, text)
	if len(m.sender.queue)+len(text) > MaxPending {
		return ErrTooMuchText
	}
	for _, char := range []byte(text) {
		m.sender.queue = append(m.sender.queue, queued{char, stored})
	}
	m.speaks.Store(true)
	return nil
}

// Abort drops the text that is waiting. A character already begun is finished and reported.
func (m *Modem) Abort() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.sender.abort()
}

// Pending returns the folded text that Sent has yet to report.
func (m *Modem) Pending() string {
	m.mu.Lock()
	defer m.mu.Unlock()
	text := make([]byte, len(m.sender.queue))
	for i, q := range m.sender.queue {
		text[i] = q.char
	}
	return string(text)
}

// ReadFrame gives the next 20 ms of our tones, or false when there are none.
func (m *Modem) ReadFrame(frame *audio.Frame) bool {
	if !m.speaks.Load() {
		return false
	}
	m.mu.Lock()
	sounding := m.sound(frame)
	sent := string(m.sender.sent)
	m.sender.sent = nil
	m.mu.Unlock()
	if sent != "" && m.listener.Sent != nil {
		m.listener.Sent(sent)
	}
	return sounding
}

func (m *Modem) sound(frame *audio.Frame) bool {
	s := &m.sender
	carrier := s.mode == ASCII && (m.forced == ASCII || m.ascii.locked)
	if !s.on && (carrier || len(s.queue) > 0 && m.mayBegin()) {
		s.begin()
	}
	sounding := s.on || s.gain > 0
	var tones [frameTicks]key
	for i := 0; sounding && i < frameTicks; i++ {
		if tone := s.fill(frame[i*tick:][:tick], carrier); s.mode == Baudot {
			tones[i] = tone
		}
	}
	m.baudot.echo.record(&tones, m.baudot.history.end)
	return sounding
}

// mayBegin holds our turn back while the far end sends, since a Baudot TTY is deaf meanwhile.
func (m *Modem) mayBegin() bool {
	if m.sender.mode == Baudot && m.baudot.busy() && m.waited < longestWait {
		m.waited += audio.FrameSamples
		return false
	}
	m.waited = 0
	return true
}

// WriteFrame listens to the next 20 ms from the far end.
func (m *Modem) WriteFrame(frame *audio.Frame) {
	m.mu.Lock()
	before := m.detected
	text, codes := m.listen(frame)
	mode, baud := m.detected, m.baudot.sender.baud()
	m.mu.Unlock()
	if mode == ASCII {
		baud = asciiBaud
	}
	if mode != before && m.listener.Detected != nil {
		m.listener.Detected(mode, baud)
	}
	if text != "" && m.listener.Coded != nil {
		m.listener.Coded(text, codes)
	} else if text != "" && m.listener.Received != nil {
		m.listener.Received(text)
	}
}

func (m *Modem) listen(frame *audio.Frame) (text, codes string) {
	wasKnown := m.baudot.sender.known()
	heard := m.baudot.write(frame)
	text = heard.text
	if strings.Trim(text, Lost) != "" || m.baudot.sender.known() != wasKnown {
		m.detected, m.ascii.locked = Baudot, false
		m.tune()
	}
	if m.forced == Baudot {
		return text, heard.codes
	}
	text += m.ascii.write(frame)
	if m.asciiMissed {
		text, m.asciiMissed = text+Lost, false
	}
	if m.ascii.locked && m.detected != ASCII {
		m.detected = ASCII
		m.tune()
	}
	if text != heard.text {
		return text, ""
	}
	return text, heard.codes
}
