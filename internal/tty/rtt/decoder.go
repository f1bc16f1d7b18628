package rtt

import (
	"bytes"
	"strings"
	"time"
)

// Lost stands where text is known or feared to be missing.
const Lost = '\uFFFD'

const (
	// reorderWait is how long text waits for an earlier packet (RFC 4103 section 5.4).
	reorderWait = time.Second
	// window is the furthest a sequence number may be from the one expected and still be of the same run.
	window = 64
)

// Decoder turns packets into text that is safe to show: printable characters, "\n", "\b" and Lost.
// The zero value is ready.
type Decoder struct {
	ssrc   uint32
	next   uint16
	passed int // blocks since the start of this run, up to window
	early  map[uint16]earlyBlock
	filter filter
	// midBurst is whether the last block held text. A sender ends each burst with an empty one.
	midBurst bool
	known    string // what an earlier decoder gave, until the first packet
}

// Follow tells a new decoder what an earlier one gave, so that redundancy does not repeat it.
func (d *Decoder) Follow(known string) { d.known = strings.TrimRight(known, string(Lost)) }

// repeated counts the redundant blocks, from the oldest, that the known text ends with.
func (d *Decoder) repeated(blocks [][]byte) int {
	for count := len(blocks) - 1; count > 0 && d.known != ""; count-- {
		if strings.HasSuffix(d.known, new(filter).clean(bytes.Join(blocks[:count], nil))) {
			return count
		}
	}
	return 0
}

type earlyBlock struct {
	text []byte
	came time.Time
}

// Put takes a packet and returns the text that is now in order. A malformed packet counts as lost.
func (d *Decoder) Put(format Format, packet Packet, now time.Time) string {
	blocks := format.blocks(packet)
	if len(blocks) == 0 {
		return ""
	}
	var text strings.Builder
	oldest := packet.Sequence - uint16(len(blocks)-1)
	ahead := int(int16(packet.Sequence - d.next))
	switch {
	case d.early == nil || packet.SSRC != d.ssrc:
		// A source that opens with a byte order mark, or with redundancy to spare, has shown its beginning.
		// Otherwise packets before this one may have been lost, as may the last ones of the source before.
		begins := bytes.HasPrefix(bytes.Join(blocks, nil), []byte(string(byteOrderMark))) || len(blocks) > 1 && len(blocks[0]) == 0
		doubted := !begins && (d.early != nil || len(blocks) > 1) || d.midBurst
		first := oldest + uint16(d.repeated(blocks))
		if text.WriteString(d.restart(packet.SSRC, first)); doubted {
			text.WriteRune(Lost)
		}
	case ahead > window || ahead < -window:
		text.WriteString(d.restart(packet.SSRC, oldest) + string(Lost))
	case -ahead > d.passed:
		// It was overtaken by the very first packet, so its place has gone.
		d.passed = -ahead
		if new(filter).clean(blocks[len(blocks)-1]) != "" {
			text.WriteRune(Lost)
		}
	}
	for i, b := range blocks {
		sequence := oldest + uint16(i)
		if _, have := d.early[sequence]; !have && int16(sequence-d.next) >= 0 {
			d.early[sequence] = earlyBlock{bytes.Clone(b), now}
		}
	}
	return text.String() + d.Flush(now)
}

// Deadline is when Flush will give up on a missing packet, if any text waits for one.
func (d *Decoder) Deadline() (deadline time.Time, waiting bool) {
	for _, b := range d.early {
		if due := b.came.Add(reorderWait); !waiting || due.Before(deadline) {
			deadline, waiting = due, true
		}
	}
	return deadline, waiting
}

// Flush returns the text that has waited long enough, with Lost for each gap.
func (d *Decoder) Flush(now time.Time) string {
	var text strings.Builder
	for inGap := false; len(d.early) > 0; d.next, d.passed = d.next+1, min(d.passed+1, window) {
		b, have := d.early[d.next]
		if have {
			delete(d.early, d.next)
			clean := d.filter.clean(b.text)
			text.WriteString(clean)
			d.midBurst = clean != ""
		} else if !inGap {
			if deadline, _ := d.Deadline(); now.Before(deadline) {
				break
			}
			text.WriteRune(Lost)
			d.filter = filter{}
		}
		inGap = !have
	}
	return text.String()
}

// Drain returns all the text that still waits, for when no more packets will come.
func (d *Decoder) Drain() string {
	var text strings.Builder
	for deadline, waiting := d.Deadline(); waiting; deadline, waiting = d.Deadline() {
		text.WriteString(d.Flush(deadline))
	}
	return text.String()
}

func (d *Decoder) restart(ssrc uint32, first uint16) string {
	text := d.Drain()
	*d = Decoder{ssrc: ssrc, next: first, early: map[uint16]earlyBlock{}}
	return text
}

func (f Format) blocks(packet Packet) [][]byte {
	switch {
	case packet.PayloadType == f.T140:
		return [][]byte{packet.Payload}
	case packet.PayloadType == f.Red && f.Red != 0:
		blocks := unpackRedundant(f.T140, packet.Payload)
		return blocks[max(0, len(blocks)-window):]
	}
	return nil
}
