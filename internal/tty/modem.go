// Package tty is the text telephone modem: Baudot and Bell 103 ASCII, on a call's own audio.
package tty

import (
	"fmt"
	"sync"

	"github.com/answerpoint/answerpoint/internal/audio"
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

// ErrTooMuchText means that none of the text was queued.
var ErrTooMuchText = fmt.Errorf("at most %d characters can wait to be sent to a TTY", MaxPending)

// Listener hears what a Modem does. Its functions run on the audio goroutine, may call the
// Modem, must not block, and may be nil.
type Listener struct {
	// Detected comes before the first text, and again if the far end changes mode.
	Detected func(mode Mode, baud float64)
	// Received has "\n" for a line break and "\b" for a backspace.
	Received func(text string)
	// Sent has characters, as folded, that have gone out.
	Sent func(text string)
}

// Modem is one end of a TTY call: an audio.Sink for the far end's sound and an
// audio.Source of our tones. It is safe for concurrent use.
type Modem struct {
	listener Listener
	isCaller bool

	mu       sync.Mutex
	sender   sender
	baudot   *plainReceiver
	detected Mode
}

// NewModem returns the centre's end of a call.
func NewModem(listener Listener) *Modem {
	return &Modem{listener: listener, sender: sender{channel: baudotChannel(usBaud)}, baudot: &plainReceiver{}}
}

// NewCaller returns the caller's end, which already expects a TTY.
func NewCaller(mode Mode, listener Listener) *Modem {
	m := NewModem(listener)
	m.isCaller = true
	m.SetMode(mode)
	return m
}

// Expect says that a TTY is likely, so that even a one-letter reply is delivered.
func (m *Modem) Expect() {}

// SetMode fixes the mode. In ASCII the carrier stays on from now.
func (m *Modem) SetMode(mode Mode) {
	m.mu.Lock()
	defer m.mu.Unlock()
	if mode == ASCII {
		m.sender.tune(bell103Channel(m.isCaller))
	} else {
		m.sender.tune(baudotChannel(usBaud))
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
	m.mu.Lock()
	s := &m.sender
	if !s.on && (len(s.queue) > 0 || s.mode == ASCII) {
		s.begin()
	}
	sounding := s.on || s.gain > 0
	if sounding {
		s.fill(frame[:], s.mode == ASCII)
	}
	sent := string(s.sent)
	s.sent = nil
	m.mu.Unlock()
	if sent != "" && m.listener.Sent != nil {
		m.listener.Sent(sent)
	}
	return sounding
}

// WriteFrame listens to the next 20 ms from the far end.
func (m *Modem) WriteFrame(frame *audio.Frame) {
	m.mu.Lock()
	text := m.baudot.write(frame)
	first := text != "" && m.detected == ""
	if first {
		m.detected = Baudot
	}
	m.mu.Unlock()
	if first && m.listener.Detected != nil {
		m.listener.Detected(Baudot, usBaud)
	}
	if text != "" && m.listener.Received != nil {
		m.listener.Received(text)
	}
}
