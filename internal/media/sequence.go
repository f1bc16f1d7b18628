package media

import "github.com/pion/rtp"

// arrival is how a packet stands to those before it.
type arrival int

const (
	repeated arrival = iota
	overtaken
	newest
	restarted // the first of a new source or a new numbering
)

const sequenceMemory = 64

// sequencer follows one sender's sequence numbers.
type sequencer struct {
	ssrc    uint32
	highest uint16
	seen    uint64 // bit n: highest-n has come
	stray   uint16 // the last number that was too old to judge
}

func (s *sequencer) place(h *rtp.Header) arrival {
	ahead := int(int16(h.SequenceNumber - s.highest))
	tooOld := ahead <= -sequenceMemory
	switch {
	case s.seen == 0 || h.SSRC != s.ssrc || tooOld && h.SequenceNumber == s.stray+1:
		*s = sequencer{ssrc: h.SSRC, highest: h.SequenceNumber, seen: 1}
		return restarted
	case ahead > 0:
		s.highest, s.seen = h.SequenceNumber, s.seen<<ahead|1
		return newest
	case tooOld:
		s.stray = h.SequenceNumber
		return repeated
	case s.seen>>-ahead&1 == 1:
		return repeated
	}
	s.seen |= 1 << -ahead
	return overtaken
}
