package wire

import (
	"cmp"
	"slices"
	"strings"

	"github.com/emiago/sipgo/sip"
)

var compactNames = map[string]string{
	"Contact": "m", "Content-Type": "c", "Event": "o", "Refer-To": "r", "Session-Expires": "x", "Supported": "k",
}

func headers(m sip.Message, name string) []sip.Header {
	found := m.GetHeaders(name)
	if compact, ok := compactNames[name]; ok {
		found = append(found, m.GetHeaders(compact)...)
	}
	return found
}

// Header is the value of the first header of a name, long or compact.
func Header(m sip.Message, name string) string {
	if found := headers(m, name); len(found) > 0 {
		return found[0].Value()
	}
	return ""
}

// List is every value of a header, whether they came on one line or several.
func List(m sip.Message, name string) []string {
	var values []string
	for _, header := range headers(m, name) {
		for rest := header.Value(); rest != ""; {
			var value string
			if value, rest = cutValue(rest); value != "" {
				values = append(values, value)
			}
		}
	}
	return values
}

// cutValue cuts at the first comma outside quotes and angle brackets.
func cutValue(text string) (value, rest string) {
	var closer byte
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case closer == '"' && c == '\\':
			i++
		case closer != 0:
			if c == closer {
				closer = 0
			}
		case c == '"':
			closer = '"'
		case c == '<':
			closer = '>'
		case c == ',':
			return strings.TrimSpace(text[:i]), text[i+1:]
		}
	}
	return strings.TrimSpace(text), ""
}

// Lists reports whether a header such as Require or Allow holds a token.
func Lists(m sip.Message, name, token string) bool {
	return slices.ContainsFunc(List(m, name), func(value string) bool { return strings.EqualFold(value, token) })
}

// SetBody gives a message a body. An empty one has no type.
func SetBody(m sip.Message, contentType string, data []byte) {
	if len(data) > 0 {
		m.AppendHeader(sip.NewHeader("Content-Type", contentType))
		m.SetBody(data)
	}
}

var phrases = map[int]string{
	100: "Trying", 180: "Ringing", 183: "Session Progress", 200: "OK", 202: "Accepted", 302: "Moved Temporarily",
	400: "Bad Request", 403: "Forbidden", 404: "Not Found", 405: "Method Not Allowed", 408: "Request Timeout",
	413: "Request Entity Too Large", 480: "Temporarily Unavailable", 481: "Call/Transaction Does Not Exist",
	482: "Loop Detected", 486: "Busy Here", 487: "Request Terminated", 488: "Not Acceptable Here",
	491: "Request Pending", 500: "Server Internal Error", 503: "Service Unavailable", 603: "Decline",
}

// Phrase is the reason phrase of a status.
func Phrase(status int) string { return cmp.Or(phrases[status], "Refused") }
