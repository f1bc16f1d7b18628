package media

import (
	"bytes"
	"fmt"
	"log/slog"

	"github.com/pion/rtp"
	"github.com/pion/srtp/v3"
)

const (
	masterKeyLength  = 16
	masterSaltLength = 14
	replayWindow     = 128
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
	suite   string
	key     []byte
	context *srtp.Context // nil if the key is unusable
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
	return &cipher{suite, bytes.Clone(key), context}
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
