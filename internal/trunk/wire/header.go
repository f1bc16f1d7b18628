package wire

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/emiago/sipgo/sip"
)

// Header is the value of the first header of a name. Compact names were made long as the message was read.
func Header(m sip.Message, name string) string {
	if found := m.GetHeaders(name); len(found) > 0 {
		return found[0].Value()
	}
	return ""
}

// List is every value of a header, whether they came on one line or several.
func List(m sip.Message, name string) []string {
	var values []string
	for _, header := range m.GetHeaders(name) {
		values = append(values, split(header.Value(), ",")...)
	}
	return values
}

// Number reads a header that is a whole number, perhaps with parameters.
func Number(m sip.Message, name string) (int, bool) {
	digits, _ := CutParameters(Header(m, name))
	number, err := strconv.ParseUint(digits, 10, 31)
	return int(number), err == nil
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
	413: "Request Entity Too Large", 425: "Bad Alert Message", 480: "Temporarily Unavailable", 481: "Call/Transaction Does Not Exist",
	482: "Loop Detected", 486: "Busy Here", 487: "Request Terminated", 488: "Not Acceptable Here",
	491: "Request Pending", 500: "Server Internal Error", 503: "Service Unavailable", 603: "Decline",
}

// Phrase is the reason phrase of a status.
func Phrase(status int) string { return cmp.Or(phrases[status], "Refused") }
