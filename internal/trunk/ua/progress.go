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
	l.alertIfUnheard()
}

// alertIfUnheard follows a 183 with a 180 if no audio comes. The network then seems to block early
// media, so that our ringing tone is not heard and it must play its own (RFC 3960 3.2).
func (l *Leg) alertIfUnheard() {
	if !l.profile.Alerts || l.session.Lines == nil || l.incoming.offer == nil {
		return
	}
	l.After(l.rounds(2), func() {
		switch {
		case l.state != early, !l.audio.LastHeard().IsZero():
		case l.incoming.unpracked != nil:
			l.alertIfUnheard()
		default:
			l.incoming.alerting = true
			l.Progress(true)
			l.incoming.alerting = false
		}
	})
}

// nextProvisional is nil if none may be sent now.
func (l *Leg) nextProvisional(earlyMedia bool) *sip.Response {
	in := &l.incoming
	if l.state != early || l.key.outgoing || in.unpracked != nil {
		return nil
	}
	reliable := wire.Lists(in.invite, "Require", "100rel")
	usable := l.session.Find(in.offer, sdp.Audio) >= 0 || l.session.Find(in.offer, sdp.Text) >= 0
	status, sounds := sip.StatusRinging, earlyMedia && usable
	if sounds && !in.alerting {
		status = sip.StatusSessionInProgress
	}
	response := l.response(in.invite, status)
	// The first reliable response to an INVITE without an offer must make one (RFC 3262 5).
	if !in.negotiated && (sounds || reliable && in.offer == nil) {
		l.describe(response)
	}
	if sounds { // RFC 5009: both ways, since we listen for a TTY
		response.AppendHeader(sip.NewHeader("P-Early-Media", "sendrecv"))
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
	in.callOffRing = l.After(l.agent.config.Timers.Ring, func() {
		l.Progress(earlyMedia)
		l.alertIfUnheard()
	})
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
