package telephony

import (
	"slices"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/tty"
)

const (
	keyToneFrames, keyGapFrames = 8, 3
	keyToneDBm0                 = -14
	maxWaitingTones             = 32
	// keyEcho is for how long after we have sent a key its tones may come back.
	keyEcho = 500 * time.Millisecond
	// keyTwin is how long a gateway may take to signal a key whose tones it let through.
	keyTwin = 2 * time.Second
)

// keyTones sounds the keys that a party's network signals in place of their tones.
type keyTones struct {
	waiting chan rune
	playing []int16
}

func (k *keyTones) ReadFrame(frame *audio.Frame) bool {
	if len(k.playing) == 0 && len(k.waiting) > 0 {
		tone := audio.KeyTone(<-k.waiting, keyToneFrames*audio.FrameSamples, keyToneDBm0)
		k.playing = slices.Concat(tone, make([]int16, keyGapFrames*audio.FrameSamples))
	}
	copied := copy(frame[:], k.playing)
	k.playing = k.playing[copied:]
	return copied > 0
}

// keySignaled sounds a party's key to the positions, and passes it to the other parties in whatever form each takes.
// It reports whether the key is news.
func (b *bridge) keySignaled(call *calls.Call, from int, key rune) bool {
	if from == calls.Caller && b.listener.heardAlready(key) {
		return false
	}
	if call.Parties[from].State != calls.PartyConnected {
		return true
	}
	line := b.line(from)
	if line.tones == nil { // the key's event reroutes the call
		line.tones = &keyTones{waiting: make(chan rune, maxWaitingTones)}
	}
	if len(line.tones.waiting) < maxWaitingTones {
		line.tones.waiting <- key
	}
	for index, leg := range b.legs {
		if index != from && index < len(call.Parties) && call.Parties[index].State == calls.PartyConnected {
			leg.Audio().SendDigits(string(key))
		}
	}
	return true
}

// withKeyTones adds a party's key tones to each feed of that party's sound.
func (b *bridge) withKeyTones(feeds ...media.Feed) []media.Feed {
	for index, line := range b.lines {
		if line.tones == nil {
			continue
		}
		if slices.ContainsFunc(feeds, func(feed media.Feed) bool { return feed.Source == audio.Source(b.legs[index].Audio()) }) {
			feeds = append(feeds, media.Feed{Source: line.tones})
		}
	}
	return feeds
}

// callerListener listens at the caller's tap: for a TTY, and for keys that come as tones.
type callerListener struct {
	modem    *tty.Modem
	detector audio.KeyDetector
	pressed  func(key rune)

	mu       sync.Mutex
	line     *media.Stream
	tap      *media.Tap
	signaled bool // the line signals its keys, so any tones are only what its gateway let slip
	last     rune
	lastAt   time.Time
}

// tapOn follows the caller to another line, as when a trunk tries the call again.
func (e *callerListener) tapOn(line *media.Stream) *media.Tap {
	e.mu.Lock()
	defer e.mu.Unlock()
	if e.line != line {
		e.line, e.tap = line, line.Tap(e)
	}
	return e.tap
}

func (e *callerListener) Missed(samples int) { e.modem.Missed(samples) }

func (e *callerListener) WriteFrame(frame *audio.Frame) {
	e.modem.WriteFrame(frame)
	key := e.detector.Feed(frame)
	if key == 0 {
		return
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if !e.signaled && time.Since(e.line.LastDialed()) > keyEcho {
		e.last, e.lastAt = key, time.Now()
		e.pressed(key)
	}
}

// heardAlready notes that the line signals its keys, and reports whether this one has just come as tones.
func (e *callerListener) heardAlready(key rune) bool {
	e.mu.Lock()
	defer e.mu.Unlock()
	twin := !e.signaled && key == e.last && time.Since(e.lastAt) < keyTwin
	e.signaled = true
	return twin
}
