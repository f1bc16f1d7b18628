package content

import (
	"fmt"
	"html"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
)

// UTF8 is the type of the words that we write.
const UTF8 = Plain + ";charset=UTF-8"

const usualRefresh = 120 // seconds (RFC 3994)

var (
	activePattern  = regexp.MustCompile(`<(?:\w+:)?state(?:\s[^>]*)?>\s*active\s*<`)
	refreshPattern = regexp.MustCompile(`<(?:\w+:)?refresh(?:\s[^>]*)?>\s*0*([1-9]\d{0,5})\s*<`)
	hiddenMarkup   = regexp.MustCompile(`(?is)<(?:style|script)\b.*?</(?:style|script)>`)
	breakMarkup    = regexp.MustCompile(`(?i)<(?:br|/p|/div|/li)\b[^>]*>`)
	otherMarkup    = regexp.MustCompile(`<[/!a-zA-Z][^>]*>`)
)

// decodeText believes a charset unless it is one that senders name by habit for what is in fact UTF-8.
func decodeText(charset string, data []byte) string {
	var chosen encoding.Encoding
	switch charset = strings.ToLower(charset); charset {
	case "utf-8", "utf8":
	case "", "us-ascii", "iso-8859-1", "windows-1252":
		if !utf8.Valid(data) {
			chosen = charmap.Windows1252
		}
	case "ucs-2", "iso-10646-ucs-2": // as SMS has it
		chosen = unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		chosen, _ = ianaindex.IANA.Encoding(charset) // one that is unknown is read as UTF-8
	}
	if chosen != nil {
		if decoded, err := chosen.NewDecoder().Bytes(data); err == nil {
			data = decoded
		}
	}
	return strings.ToValidUTF8(string(data), "\uFFFD")
}

func stripMarkup(text string) string {
	text = breakMarkup.ReplaceAllString(hiddenMarkup.ReplaceAllString(text, ""), "\n")
	return html.UnescapeString(otherMarkup.ReplaceAllString(text, ""))
}

// readNotice takes any state but active for idle, as RFC 3994 asks.
func readNotice(body []byte) time.Duration {
	if body = body[:min(len(body), maxHead)]; !activePattern.Match(body) {
		return 0
	}
	seconds := usualRefresh
	if m := refreshPattern.FindSubmatch(body); m != nil {
		seconds, _ = strconv.Atoi(string(m[1])) // the pattern admits only digits
	}
	return time.Duration(seconds) * time.Second
}

// Notice is the body of a typing notice.
func Notice(typing bool) []byte {
	return fmt.Appendf(nil, `<?xml version="1.0" encoding="UTF-8"?>`+"\r\n"+
		`<isComposing xmlns="urn:ietf:params:xml:ns:im-iscomposing"><state>%s</state><contenttype>text/plain</contenttype></isComposing>`,
		map[bool]string{true: "active", false: "idle"}[typing])
}
