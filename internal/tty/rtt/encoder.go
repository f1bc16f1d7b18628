package rtt

import (
	"cmp"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"
)

// Interval is how long text gathers between packets.
const Interval = 300 * time.Millisecond

// ClockRate is that of the timestamps.
const ClockRate = 1000

// MaxCPS is the most characters a second that we send or ask for.
const MaxCPS = 90

const (
	generations = 2
	maxWaiting  = 8192 // characters

	// A peer's rate is a mean over any 10 s, and is 30 unless it says otherwise (RFC 4103 section 6).
	rateSeconds = 10
	usualCPS    = 30
	usualBurst  = 60
)

// Format is the payload types that SDP agreed.
type Format struct {
	T140 uint8
	Red  uint8 // 0 for no redundancy
}

// Carries reports whether a payload type is one of the format's.
func (f Format) Carries(payloadType uint8) bool {
	return payloadType != 0 && (payloadType == f.T140 || payloadType == f.Red)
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
	cps     int
}

// SetRate keeps to the characters a second that the peer asked for. Zero is for one that did not say.
func (e *Encoder) SetRate(cps int) { e.cps = max(0, min(cps, MaxCPS)) }

// allowance is how many characters may go now: one burst, and the rest of the rate evenly.
// A peer that asks for less than usual may have little room, so its burst is a second's worth.
func (e *Encoder) allowance(now time.Time) (count int, each time.Duration) {
	cps, burst := cmp.Or(e.cps, usualCPS), usualBurst
	if cps < usualCPS {
		burst = cps + 1
	}
	each = rateSeconds * time.Second / time.Duration(rateSeconds*cps-burst)
	return max(0, burst-int(max(0, e.paidTo.Sub(now))/each)-1), each
}

// Room is how many characters could be written now and still go in the next packet.
func (e *Encoder) Room(now time.Time) int {
	count, _ := e.allowance(now)
	return max(0, count-len(e.waiting))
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
	count, each := e.allowance(now)
	count = min(count, len(e.waiting))
	text := []byte(string(e.waiting[:count]))
	e.waiting, e.paidTo = e.waiting[count:], e.paidTo.Add(time.Duration(count)*each)
	return text
}
