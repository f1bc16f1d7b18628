package tty

import (
	"math"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

const (
	millisecond = audio.Rate / 1000 // in samples, the unit of all times here
	second      = audio.Rate

	markHz, spaceHz = 1400, 1800
	usBaud          = 45.45
	foreignBaud     = 50
	asciiBaud       = 300

	sendLevel    = -10 // dBm0
	leadTime     = 150 * millisecond
	holdTime     = 300 * millisecond
	fadeTime     = 2 * millisecond   // spares the line a click
	asciiLead    = 500 * millisecond // for the far modem to find our carrier
	storedPeriod = second/7 + 1
)

// channel is one direction of a frequency-shift link.
type channel struct {
	mode              Mode
	mark, space, baud float64
}

func baudotChannel(baud float64) channel { return channel{Baudot, markHz, spaceHz, baud} }

// bell103Channel gives the tones that the caller, or else the center, sends.
func bell103Channel(fromCaller bool) channel {
	if fromCaller {
		return channel{ASCII, 1270, 1070, asciiBaud}
	}
	return channel{ASCII, 2225, 2025, asciiBaud}
}

// key is what the sender is doing. Its sign is that of a soft bit.
type key int8

const (
	keySpace key = -1
	keyOff   key = 0
	keyMark  key = 1
	keyHold  key = 2 // mark, with nothing to send
)

// A span is a stretch of one tone.
type span struct {
	space   bool
	samples float64
	ends    bool // the character at the head of the queue is out when this span is
}

type queued struct {
	char   byte
	stored bool
}

// sender turns queued text into tones with continuous phase.
type sender struct {
	channel
	queue   []queued
	spans   []span
	encoder encoder
	on      bool
	idle    int // samples of mark since the last character
	phase   float64
	gain    float64
	sent    []byte // gone out and not yet reported
}

// inFlight reports whether the head of the queue is being sent.
func (s *sender) inFlight() bool {
	return len(s.spans) > 0 && s.spans[len(s.spans)-1].ends
}

// abort empties the queue but for a character already begun, which would otherwise arrive as another.
func (s *sender) abort() {
	if s.inFlight() {
		s.queue = s.queue[:1]
	} else {
		s.queue = nil
	}
}

// tune changes the channel. A new mode starts the current character afresh.
func (s *sender) tune(to channel) {
	if to.mode != s.mode {
		var queue []queued
		for _, q := range s.queue {
			for _, char := range []byte(foldFor(to.mode, string(rune(q.char)))) {
				queue = append(queue, queued{char, q.stored})
			}
		}
		*s = sender{queue: queue}
	}
	s.channel = to
}

// begin raises the carrier for a new turn.
func (s *sender) begin() {
	s.on, s.idle, s.encoder = true, 0, encoder{}
	s.spans = []span{{samples: leadTime}}
	if s.mode == ASCII {
		s.spans[0].samples = asciiLead
	}
}

// fill writes the next samples. It returns the tone at the end.
// The carrier falls after the hold time unless it is to be kept.
func (s *sender) fill(samples []int16, keepCarrier bool) (tone key) {
	amplitude := audio.Amplitude(sendLevel)
	for i := range samples {
		tone = s.step(keepCarrier)
		hertz, fade := s.mark, 1.0/fadeTime
		switch tone {
		case keySpace:
			hertz = s.space
		case keyOff:
			fade = -fade
		}
		s.gain = max(0, min(1, s.gain+fade))
		if s.phase += radians(hertz); s.phase > 2*math.Pi {
			s.phase -= 2 * math.Pi
		}
		samples[i] = audio.Clip(amplitude * s.gain * math.Sin(s.phase))
	}
	return tone
}

func (s *sender) step(keepCarrier bool) (tone key) {
	if !s.on {
		return keyOff
	}
	if len(s.spans) == 0 && len(s.queue) > 0 {
		s.spell(s.queue[0])
	}
	if len(s.spans) == 0 {
		s.idle++
		s.on = keepCarrier || s.idle < holdTime
		return keyHold
	}
	current := &s.spans[0]
	if current.samples--; current.samples < 0.5 {
		if s.spans = s.spans[1:]; len(s.spans) > 0 {
			s.spans[0].samples += current.samples
		}
		if current.ends {
			s.sent, s.queue, s.idle = append(s.sent, s.queue[0].char), s.queue[1:], 0
		}
	}
	if current.space {
		return keySpace
	}
	return keyMark
}

func (s *sender) spell(q queued) {
	if s.mode == Baudot {
		for _, code := range s.encoder.codes(q.char) {
			s.frame(code, 5, 0)
		}
	} else {
		period := 0.0
		if q.stored {
			period = storedPeriod
		}
		if q.char == '\n' {
			s.frame('\r', 8, period)
		}
		s.frame(q.char, 8, period) // the eighth bit is the space parity
	}
	s.spans[len(s.spans)-1].ends = true
}

// frame adds a start bit, the data and two stop bits, or more to fill the period.
func (s *sender) frame(code byte, bits int, period float64) {
	bit := audio.Rate / s.baud
	s.spans = append(s.spans, span{space: true, samples: bit})
	for i := range bits {
		s.spans = append(s.spans, span{space: code>>i&1 == 0, samples: bit})
	}
	s.spans = append(s.spans, span{samples: max(2*bit, period-float64(1+bits)*bit)})
}

// Encode returns the whole Baudot sound of a text at 45.45 baud, in whole frames.
func Encode(text string) []int16 {
	s := sender{channel: baudotChannel(usBaud)}
	for _, char := range []byte(foldFor(Baudot, text)) {
		s.queue = append(s.queue, queued{char: char})
	}
	if len(s.queue) == 0 {
		return nil
	}
	var sound []int16
	for s.begin(); s.on || s.gain > 0; {
		var frame audio.Frame
		s.fill(frame[:], false)
		sound = append(sound, frame[:]...)
	}
	return sound
}
