package media

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"log/slog"

	"github.com/pion/rtp"
	"github.com/pion/srtp/v3"
)

const (
	masterKeyLength  = 16
	masterSaltLength = 14
	replayWindow     = 128
	// Sequence numbers roll over every 22 minutes, so these cover a call of 23 hours.
	maxRollovers = 64
	maxSearches  = 100
)

// Keys are the SDES keys (RFC 4568) of an SRTP stream. Each is 30 bytes: the master key, then
// the salt. With unusable keys a stream passes nothing; it never falls back to the clear.
type Keys struct {
	Suite  string // AES_CM_128_HMAC_SHA1_80 or AES_CM_128_HMAC_SHA1_32
	Local  []byte // protects what we send
	Remote []byte // protects what we receive
}

// cipher protects one direction. A nil cipher is plain RTP.
type cipher struct {
	suite    string
	key      []byte
	context  *srtp.Context // nil if the key is unusable
	searches int
}

// rekeyed returns c itself for the same key: a new context would forget how often the sequence
// number has wrapped, and every packet after a re-INVITE would fail.
func (c *cipher) rekeyed(suite string, key []byte) *cipher {
	if c != nil && c.suite == suite && bytes.Equal(c.key, key) {
		return c
	}
	context, err := newSRTPContext(suite, key)
	if err != nil {
		slog.Error("SRTP stream has no audio", "error", err)
	}
	return &cipher{suite: suite, key: bytes.Clone(key), context: context}
}

func newSRTPContext(suite string, key []byte) (*srtp.Context, error) {
	var profile srtp.ProtectionProfile
	switch suite {
	case "AES_CM_128_HMAC_SHA1_80":
		profile = srtp.ProtectionProfileAes128CmHmacSha1_80
	case "AES_CM_128_HMAC_SHA1_32":
		profile = srtp.ProtectionProfileAes128CmHmacSha1_32
	default:
		return nil, fmt.Errorf("unknown crypto suite %q", suite)
	}
	if len(key) != masterKeyLength+masterSaltLength {
		return nil, fmt.Errorf("key and salt are %d bytes, not %d", len(key), masterKeyLength+masterSaltLength)
	}
	key = bytes.Clone(key)
	return srtp.CreateContext(key[:masterKeyLength], key[masterKeyLength:], profile, srtp.SRTPReplayProtection(replayWindow))
}

// seal encrypts in place, using the packet's spare capacity for the tag.
func (c *cipher) seal(packet []byte, scratch *rtp.Header) ([]byte, bool) {
	if c == nil || c.context == nil {
		return packet, c == nil
	}
	sealed, err := c.context.EncryptRTP(packet, packet, scratch)
	return sealed, err == nil
}

// open authenticates and decrypts in place.
func (c *cipher) open(packet []byte, scratch *rtp.Header) ([]byte, bool) {
	if c == nil || c.context == nil {
		return packet, c == nil
	}
	opened, err := c.context.DecryptRTP(packet, packet, scratch)
	return opened, err == nil
}

// findRollover opens a packet of a stream that was joined late. How often its sequence number
// has wrapped is in no packet, but only the right count passes authentication.
func (c *cipher) findRollover(packet []byte, scratch *rtp.Header) ([]byte, bool) {
	if c.searches++; c.context == nil || c.searches > maxSearches {
		return nil, false
	}
	ssrc := binary.BigEndian.Uint32(packet[8:])
	for count := range uint32(maxRollovers) {
		c.context.SetROC(ssrc, count+1)
		if opened, ok := c.open(packet, scratch); ok {
			return opened, true
		}
	}
	c.context.SetROC(ssrc, 0)
	return nil, false
}
