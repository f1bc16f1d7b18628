// Package rtt is real-time text on RTP (RFC 4103): T.140 in UTF-8, plain or with redundancy.
// It has no sockets and no clock of its own.
package rtt

import "encoding/binary"

// The fields of an RFC 2198 block header.
const (
	moreBlocks   = 0x80
	lengthBits   = 10
	maxAge       = 1<<14 - 1
	headerLength = 4
)

// block is the text first sent in one packet.
type block struct {
	text      []byte
	timestamp uint32
}

// packRedundant builds an RFC 2198 payload from blocks, oldest first. The last is the new one.
func packRedundant(t140 uint8, blocks []block) []byte {
	var payload []byte
	last := len(blocks) - 1
	for _, old := range blocks[:last] {
		age := min(blocks[last].timestamp-old.timestamp, maxAge)
		payload = binary.BigEndian.AppendUint32(payload, uint32(moreBlocks|t140)<<24|age<<lengthBits|uint32(len(old.text)))
	}
	payload = append(payload, t140)
	for _, b := range blocks {
		payload = append(payload, b.text...)
	}
	return payload
}

// unpackRedundant returns a payload's blocks of text, oldest first, or nil if it is malformed.
func unpackRedundant(t140 uint8, payload []byte) [][]byte {
	var lengths []int
	for len(payload) >= headerLength && payload[0] == moreBlocks|t140 {
		lengths = append(lengths, int(binary.BigEndian.Uint32(payload)&(1<<lengthBits-1)))
		payload = payload[headerLength:]
	}
	if len(payload) == 0 || payload[0] != t140 {
		return nil
	}
	payload = payload[1:]
	var blocks [][]byte
	for _, length := range lengths {
		if length > len(payload) {
			return nil
		}
		blocks, payload = append(blocks, payload[:length]), payload[length:]
	}
	return append(blocks, payload)
}
