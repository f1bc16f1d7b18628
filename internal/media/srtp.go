package media

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"log/slog"
	"reflect"

	"github.com/pion/rtcp"
	"github.com/pion/rtp"
	"github.com/pion/srtp/v3"
)

const replayWindow = 128

// suites are the SDES crypto suites of RFC 4568, 6188 and 7714.
var suites = map[string]struct {
	profile   srtp.ProtectionProfile
	key, salt int
}{
	"AES_CM_128_HMAC_SHA1_80": {srtp.ProtectionProfileAes128CmHmacSha1_80, 16, 14},
	"AES_CM_128_HMAC_SHA1_32": {srtp.ProtectionProfileAes128CmHmacSha1_32, 16, 14},
	"AES_256_CM_HMAC_SHA1_80": {srtp.ProtectionProfileAes256CmHmacSha1_80, 32, 14},
	"AES_256_CM_HMAC_SHA1_32": {srtp.ProtectionProfileAes256CmHmacSha1_32, 32, 14},
	"AEAD_AES_128_GCM":        {srtp.ProtectionProfileAeadAes128Gcm, 16, 12},
	"AEAD_AES_256_GCM":        {srtp.ProtectionProfileAeadAes256Gcm, 32, 12},
}

// KeyLength is the length of a suite's master key and salt together, or 0 for a suite that we lack.
func KeyLength(suite string) int { return suites[suite].key + suites[suite].salt }

// Keys are the SDES keys (RFC 4568) of an SRTP stream. Each is the master key, then the salt.
// With unusable keys a stream passes nothing; it never falls back to the clear.
type Keys struct {
	Suite  string
	Local  []byte // protects what we send
	Remote []byte // protects what we receive
	Terms  Terms  `json:",omitzero"`
}

// Terms are what a peer's crypto attribute says besides its first key.
type Terms struct {
	Index      []byte       `json:",omitempty"` // which the peer's packets carry to name that key
	More       []IndexedKey `json:",omitempty"` // that it may change to without notice
	Derivation uint8        `json:",omitempty"` // it derives new session keys every 2^n packets; 0 for never
	Waivers    Waivers      `json:",omitzero"`
}

// IndexedKey is a master key and salt with its index.
type IndexedKey struct{ Index, Key []byte }

// Waivers are the protections that both sides go without.
type Waivers struct{ Encryption, Authentication, ControlEncryption bool }

// keying is all that one direction's cipher is made from.
type keying struct {
	suite string
	key   []byte
	Terms
}

func (k *Keys) sending() *keying {
	if k == nil {
		return nil
	}
	return &keying{k.Suite, bytes.Clone(k.Local), Terms{Waivers: k.Terms.Waivers}}
}

func (k *Keys) receiving() *keying {
	if k == nil {
		return nil
	}
	return &keying{k.Suite, bytes.Clone(k.Remote), k.Terms}
}

// newContext makes the session keys for one period of key derivation, which is 0 for most peers.
func (k *keying) newContext(period uint64) (*srtp.Context, error) {
	suite, known := suites[k.suite]
	if !known {
		return nil, fmt.Errorf("unknown crypto suite %q", k.suite)
	}
	options := []srtp.ContextOption{srtp.SRTPReplayProtection(replayWindow), srtp.MasterKeyIndicator(k.Index)}
	if k.Waivers.Encryption {
		options = append(options, srtp.SRTPNoEncryption())
	}
	if k.Waivers.ControlEncryption {
		options = append(options, srtp.SRTCPNoEncryption())
	}
	if k.Waivers.Authentication {
		options = append(options, srtp.SRTPAuthenticationTagLength(0))
	}
	var context *srtp.Context
	for _, master := range append([]IndexedKey{{k.Index, k.key}}, k.More...) {
		if len(master.Key) != suite.key+suite.salt {
			return nil, fmt.Errorf("key and salt are %d bytes, not %d", len(master.Key), suite.key+suite.salt)
		}
		// The period enters the derivation just as the end of the salt does (RFC 3711 4.3.1).
		key := bytes.Clone(master.Key)
		end := key[len(key)-8:]
		binary.BigEndian.PutUint64(end, binary.BigEndian.Uint64(end)^period)
		var err error
		if context == nil {
			context, err = srtp.CreateContext(key[:suite.key], key[suite.key:], suite.profile, options...)
		} else {
			err = context.AddCipherForMKI(master.Index, key[:suite.key], key[suite.key:])
		}
		if err != nil {
			return nil, err
		}
	}
	return context, nil
}

func (k *keying) periodOf(index uint64) uint64 {
	if k.Derivation == 0 {
		return 0
	}
	return index >> k.Derivation
}

// cipher protects one direction. A nil cipher is plain RTP.
type cipher struct {
	keying  *keying
	context *srtp.Context // nil if the key is unusable
	period  uint64        // that context was derived for
	opened  []byte
}

// rekeyed returns c itself for the same keying: a new context would forget how often the sequence
// number has wrapped, and every packet after a re-INVITE would fail.
func (c *cipher) rekeyed(k *keying) *cipher {
	if k == nil {
		return nil
	}
	if c != nil && reflect.DeepEqual(c.keying, k) {
		return c
	}
	context, err := k.newContext(0)
	if err != nil {
		slog.Error("SRTP stream has no audio", "error", err)
	}
	return &cipher{keying: k, context: context}
}

// seal encrypts in place, using the packet's spare capacity for the tag.
func (c *cipher) seal(packet []byte, scratch *rtp.Header) ([]byte, bool) {
	if c == nil || c.context == nil {
		return packet, c == nil
	}
	sealed, err := c.context.EncryptRTP(packet, packet, scratch)
	return sealed, err == nil
}

// open authenticates and decrypts a packet, and leaves it whole for another key to try.
// What it gives is good until the next call.
func (c *cipher) open(packet []byte, scratch *rtp.Header) ([]byte, bool) {
	if c == nil || c.context == nil {
		return packet, c == nil
	}
	return c.openWith(c.context, packet, scratch)
}

func (c *cipher) openWith(context *srtp.Context, packet []byte, scratch *rtp.Header) ([]byte, bool) {
	c.opened = append(c.opened[:0], packet...)
	opened, err := context.DecryptRTP(c.opened, c.opened, scratch)
	return opened, err == nil
}

// rolledOver reports whether a source's sequence number has wrapped under this key.
func (c *cipher) rolledOver(ssrc uint32) bool {
	if c == nil || c.context == nil {
		return false
	}
	count, _ := c.context.ROC(ssrc)
	return count > 0
}

func (c *cipher) sealControl(packet []byte) ([]byte, bool) {
	if c == nil || c.context == nil {
		return packet, c == nil
	}
	sealed, err := c.context.EncryptRTCP(nil, packet, nil)
	return sealed, err == nil
}

func (c *cipher) openControl(packet []byte) ([]byte, bool) {
	const indexAndTag = 4 + 10
	if c == nil || c.context == nil {
		return packet, c == nil
	}
	context := c.context
	if at := len(packet) - len(c.keying.Index) - indexAndTag; c.keying.Derivation > 0 && at >= 0 {
		var err error
		if context, err = c.keying.newContext(c.keying.periodOf(uint64(binary.BigEndian.Uint32(packet[at:]) &^ (1 << 31)))); err != nil {
			return nil, false
		}
	}
	opened, err := context.DecryptRTCP(nil, packet, new(rtcp.Header))
	return opened, err == nil
}
