package msrp

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
)

const defaultPort = "2855"

var uriPattern = regexp.MustCompile(`(?i)^msrp(s?)://(?:[!-.0-?A-~]*@)?(\[[0-9a-f:.]+\]|[-a-z0-9._]+)(?::(\d{1,5}))?(?:/([-a-z0-9._~+=/%]+))?(?:;[!-~]*)?$`)

// URI names one end of a session, or a relay.
type URI struct {
	Secure  bool
	Host    string
	Port    uint16
	Session string
}

// ParseURI reads an msrp: or msrps: URI.
func ParseURI(text string) (URI, bool) {
	m := uriPattern.FindStringSubmatch(text)
	if m == nil {
		return URI{}, false
	}
	port, err := strconv.ParseUint(cmp.Or(m[3], defaultPort), 10, 16)
	return URI{m[1] != "", strings.Trim(m[2], "[]"), uint16(port), m[4]}, err == nil
}

// FirstHop is the first URI of a path.
func FirstHop(path string) string {
	first, _, _ := strings.Cut(strings.TrimSpace(path), " ")
	return first
}
