package load

import (
	"bytes"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

const (
	// A voice speaks in bursts, since a jitter buffer gives delay back only in pauses.
	burstFrames, pauseFrames = 60, 15
	// A frame's label is its speaker and its serial number, four bits to a sample.
	labelSamples = 8
	labelCode    = 0xC0
	silenceCode  = 0xFF
	// inFlight is how many frames may be on their way before the listener counts them as lost.
	inFlight = 25
)

// voice says frames that can be recognized after a trip through the mixer, and listens for its partner's.
type voice struct {
	id     uint16
	speech [][]byte
	beat   int
	said   uint16 // the serial number of the last frame that was not a pause
	saidAt [512]time.Time

	partner    *voice
	heard      uint16
	firstHeard time.Time
	lastDelay  time.Duration
}

// tally is what became of the frames between partners.
type tally struct {
	delays     timings
	late, lost int
	senderLate timings // the benchmark's own unevenness
}

func (t tally) spoiledPercent() float64 {
	if len(t.delays) == 0 {
		return 100
	}
	return percent(t.late+t.lost, len(t.delays)+t.lost)
}

func (v *voice) listenTo(partner *voice) {
	v.partner, v.heard, v.firstHeard, v.beat = partner, partner.said, time.Time{}, 0
}

func (v *voice) say(frame []byte, now time.Time) {
	if v.beat++; v.beat%(burstFrames+pauseFrames) >= burstFrames {
		for index := range frame {
			frame[index] = silenceCode
		}
		return
	}
	v.said++
	v.saidAt[int(v.said)%len(v.saidAt)] = now
	copy(frame, v.sound(v.said))
	for index := range labelSamples {
		frame[index] = labelCode | byte((uint32(v.id)<<16|uint32(v.said))>>(4*index)&15)
	}
}

func (v *voice) sound(serial uint16) []byte {
	return v.speech[(int(v.id)*397+int(serial))%len(v.speech)]
}

// hear counts a frame as late if it comes after a hole in the middle of a burst.
func (v *voice) hear(frame []byte, arrived time.Time, count *tally) {
	var label uint32
	for index, code := range frame[:labelSamples] {
		label |= uint32(code&15) << (4 * index)
	}
	serial := uint16(label)
	if v.partner == nil || uint16(label>>16) != v.partner.id || int16(serial-v.heard) <= 0 ||
		!bytes.Equal(frame[labelSamples:], v.partner.sound(serial)[labelSamples:]) {
		return
	}
	saidAt := &v.partner.saidAt
	said, before := saidAt[int(serial)%len(saidAt)], saidAt[int(v.heard)%len(saidAt)]
	delay := arrived.Sub(said)
	if v.firstHeard.IsZero() {
		v.firstHeard = arrived
	} else {
		count.lost += int(serial - v.heard - 1)
		if said.Sub(before) < pauseFrames*audio.FramePeriod && delay-v.lastDelay >= audio.FramePeriod {
			count.late++
		}
	}
	v.heard, v.lastDelay, count.delays = serial, delay, append(count.delays, delay)
}

func (v *voice) countMissing(count *tally) {
	if v.partner == nil {
		return
	}
	if missing := int(v.partner.said-v.heard) - inFlight; missing > 0 {
		count.lost += missing
		v.heard += uint16(missing)
	}
}
