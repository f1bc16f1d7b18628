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

// request sends within the dialog, answers its challenges, and reports the final response.
func (l *Leg) request(method sip.RequestMethod, fill func(*sip.Request), done func(*sip.Response)) {
	l.attempt(&l.dialog, method, fill, done, &challenges{})
}

func (l *Leg) attempt(d *dialog, method sip.RequestMethod, fill func(*sip.Request), done func(*sip.Response), met *challenges) {
	request := d.next(l.agent.endpoint, method)
	fill(request)
	met.answer(request, l.credentials())
	l.keep()
	var limit *time.Timer
	sentIn, finished := *d, false
	abandon := l.send(request, d.Hop, func(response *sip.Response) {
		if response.IsProvisional() {
			return
		}
		replaced := d.CallID != sentIn.CallID
		if response.IsSuccess() && request.IsInvite() {
			if !replaced {
				sentIn = *d
			}
			l.acknowledge(&sentIn, request)
		}
		if finished {
			return // a repeated 2xx
		}
		finished = true
		limit.Stop()
		switch {
		case replaced && request.IsInvite():
		case replaced: // what the old far end says, such as 481, is not about the new one
			done(sip.NewResponse(sip.StatusInternalServerError, ""))
		case met.meet(response, l.credentials()):
			l.attempt(d, method, fill, done, met)
		default:
			done(response)
		}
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
