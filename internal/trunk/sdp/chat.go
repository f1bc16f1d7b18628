package sdp

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// The roles in setting up a connection (RFC 6135).
const (
	active  = "active"
	passive = "passive"
	either  = "actpass"
)

// discardPort stands for the port of a side that takes no connections.
const discardPort = 9

const (
	maxAttribute = 2048
	// accepted ends in * since a file of any kind is kept.
	accepted = "message/cpim text/plain multipart/mixed multipart/alternative application/im-iscomposing+xml image/jpeg image/png image/gif *"
)

var plainWords = regexp.MustCompile(`^[ -~]*$`)

// Chat is one side's half of a session of whole messages (RFC 4975).
type Chat struct {
	Path            string
	Setup           string `json:",omitempty"`
	Accept, Wrapped string `json:",omitempty"` // lists of content types
	MaxSize         int    `json:",omitempty"`
	Room, Nicknames bool   `json:",omitempty"` // RFC 7701
}

func (c *Chat) read(text string) {
	name, value, _ := strings.Cut(text, ":")
	if value = strings.Join(strings.Fields(value), " "); len(value) > maxAttribute || !plainWords.MatchString(value) {
		return
	}
	switch lower := strings.ToLower(value); name {
	case "a=path":
		c.Path = value
	case "a=setup":
		c.Setup = lower
	case "a=accept-types":
		c.Accept = lower
	case "a=accept-wrapped-types":
		c.Wrapped = lower
	case "a=max-size":
		c.MaxSize, _ = strconv.Atoi(value)
	case "a=chatroom":
		c.Room, c.Nicknames = true, strings.Contains(lower, "nickname")
	}
}

// OffersChat reports whether a line is for MSRP, and if so whether over TLS.
func (l Line) OffersChat() (offers, secure bool) {
	proto := strings.ToUpper(l.Proto)
	return l.Kind == Message && l.Port != 0 && l.Chat.Path != "" && (proto == "TCP/MSRP" || proto == "TCP/TLS/MSRP"), proto == "TCP/TLS/MSRP"
}

func (s *Session) chatIsSecure() bool { return strings.HasPrefix(s.Chat.Path, "msrps:") }

func (s *Session) usableChat(l Line) bool {
	offers, secure := l.OffersChat()
	return offers && s.Chat.Path != "" && secure == s.chatIsSecure()
}

func (s *Session) chatLine() Line {
	line := Line{Kind: Message, Proto: "TCP/MSRP", Format: "*", Port: uint16(s.Ports[Message]), Chat: s.Chat}
	line.Chat.Setup = cmp.Or(s.Chat.Setup, either)
	if s.chatIsSecure() {
		line.Proto = "TCP/TLS/MSRP"
	}
	return line
}

// answerChat lets the offerer connect unless it asks us to.
func (s *Session) answerChat(far Line) Line {
	line := s.chatLine()
	line.Direction, line.Chat.Setup, line.Chat.Room = answerDirection[far.Direction], passive, far.Chat.Room
	if far.Chat.Setup == passive {
		line.Chat.Setup = active
	}
	return line
}

// Dials reports whether we are to open the connection of a session of messages.
func (a Agreement) Dials() bool {
	own, far := a.Own.Chat.Setup, a.Chat.Setup
	return own == active || own == either && far != active && far != "holdconn" && a.Port != discardPort
}

// Takes says whether a side takes a content type, and whether that is to be wrapped in CPIM.
func (c Chat) Takes(kind string) (takes, wrapped bool) {
	const cpim = "message/cpim"
	lists := func(list, kind string) bool {
		family, _, _ := strings.Cut(kind, "/")
		return slices.ContainsFunc(strings.Fields(list), func(entry string) bool {
			entry, _, _ = strings.Cut(entry, ";")
			return entry == kind || entry == "*" || entry == family+"/*"
		})
	}
	bare := lists(c.Accept, kind)
	// A side that lists nothing, or nothing to go inside CPIM, can only have meant plain text.
	plain := kind == "text/plain"
	inside := lists(c.Accept, cpim) && (bare || lists(c.Wrapped, kind) || plain && c.Wrapped == "")
	return bare || inside || plain && c.Accept == "", inside && (!bare || strings.HasPrefix(c.Accept, cpim))
}

func (l Line) writeChat(out *strings.Builder) {
	fmt.Fprintf(out, "m=%s %d %s *\r\na=accept-types:%s\r\na=accept-wrapped-types:*\r\na=max-size:%d\r\na=path:%s\r\na=setup:%s\r\n",
		l.Kind, l.Port, l.Proto, accepted, l.Chat.MaxSize, l.Chat.Path, l.Chat.Setup)
	if l.Chat.Room {
		out.WriteString("a=chatroom:nickname\r\n")
	}
	fmt.Fprintf(out, "a=%s\r\n", l.Direction)
}
