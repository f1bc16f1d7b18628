package rtt

import (
	"fmt"
	"strings"
	"time"
	"unicode/utf8"
)

// Interval is how long text gathers between packets.
const Interval = 300 * time.Millisecond

const (
	generations = 2
	maxWaiting  = 8192 // characters

	// A peer need take only 300 characters in any 10 s (RFC 4103 section 6): one burst, and the rest evenly.
	burst         = 60
	timePerLetter = 10 * time.Second / (300 - burst)
)

// Format is the payload types that SDP agreed.
type Format struct {
	T140 uint8
	Red  uint8 // 0 for no redundancy
}

// Packet is as much of an RTP packet as text needs.
type Packet struct {
	PayloadType uint8
	Marker      bool
	Timestamp   uint32 // milliseconds
	SSRC        uint32 // the Encoder leaves this and Sequence to the transport
	Sequence    uint16
	Payload     []byte
}

// Encoder turns typed text into packets. The zero value is ready.
type Encoder struct {
	waiting []rune
	filter  filter
	sent    [generations]block
	active  bool
	epoch   time.Time
	paidTo  time.Time // when all that was sent would have gone at the even rate
}

// Write queues text, all of it or none. "\n" is a new line and "\b" erases; other controls are dropped.
func (e *Encoder) Write(text string) error {
	if len(e.waiting)+utf8.RuneCountInString(text) > maxWaiting {
		return fmt.Errorf("over %d characters of real-time text would be waiting", maxWaiting)
	}
	// Only a CR LF may span two writes: an unfinished escape must not swallow what is typed next.
	e.filter = filter{afterReturn: e.filter.afterReturn}
	text = e.filter.clean([]byte(strings.ToValidUTF8(text, string(Lost))))
	e.waiting = append(e.waiting, []rune(strings.ReplaceAll(text, "\n", string(lineSeparator)))...)
	return nil
}

// Next returns the packet to send now; call it again after Interval. Once it reports false
// there is nothing more until the next Write. The first packet opens the session with a byte order mark.
func (e *Encoder) Next(format Format, now time.Time) (Packet, bool) {
	if e.epoch.IsZero() {
		e.epoch = now
		e.waiting = append([]rune{byteOrderMark}, e.waiting...)
	}
	// Without redundancy one empty packet ends a burst, so that the peer can tell if its last text was lost.
	owed := len(e.sent[1].text) > 0 || format.Red != 0 && len(e.sent[0].text) > 0
	if len(e.waiting) == 0 && !owed {
		e.active, e.sent[0].text = false, nil
		return Packet{}, false
	}
	fresh := block{e.takeAllowance(now), uint32(now.Sub(e.epoch).Milliseconds())}
	packet := Packet{PayloadType: format.T140, Marker: !e.active, Timestamp: fresh.timestamp, Payload: fresh.text}
	if format.Red != 0 {
		packet.PayloadType, packet.Payload = format.Red, packRedundant(format.T140, append(e.sent[:], fresh))
	}
	e.active, e.sent = true, [generations]block{e.sent[1], fresh}
	return packet, true
}

func (e *Encoder) takeAllowance(now time.Time) []byte {
	if e.paidTo.Before(now) {
		e.paidTo = now
	}
	count := max(0, min(len(e.waiting), burst-int(e.paidTo.Sub(now)/timePerLetter)-1))
	text := []byte(string(e.waiting[:count]))
	e.waiting, e.paidTo = e.waiting[count:], e.paidTo.Add(time.Duration(count)*timePerLetter)
	return text
}
