// Package rtc sets up one browser's WebRTC audio: the SDP answer, ICE-lite's replies and the DTLS
// handshake. It moves no sound, which is left to the audio clock with the keys agreed here.
package rtc

import (
	"crypto/rand"
	"crypto/sha256"
	"crypto/tls"
	"encoding/hex"
	"errors"
	"fmt"
	randv2 "math/rand/v2"
	"net/netip"
	"regexp"
	"slices"
	"strings"

	"github.com/pion/sdp/v3"
)

const maxOfferBytes = 64 << 10

// token is what may be copied from an offer into its answer.
var token = regexp.MustCompile(`^[\w+/.-]{1,256}$`)

// Session is one offer and its answer.
type Session struct {
	// SSRC is the source that the answer announces.
	SSRC uint32

	certificate    tls.Certificate
	user, password string

	mid, theirUser   string
	theirFingerprint []byte
	bundled, listens bool // the browser; one that listens has no microphone to send

	pipe *pipe
}

// NewSession reads an offer. Its errors complete a sentence that begins with "the offer".
func NewSession(offer string, certificate tls.Certificate) (*Session, error) {
	if len(offer) > maxOfferBytes {
		return nil, fmt.Errorf("is over %d bytes", maxOfferBytes)
	}
	var description sdp.SessionDescription
	if err := description.UnmarshalString(offer); err != nil {
		return nil, fmt.Errorf("is not SDP: %w", err)
	}
	lines := description.MediaDescriptions
	if len(lines) != 1 || lines[0].MediaName.Media != "audio" || !slices.Contains(lines[0].MediaName.Formats, "0") {
		return nil, errors.New("must be one audio line with PCMU")
	}
	attribute := func(name string) string {
		value, found := lines[0].Attribute(name)
		if !found {
			value, _ = description.Attribute(name)
		}
		return value
	}
	s := &Session{
		SSRC: 1 + randv2.Uint32N(1<<31), certificate: certificate, user: rand.Text(), password: rand.Text(), pipe: newPipe(),
		mid: attribute("mid"), theirUser: attribute("ice-ufrag"), bundled: strings.HasPrefix(attribute("group"), "BUNDLE "),
	}
	_, s.listens = lines[0].Attribute("recvonly")
	digits, isSHA256 := strings.CutPrefix(strings.ToLower(attribute("fingerprint")), "sha-256 ")
	s.theirFingerprint, _ = hex.DecodeString(strings.ReplaceAll(digits, ":", ""))
	switch {
	case !isSHA256 || len(s.theirFingerprint) != sha256.Size:
		return nil, errors.New("has no SHA-256 fingerprint")
	case !token.MatchString(s.mid) || !token.MatchString(s.theirUser):
		return nil, errors.New("has no usable mid or ice-ufrag")
	case attribute("setup") == "passive":
		return nil, errors.New("must let the browser begin the DTLS handshake")
	}
	return s, nil
}

// User is the name that the browser's ICE checks carry.
func (s *Session) User() string { return s.user + ":" + s.theirUser }

// Answer describes our end, which is at the given address.
func (s *Session) Answer(at netip.AddrPort) string {
	host, family, direction := at.Addr().WithZone(""), "IP6", "sendrecv"
	if host.Is4() {
		family = "IP4"
	}
	if s.listens {
		direction = "sendonly"
	}
	lines := []string{"v=0", fmt.Sprintf("o=- %d 1 IN %s %s", s.SSRC, family, host), "s=-", "t=0 0", "a=ice-lite"}
	if s.bundled {
		lines = append(lines, "a=group:BUNDLE "+s.mid)
	}
	fingerprint := strings.ReplaceAll(fmt.Sprintf("% X", sha256.Sum256(s.certificate.Certificate[0])), " ", ":")
	return strings.Join(append(lines,
		fmt.Sprintf("m=audio %d UDP/TLS/RTP/SAVPF 0", at.Port()), fmt.Sprintf("c=IN %s %s", family, host),
		"a=mid:"+s.mid, "a="+direction, "a=rtcp-mux", "a=rtpmap:0 PCMU/8000",
		"a=msid:answerpoint earpiece", fmt.Sprintf("a=ssrc:%d cname:answerpoint", s.SSRC),
		"a=ice-ufrag:"+s.user, "a=ice-pwd:"+s.password, "a=setup:passive", "a=fingerprint:sha-256 "+fingerprint,
		fmt.Sprintf("a=candidate:1 1 udp 2130706431 %s %d typ host", host, at.Port()), "a=end-of-candidates", "",
	), "\r\n")
}
