// Package sdp agrees on a call's audio and real-time text by offer and answer (RFC 3264).
// It reads only the lines that it needs, since a strict parser refuses a whole
// call for a line out of order or a kind of media that it has never heard of.
package sdp

import (
	"encoding/base64"
	"errors"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/media"
)

const (
	maxLines  = 32
	keyLength = 30
	suite80   = "AES_CM_128_HMAC_SHA1_80"
	suite32   = "AES_CM_128_HMAC_SHA1_32"
)

// These also keep anything but plain words out of what an answer repeats.
var (
	mediaLine = regexp.MustCompile(`^m=([!-~]{1,32}) +(\d{1,5})(?:/\d+)? +([!-~]{1,32})((?: +[!-~]+)*)$`)
	// A key index or session parameters would need more of SRTP than we have.
	cryptoLine = regexp.MustCompile(`^a=crypto:(\d{1,9}) +(` + suite80 + `|` + suite32 +
		`) +inline:([A-Za-z0-9+/]{40})(?:\|(?:2\^)?\d+)?(?: +WSH=\d+)?$`)
	rtpmapLine = regexp.MustCompile(`^a=rtpmap: *(\d{1,3}) +([^/ ]+/\d+)`)
)

// Line is one side's half of one m= line.
type Line struct {
	Kind, Proto string
	Format      string     // the first listed, which a refusal repeats
	Addr        netip.Addr // not valid if it was missing or a host name
	Port        uint16     // 0 for a line that is refused
	Direction   string

	Codecs           []media.Codec // in order of preference
	Event, T140, Red uint8         // payload types, or 0

	CryptoTag, Suite string
	Key              []byte
}

// Description is the m= lines of a session description.
type Description []Line

// Parse reads a session description.
func Parse(data []byte) (Description, error) {
	session := Line{Direction: "sendrecv"}
	var lines Description
	var formats []string
	current := &session
	for text := range strings.Lines(string(data)) {
		text = strings.TrimSpace(text)
		if !strings.HasPrefix(text, "m=") {
			current.read(text, formats)
			continue
		}
		m := mediaLine.FindStringSubmatch(text)
		if m == nil || len(lines) == maxLines {
			return nil, errors.New("an m= line is malformed, or there are too many")
		}
		formats = strings.Fields(m[4])
		lines = append(lines, session.begin(m[1], m[2], m[3], formats))
		current = &lines[len(lines)-1]
	}
	if lines == nil {
		return nil, errors.New("no m= line")
	}
	return lines, nil
}

// begin starts an m= line with what the session as a whole has said.
func (l Line) begin(kind, port, proto string, formats []string) Line {
	line := Line{Kind: kind, Proto: proto, Format: "0", Addr: l.Addr, Direction: l.Direction}
	if number, err := strconv.ParseUint(port, 10, 16); err == nil {
		line.Port = uint16(number)
	}
	if len(formats) > 0 {
		line.Format = formats[0]
	}
	for _, format := range formats {
		if format == "0" || format == "8" {
			line.Codecs = append(line.Codecs, media.Codec(format[0]-'0'))
		}
	}
	return line
}

func (l *Line) read(text string, formats []string) {
	switch text {
	case "a=sendrecv", "a=sendonly", "a=recvonly", "a=inactive":
		l.Direction = text[2:]
	}
	if fields := strings.Fields(text); strings.HasPrefix(text, "c=") && len(fields) == 3 {
		address, _, _ := strings.Cut(fields[2], "/")
		l.Addr, _ = netip.ParseAddr(address)
	}
	if m := cryptoLine.FindStringSubmatch(text); m != nil && l.Key == nil {
		l.CryptoTag, l.Suite = m[1], m[2]
		l.Key, _ = base64.StdEncoding.DecodeString(m[3]) // the pattern admits only base 64
	}
	if m := rtpmapLine.FindStringSubmatch(text); m != nil && slices.Contains(formats, m[1]) {
		l.name(m[1], strings.ToLower(m[2]))
	}
}

func (l *Line) name(number, encoding string) {
	payload, err := strconv.ParseUint(number, 10, 7)
	if err != nil || payload == uint64(media.PCMA) {
		return
	}
	switch encoding {
	case "telephone-event/8000":
		l.Event = uint8(payload)
	case "t140/1000":
		l.T140 = uint8(payload)
	case "red/1000":
		l.Red = uint8(payload)
	}
}

// Muted reports whether the side that wrote this line wants nothing sent to it.
func (l Line) Muted() bool {
	return l.Direction == "sendonly" || l.Direction == "inactive" || l.Addr.IsUnspecified()
}
