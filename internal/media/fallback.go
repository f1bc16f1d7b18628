package media

import "github.com/pion/rtcp"

// A peer's report tells whether it took our new key if between these many packets have gone under it.
const fallbackAfter, fallbackBefore = 50, 3000

// fallback is the key that we sent under before the present one. Some peers, such as baresip 1.0, accept a
// new key and go on using the old. One whose reports show that it has heard nothing since gets both.
type fallback struct {
	cipher *cipher
	since  uint16 // the last sequence number before the new key
	sent   int    // packets since then
	inUse  bool
	buffer []byte
}

// replaced notes that a key has given way to another.
func (f *fallback) replaced(old, next *cipher, sequence uint16) {
	switch {
	case old == nil || next == nil: // never to or from the clear
		*f = fallback{}
	case !f.inUse:
		*f = fallback{cipher: old, since: sequence}
	}
}

// judge reads a peer's report, whose block on our packets is nil if it has had none.
func (f *fallback) judge(block *rtcp.ReceptionReport) {
	switch {
	case f.cipher == nil, f.inUse:
	case f.sent > fallbackBefore, block != nil && int16(uint16(block.LastSequenceNumber)-f.since) > 0:
		*f = fallback{}
	case f.sent >= fallbackAfter:
		f.inUse = true
	}
}

// again gives the sender's last packet under the old key, or nil if that is not called for.
func (f *fallback) again(s *sender, payload []byte) []byte {
	if f.sent++; !f.inUse {
		return nil
	}
	header, _ := s.header.Marshal() // it has been marshaled once already
	f.buffer = append(append(f.buffer[:0], header...), payload...)
	if sealed, ok := f.cipher.seal(f.buffer, &s.scratch); ok {
		f.buffer = sealed
		return sealed
	}
	return nil
}
