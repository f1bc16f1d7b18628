package rig

import (
	"regexp"
	"strings"
)

var echoedHeaders = regexp.MustCompile(`(?m)^(Via|From|To|Call-ID|CSeq): .*\n`)

// ResponseTo begins the response to a SIP request of the server's, for a peer that writes SIP by hand.
func ResponseTo(request, status string) string {
	return "SIP/2.0 " + status + "\r\n" + strings.Join(echoedHeaders.FindAllString(request, -1), "")
}
