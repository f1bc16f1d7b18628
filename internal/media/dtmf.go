package media

import (
	"encoding/binary"
	"log/slog"
	"slices"
	"strings"
	"unicode"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/pion/rtp"
)

// eventKeys are the telephone events in the order of their RFC 4733 codes; '!' is a hookflash.
const eventKeys = "0123456789*#ABCD!"

const (
	keyFrames       = 5
	flashFrames     = 25
	gapFrames       = 5
	commaFrames     = 50
	endRepeats      = 3
	eventEnd        = 0x80
	keyLevel        = -8 // dBm0, each tone
	maxWaitingKeys  = 256
	longestDuration = 0xFFFF
)

// dialer turns queued keys into what each frame should carry.
type dialer struct {
	waiting []press
	frame   int // into the first press
	started uint32
	tone    []int16
}

type press struct {
	key  rune
	done chan struct{} // on the last key of a request
}

// queue skips what is not a key, such as the dashes in a number. It takes all or, past the limit, nothing.
func (d *dialer) queue(digits string, done chan struct{}) bool {
	before := len(d.waiting)
	for _, key := range digits {
		if key = unicode.ToUpper(key); key != ',' && !strings.ContainsRune(eventKeys, key) {
			continue
		}
		if len(d.waiting) == maxWaitingKeys {
			slog.Warn("digits not sent: too many are waiting", "limit", maxWaitingKeys)
			d.waiting = d.waiting[:before]
			return false
		}
		d.waiting = append(d.waiting, press{key: key})
	}
	if len(d.waiting) == before {
		return false
	}
	d.waiting[len(d.waiting)-1].done = done
	return true
}

func (d *dialer) busy() bool { return len(d.waiting) > 0 }

// lengths gives the frames for which the current key is down, and those until the next begins.
func (d *dialer) lengths() (down, total int) {
	switch d.waiting[0].key {
	case ',':
		return 0, commaFrames
	case '!':
		return flashFrames, flashFrames + gapFrames
	}
	return keyFrames, keyFrames + gapFrames
}

// event gives this frame's RFC 4733 payload, if it has one. The last is sent three times.
func (d *dialer) event() (payload [4]byte, ok bool) {
	down, _ := d.lengths()
	if down == 0 || d.frame >= down-1+endRepeats {
		return payload, false
	}
	payload[0], payload[1] = byte(strings.IndexRune(eventKeys, d.waiting[0].key)), -keyLevel
	if d.frame >= down-1 {
		payload[1] |= eventEnd
	}
	binary.BigEndian.PutUint16(payload[2:], uint16(min(d.frame+1, down)*audio.FrameSamples))
	return payload, true
}

// inBand gives the frame to send in place of voice. A hookflash has no tone.
func (d *dialer) inBand(voice *audio.Frame) *audio.Frame {
	if d.frame == 0 || d.tone == nil {
		if d.tone = audio.KeyTone(d.waiting[0].key, keyFrames*audio.FrameSamples, keyLevel); d.tone == nil {
			return voice
		}
		d.tone = append(d.tone, make([]int16, gapFrames*audio.FrameSamples)...)
	}
	return (*audio.Frame)(d.tone[d.frame*audio.FrameSamples:])
}

func (d *dialer) advance() {
	_, total := d.lengths()
	if d.frame++; d.frame == total {
		d.finishKey()
	}
}

func (d *dialer) finishKey() {
	if done := d.waiting[0].done; done != nil {
		close(done)
	}
	d.waiting, d.frame, d.tone = d.waiting[1:], 0, nil
}

// keyListener picks each key press out of the many packets that describe it.
type keyListener struct {
	recent [8]heardEvent // several, since an end packet may come after the next key's first
	count  int
}

type heardEvent struct {
	ssrc, timestamp uint32
	key             rune
}

func (l *keyListener) hear(packet *rtp.Packet) (rune, bool) {
	if len(packet.Payload) < 4 || int(packet.Payload[0]) >= len(eventKeys) {
		return 0, false
	}
	event := heardEvent{packet.SSRC, packet.Timestamp, rune(eventKeys[packet.Payload[0]])}
	if slices.Contains(l.recent[:], event) {
		return 0, false
	}
	// A key held for over 8 s goes on in a new segment (RFC 4733 section 2.5.1.3).
	continued := slices.Contains(l.recent[:], heardEvent{event.ssrc, event.timestamp - longestDuration, event.key})
	l.recent[l.count%len(l.recent)] = event
	l.count++
	return event.key, !continued
}
