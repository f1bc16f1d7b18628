package ua

import (
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/answerpoint/answerpoint/internal/trunk/sdp"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
)

// Progress tells the caller that the call is being presented: 183 if earlyMedia is
// wanted and the offer allows it, else 180. It may be used only on the leg's goroutine.
func (l *Leg) Progress(earlyMedia bool) {
	if response := l.nextProvisional(earlyMedia); response != nil {
		l.keep()
		l.sendProvisional(response, earlyMedia)
	}
}

// Present is Progress for a call that may yet be refused with 486. In place of Profile.Keep, accept gets
// the leg as it will stand after the response, so that one commit can hold both the call and the leg.
func (l *Leg) Present(earlyMedia bool, accept func(saved []byte) bool) {
	response := l.nextProvisional(earlyMedia)
	saved := l.save()
	if !accept(saved) {
		l.Refuse(sip.StatusBusyHere)
		return
	}
	l.recovery.kept = saved
	if response != nil {
		l.sendProvisional(response, earlyMedia)
		l.reportOpenText() // nobody was listening when it opened
	}
}

// nextProvisional is nil if none may be sent now.
func (l *Leg) nextProvisional(earlyMedia bool) *sip.Response {
	in := &l.incoming
	if l.state != early || l.key.outgoing || in.unpracked != nil {
		return nil
	}
	reliable := wire.Lists(in.invite, "Require", "100rel")
	usable := l.session.Find(in.offer, sdp.Audio) >= 0 || l.session.Find(in.offer, sdp.Text) >= 0
	status := sip.StatusRinging
	if earlyMedia && usable {
		status = sip.StatusSessionInProgress
	}
	response := l.response(in.invite, status)
	// The first reliable response to an INVITE without an offer must make one (RFC 3262 5).
	if !in.negotiated && (status == sip.StatusSessionInProgress || reliable && in.offer == nil) {
		l.describe(response)
	}
	if reliable {
		if in.rseq == 0 {
			in.rseq = rand.Uint32N(1 << 30)
		}
		in.rseq++
		in.provisional = response
		response.AppendHeader(sip.NewHeader("Require", "100rel"))
		response.AppendHeader(sip.NewHeader("RSeq", strconv.Itoa(int(in.rseq))))
	}
	return response
}

func (l *Leg) sendProvisional(response *sip.Response, earlyMedia bool) {
	in := &l.incoming
	if response == in.provisional {
		// RFC 3262 would refuse the call if no PRACK came. It goes on ringing.
		in.unpracked = l.repeat(func() { in.invite.Respond(response) }, func() { in.unpracked = nil })
	} else {
		in.invite.Respond(response)
	}
	if in.callOffRing != nil {
		in.callOffRing()
	}
	in.callOffRing = l.After(l.agent.config.Timers.Ring, func() { l.Progress(earlyMedia) })
}

func (l *Leg) receivePrack(r *wire.Request) {
	in := &l.incoming
	var rseq, seq uint32
	_, _ = fmt.Sscanf(wire.Header(r, "RAck"), "%d %d", &rseq, &seq)
	if in.provisional == nil || rseq != in.rseq || seq != in.invite.CSeq().SeqNo {
		r.Reply(sip.StatusCallTransactionDoesNotExists)
		return
	}
	described := len(in.provisional.Body()) > 0
	in.negotiated, in.provisional = in.negotiated || described, nil
	if described && in.offer == nil {
		l.acceptAnswer(r)
		r.Reply(sip.StatusOK)
	} else {
		l.receiveUpdate(r) // it may carry a new offer
	}
	l.stopProvisional()
	if in.answering {
		l.answer()
	}
}

func (l *Leg) stopProvisional() {
	if in := &l.incoming; in.unpracked != nil {
		in.unpracked()
		in.unpracked = nil
	}
}
