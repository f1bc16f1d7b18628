package sdp

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/base64"
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/media"
)

const (
	suite80 = "AES_CM_128_HMAC_SHA1_80"

	maxKeys        = 16  // in one attribute
	maxIndexLength = 128 // bytes (RFC 4568 6.1)
	maxDerivation  = 24
)

var (
	cryptoLine = regexp.MustCompile(`(?i)^a=crypto: *(\d{1,9})\s+(\w+)\s+(\S+)(.*)$`)
	keyField   = regexp.MustCompile(`(?i)^inline:([a-z0-9+/]+)=*(?:\|(?:(?:2\^)?\d+)?)?(?:\|(\d{1,309}):(\d{1,3}))?$`)
)

// Crypto is one SDES attribute (RFC 4568). Key is nil for a line that has none.
type Crypto struct {
	CryptoTag, Suite string
	Key              []byte
	Terms            media.Terms `json:",omitzero"`
	// doubtful marks one with a parameter that we do not know, which is taken only for want of another.
	doubtful bool
}

// readCrypto keeps the first attribute that we can use, unless a later one is safer.
func (c *Crypto) readCrypto(text string) {
	m := cryptoLine.FindStringSubmatch(text)
	if m == nil {
		return
	}
	next := Crypto{CryptoTag: m[1], Suite: strings.ToUpper(m[2])}
	if next.readKeys(m[3]) && next.readParameters(m[4]) && (c.Key == nil || next.rank() < c.rank()) {
		*c = next
	}
}

func (c Crypto) rank() int {
	switch {
	case c.exposed():
		return 2
	case c.doubtful:
		return 1
	}
	return 0
}

// exposed reports whether others could hear or forge the stream for all its keys.
func (c Crypto) exposed() bool { return c.Terms.Waivers.Encryption || c.Terms.Waivers.Authentication }

func (c *Crypto) readKeys(text string) bool {
	var keys []media.IndexedKey
	for field := range strings.SplitSeq(text, ";") {
		m := keyField.FindStringSubmatch(field)
		if m == nil || len(keys) == maxKeys {
			return false
		}
		key, err := base64.RawStdEncoding.DecodeString(m[1])
		index, fits := readIndex(m[2], m[3])
		clashes := func(k media.IndexedKey) bool { return len(k.Index) != len(index) || bytes.Equal(k.Index, index) }
		if err != nil || !fits || len(key) != media.KeyLength(c.Suite) || slices.ContainsFunc(keys, clashes) {
			return false
		}
		keys = append(keys, media.IndexedKey{Index: index, Key: key})
	}
	c.Key, c.Terms.Index = keys[0].Key, keys[0].Index
	c.Terms.More = append(c.Terms.More, keys[1:]...)
	return true
}

// readIndex gives a master key index as packets carry it, or nil if there is none.
func readIndex(value, length string) (index []byte, ok bool) {
	if value == "" {
		return nil, true
	}
	number, _ := new(big.Int).SetString(value, 10) // the pattern admits only digits
	size, _ := strconv.Atoi(length)
	if size < 1 || size > maxIndexLength || number.BitLen() > 8*size {
		return nil, false
	}
	return number.FillBytes(make([]byte, size)), true
}

func (c *Crypto) readParameters(text string) bool {
	for parameter := range strings.FieldsSeq(strings.ToUpper(text)) {
		switch name, value, _ := strings.Cut(parameter, "="); name {
		case "UNENCRYPTED_SRTP":
			c.Terms.Waivers.Encryption = true
		case "UNENCRYPTED_SRTCP":
			c.Terms.Waivers.ControlEncryption = true
		case "UNAUTHENTICATED_SRTP":
			c.Terms.Waivers.Authentication = true
		case "KDR":
			exponent, err := strconv.ParseUint(value, 10, 8)
			if err != nil || exponent > maxDerivation {
				return false
			}
			c.Terms.Derivation = uint8(exponent)
		case "WSH", "FEC_ORDER", "FEC_KEY": // a hint, and matters of error correction, which we never agree to
		default:
			c.doubtful = c.doubtful || !strings.HasPrefix(name, "-")
		}
	}
	return !strings.HasPrefix(c.Suite, "AEAD") || !c.exposed() && c.Terms.Derivation == 0
}

// attribute repeats the waivers, as an answer must. Our own keys have no index, and are never derived anew.
func (c Crypto) attribute() string {
	text := fmt.Sprintf("a=crypto:%s %s inline:%s", c.CryptoTag, c.Suite, base64.StdEncoding.EncodeToString(c.Key))
	if c.Terms.Waivers.Encryption {
		text += " UNENCRYPTED_SRTP"
	}
	if c.Terms.Waivers.ControlEncryption {
		text += " UNENCRYPTED_SRTCP"
	}
	if c.Terms.Waivers.Authentication {
		text += " UNAUTHENTICATED_SRTP"
	}
	return text + "\r\n"
}

// ends is where the two ends of a stream were when its key was last used.
type ends struct{ Own, Far string }

// keyFor gives our key for a kind of media. A stream that has moved at either end gets a new one,
// since whoever is there now may not know the old one's rollover count (RFC 4568 7.1.4).
func (s *Session) keyFor(kind, suite, far string) []byte {
	before := s.Ends[kind]
	now := s.noteEnds(kind, fmt.Sprint(s.Addr, " ", s.Ports[kind]), far)
	moved := before.Own != "" && before.Own != now.Own || before.Far != "" && before.Far != now.Far
	if moved || len(s.Keys[kind]) != media.KeyLength(suite) {
		s.Keys[kind] = make([]byte, media.KeyLength(suite))
		_, _ = rand.Read(s.Keys[kind]) // it never fails
	}
	return s.Keys[kind]
}

// noteEnds keeps what it knew of an end that is given as "".
func (s *Session) noteEnds(kind, own, far string) ends {
	if s.Ends == nil {
		s.Ends = map[string]ends{}
	}
	s.Ends[kind] = ends{cmp.Or(own, s.Ends[kind].Own), cmp.Or(far, s.Ends[kind].Far)}
	return s.Ends[kind]
}

// place is "" for a line that is held in the old way, by an address of zeros.
func (l Line) place() string {
	if l.Addr.IsUnspecified() {
		return ""
	}
	return fmt.Sprint(l.Addr, " ", l.Port)
}
