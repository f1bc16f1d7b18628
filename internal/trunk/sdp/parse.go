// Package sdp agrees on a call's audio, real-time text and messages by offer and answer (RFC 3264).
// It reads only the lines that it needs, since a strict parser refuses a whole
// call for a line out of order or a kind of media that it has never heard of.
package sdp

import (
	"cmp"
	"errors"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/media"
)

const maxLines = 32

// These also keep anything but plain words out of what an answer repeats.
var (
	mediaLine  = regexp.MustCompile(`^m=([!-~]{1,32}) +(\d{1,5})(?:/\d+)? +([!-~]{1,32})((?: +[!-~]+)*)$`)
	rtpmapLine = regexp.MustCompile(`^a=rtpmap: *(\d{1,3}) +(\S+)`)
	rtcpLine   = regexp.MustCompile(`^a=rtcp: *(\d{1,5})(?: +IN +IP[46] +(\S+))?$`)
	cpsLine    = regexp.MustCompile(`(?i)^a=fmtp: *(\d{1,3})\s(?:.*[; ])?cps *= *(\d{1,9})`)
)

// laws are the ways in which G.711 is named.
var laws = map[string]media.Codec{
	"pcmu": media.PCMU, "pcmu/8000": media.PCMU, "pcmu/8000/1": media.PCMU,
	"pcma": media.PCMA, "pcma/8000": media.PCMA, "pcma/8000/1": media.PCMA,
}

// Line is one side's half of one m= line.
type Line struct {
	Kind, Proto string
	Format      string     // the first listed, which a refusal repeats
	Addr        netip.Addr // not valid if it was missing or a host name
	Port        uint16     // 0 for a line that is refused
	Direction   string

	Codecs           []media.Codec // in order of preference
	Payloads         []uint8       `json:",omitempty"` // of each codec; use Payload
	Event, T140, Red uint8         // payload types, or 0
	CPS              int           `json:",omitempty"` // the characters a second that this side can take, if it says

	ControlAddr netip.Addr `json:",omitzero"`  // RFC 3605
	ControlPort uint16     `json:",omitempty"` // 0 for the port after Port
	Mux         bool       `json:",omitempty"` // RTCP shares Port (RFC 5761)

	Chat Chat `json:",omitzero"`

	Crypto
}

// Payload is the payload type of one of the line's codecs, by its place among them.
func (l Line) Payload(index int) uint8 {
	if index < len(l.Payloads) {
		return l.Payloads[index]
	}
	return uint8(l.Codecs[index])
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
	if kind == Message {
		line.Chat.Setup = l.Chat.Setup
	}
	if number, err := strconv.ParseUint(port, 10, 16); err == nil {
		line.Port = uint16(number)
	}
	if len(formats) > 0 {
		line.Format = formats[0]
	}
	for _, format := range formats {
		if format == "0" || format == "8" {
			line.addCodec(media.Codec(format[0]-'0'), format[0]-'0')
		}
	}
	return line
}

// addCodec puts the static payload types first, since gateways keep a dynamic one for modems.
func (l *Line) addCodec(codec media.Codec, payload uint8) {
	if !slices.Contains(l.Payloads, payload) {
		l.Codecs, l.Payloads = append(l.Codecs, codec), append(l.Payloads, payload)
	}
}

func (l *Line) read(text string, formats []string) {
	switch text {
	case "a=sendrecv", "a=sendonly", "a=recvonly", "a=inactive":
		l.Direction = text[2:]
	case "a=rtcp-mux":
		l.Mux = true
	}
	if fields := strings.Fields(text); strings.HasPrefix(text, "c=") && len(fields) == 3 {
		address, _, _ := strings.Cut(fields[2], "/")
		l.Addr, _ = netip.ParseAddr(address)
	}
	l.readCrypto(text)
	if l.Kind == Message || l.Kind == "" {
		l.Chat.read(text)
	}
	if m := rtcpLine.FindStringSubmatch(text); m != nil {
		if port, err := strconv.ParseUint(m[1], 10, 16); err == nil {
			l.ControlPort = uint16(port)
			l.ControlAddr, _ = netip.ParseAddr(m[2])
		}
	}
	if m := cpsLine.FindStringSubmatch(text); m != nil && slices.Contains(formats, m[1]) {
		cps, _ := strconv.Atoi(m[2]) // the pattern admits only digits
		l.CPS = cmp.Or(l.CPS, cps)
	}
	if m := rtpmapLine.FindStringSubmatch(text); m != nil && slices.Contains(formats, m[1]) {
		l.name(m[1], strings.ToLower(m[2]))
	}
}

func (l *Line) name(number, encoding string) {
	payload, err := strconv.ParseUint(number, 10, 7)
	if err != nil || payload == uint64(media.PCMU) || payload == uint64(media.PCMA) {
		return
	}
	if codec, isLaw := laws[encoding]; isLaw {
		l.addCodec(codec, uint8(payload))
	}
	switch strings.TrimSuffix(encoding, "/1") {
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
