package media

import (
	"encoding/binary"
	"time"

	"github.com/pion/rtp"
	"github.com/pion/srtp/v3"
	"golang.org/x/time/rate"
)

const (
	// Sequence numbers roll over every 22 minutes, so these cover a call of 23 hours.
	maxRollovers = 64
	// searchesPerSecond bounds what packets that no key opens can cost the audio clock.
	searchesPerSecond = 10
	// settlePackets is for how long after an offer and answer the peer may still start its numbering afresh.
	settlePackets = 250
	// restartPause is how long nothing must have opened before a known source is taken to have done so.
	restartPause = 100 * time.Millisecond
)

// opener follows a peer's SRTP through new keys, new sources and our own restarts. The zero value takes plain RTP.
type opener struct {
	current *cipher
	former  *cipher // until the peer first uses the current one

	ssrc      uint32
	highest   uint64 // that source's rollover count and sequence number
	openedAt  time.Time
	unsettled int
	searches  *rate.Limiter
}

func (o *opener) rekey(k *keying) {
	next := o.current.rekeyed(k)
	if next != o.current && o.former == nil {
		o.former = o.current
	}
	if next == nil {
		o.former = nil
	} else if o.searches == nil {
		o.searches = rate.NewLimiter(searchesPerSecond, searchesPerSecond)
	}
	o.current, o.unsettled = next, settlePackets
}

// open takes a packet of at least an RTP header's length.
func (o *opener) open(packet []byte, scratch *rtp.Header, now time.Time) ([]byte, bool) {
	c := o.current
	if c == nil || c.context == nil {
		return packet, c == nil
	}
	ssrc, sequence := binary.BigEndian.Uint32(packet[8:]), binary.BigEndian.Uint16(packet[2:])
	var opened []byte
	var ok bool
	if index := o.guessIndex(ssrc, sequence); c.keying.periodOf(index) == c.period {
		opened, ok = c.open(packet, scratch)
	} else if index+replayWindow > o.highest || ssrc != o.ssrc {
		opened, ok = o.openAfresh(packet, scratch, index>>16, index>>16)
	}
	if !ok && o.former != nil {
		if opened, ok = o.former.open(packet, scratch); ok {
			return opened, true
		}
	}
	if !ok && o.mayHaveLostCount(ssrc, now) && o.searches.AllowN(now, 1) {
		// How often the sequence number has wrapped is in no packet, but only the right count passes authentication.
		opened, ok = o.openAfresh(packet, scratch, 0, maxRollovers)
	}
	if ok {
		count, _ := c.context.ROC(ssrc)
		if index := uint64(count)<<16 | uint64(sequence); ssrc != o.ssrc || int16(sequence-uint16(o.highest)) > 0 || o.highest == 0 {
			o.ssrc, o.highest = ssrc, index
		}
		o.former, o.openedAt, o.unsettled = nil, now, max(0, o.unsettled-1)
	}
	return opened, ok
}

// guessIndex follows RFC 3711 3.3.1.
func (o *opener) guessIndex(ssrc uint32, sequence uint16) uint64 {
	index := int64(o.highest) + int64(int16(sequence-uint16(o.highest)))
	if ssrc != o.ssrc || o.highest == 0 || index < 0 {
		return uint64(sequence)
	}
	return uint64(index)
}

// mayHaveLostCount is false for a source that this key has opened, unless it stopped opening after an
// offer and answer. Otherwise a search would let an old packet be replayed.
func (o *opener) mayHaveLostCount(ssrc uint32, now time.Time) bool {
	_, known := o.current.context.ROC(ssrc)
	return !known || o.unsettled > 0 && now.Sub(o.openedAt) > restartPause
}

// openAfresh tries a range of rollover counts on a new context, and keeps that only if one fits.
func (o *opener) openAfresh(packet []byte, scratch *rtp.Header, first, last uint64) ([]byte, bool) {
	c := o.current
	ssrc, sequence := binary.BigEndian.Uint32(packet[8:]), uint64(binary.BigEndian.Uint16(packet[2:]))
	var context *srtp.Context
	var period uint64
	for count := first; count <= last; count++ {
		if wanted := c.keying.periodOf(count<<16 | sequence); context == nil || wanted != period {
			var err error
			if context, err = c.keying.newContext(wanted); err != nil {
				return nil, false
			}
			period = wanted
		}
		context.SetROC(ssrc, uint32(count))
		if opened, ok := c.openWith(context, packet, scratch); ok {
			c.context, c.period = context, period
			if first != last {
				o.highest, o.unsettled = 0, 0
			}
			return opened, true
		}
	}
	return nil, false
}
