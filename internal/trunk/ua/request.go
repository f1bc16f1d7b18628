package ua

import (
	"time"

	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
)

// send runs a transaction whose responses arrive on the leg's goroutine.
func (l *Leg) send(request *sip.Request, hop wire.Hop, got func(*sip.Response)) (abandon func()) {
	return l.agent.endpoint.Send(request, hop, func(response *sip.Response) {
		deliver := func() { got(response) }
		if response.IsProvisional() || response.IsSuccess() && request.IsInvite() {
			l.mailbox.offer(deliver) // these come again
		} else {
			l.mailbox.post(deliver)
		}
	})
}

// request sends within the dialog, answers one challenge, and reports the final response.
func (l *Leg) request(method sip.RequestMethod, fill func(*sip.Request), done func(*sip.Response)) {
	l.attempt(method, fill, done, nil)
}

func (l *Leg) attempt(method sip.RequestMethod, fill func(*sip.Request), done func(*sip.Response), proof sip.Header) {
	request := l.dialog.next(l.agent.endpoint, method)
	if proof != nil {
		request.AppendHeader(proof)
	}
	fill(request)
	l.keep()
	var limit *time.Timer
	finished := false
	abandon := l.send(request, l.dialog.Hop, func(response *sip.Response) {
		if response.IsProvisional() {
			return
		}
		if response.IsSuccess() && request.IsInvite() {
			l.acknowledge(&l.dialog, request)
		}
		if finished {
			return // a repeated 2xx
		}
		finished = true
		limit.Stop()
		if answer := l.profile.Credentials.answer(request, response); answer != nil && proof == nil {
			l.attempt(method, fill, done, answer)
			return
		}
		done(response)
	})
	// After a provisional response an INVITE transaction would wait for ever.
	limit = time.AfterFunc(l.rounds(64), abandon)
}

// acknowledge sends the ACK for a 2xx.
func (l *Leg) acknowledge(d *dialog, invite *sip.Request) {
	ack := d.request(l.agent.endpoint, sip.ACK, invite.CSeq().SeqNo)
	sip.CopyHeaders("Authorization", invite, ack)
	sip.CopyHeaders("Proxy-Authorization", invite, ack)
	l.agent.endpoint.Write(ack, d.Hop)
}
