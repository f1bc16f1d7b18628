package ua

import (
	"strings"

	"github.com/answerpoint/answerpoint/internal/trunk/body"
	"github.com/emiago/sipgo/sip"
)

// PartsLeftOut is the change for an outgoing call that got through only with SDP alone for its body.
const PartsLeftOut ChangeKind = "parts left out"

// Header is a header of an outgoing INVITE. Its value must be one line.
type Header struct{ Name, Value string }

// pointerTo is the header that tells the far end what a body part is for (RFC 6442, RFC 7852), or nil.
func pointerTo(part body.Part) sip.Header {
	const blocks = "application/emergencycalldata."
	kind, id := strings.ToLower(part.ContentType), "<cid:"+part.ContentID+">"
	switch {
	case part.ContentID == "":
	case kind == "application/pidf+xml":
		return sip.NewHeader("Geolocation", id)
	case strings.HasPrefix(kind, blocks):
		block, _, _ := strings.Cut(part.ContentType[len(blocks):], "+")
		return sip.NewHeader("Call-Info", id+";purpose=EmergencyCallData."+block)
	}
	return nil
}
