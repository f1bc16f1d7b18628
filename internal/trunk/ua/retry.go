package ua

import (
	"encoding/json"

	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
)

// receiveRetry takes the first INVITE come again in another transaction. To a leg restored while it rang, that is
// the trunk trying its next server (RFC 3263 4.3), and the call goes on in the new one. To any other it is a loop (RFC 3261 8.2.2.2).
func (l *Leg) receiveRetry(r *wire.Request) {
	if !l.awaitsCaller() || !l.recovery.doubted {
		r.Reply(sip.StatusLoopDetected)
		return
	}
	in := &l.incoming
	described, answered := l.session.Lines != nil, l.state == talking
	l.stopProvisional()
	l.stopConfirming()
	l.state = early
	in.invite, in.negotiated, in.provisional = r, false, nil
	l.invitation(r)
	l.dialog.Routes, l.dialog.Hop, l.dialog.RemoteSeq = wire.List(r, "Record-Route"), r.Origin, r.CSeq().SeqNo
	l.retarget(r)
	if described && in.offer != nil {
		l.answerOffer(in.offer)
	}
	l.recovery.doubted = false
	if answered {
		l.answer()
	} else {
		l.Progress(described)
	}
}

// awaitsCaller reports an incoming leg that rings, or whose first 200 has had no ACK.
func (l *Leg) awaitsCaller() bool {
	invite := l.incoming.invite
	return invite != nil && (l.state == early || l.state == talking && l.unacked != nil && l.unacked.seq == invite.CSeq().SeqNo)
}

// SameCall reports whether two saved legs came of one INVITE, perhaps at two servers.
func SameCall(a, b []byte) bool {
	var first, second saved
	return json.Unmarshal(a, &first) == nil && json.Unmarshal(b, &second) == nil &&
		first.Dialog.CallID == second.Dialog.CallID && first.CallerTag == second.CallerTag
}
