package ua

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/answerpoint/answerpoint/internal/trunk/sdp"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
)

// dialogOf is the dialog that a response to our INVITE makes. A forked INVITE makes several.
func (l *Leg) dialogOf(t *try, response *sip.Response) dialog {
	d := t.first
	d.Remote, d.Routes = response.To().Value(), wire.List(response, "Record-Route")
	d.LocalSeq = max(d.LocalSeq, l.dialog.LocalSeq)
	slices.Reverse(d.Routes)
	d.retarget(response, l.agent.config.Trusted)
	return d
}

func (l *Leg) receiveProvisional(t *try, response *sip.Response) {
	out, tag := &l.outgoing, tagOf(response.To().Params)
	if _, known := t.branches[tag]; !known && len(t.branches) >= maxForks {
		return
	}
	l.heardFrom(response)
	if wire.Lists(response, "Require", "100rel") && !l.prack(t, tag, response) {
		return
	}
	l.noteBranchMedia(tag, response)
	l.acceptAnswer(response)
	l.tellIfBare()
	if !out.rang {
		out.rang = true
		l.report(Change{Kind: Ringing})
	}
}

// noteBranchMedia keeps a fork's latest SDP, which its answer need not repeat (RFC 3261 13.2.1).
func (l *Leg) noteBranchMedia(tag string, m sip.Message) {
	t := l.outgoing.try
	if t == nil || l.state != early {
		return
	}
	b, known := t.branches[tag]
	if media, err := sdp.Parse(contents(m).SDP); err == nil && (known || len(t.branches) < maxForks) {
		b.Media = media
		t.branches[tag] = b
	}
}

func (l *Leg) tellIfBare() {
	if out := &l.outgoing; out.search.Bare && !out.toldBare {
		out.toldBare = true
		l.report(Change{Kind: PartsLeftOut})
	}
}

// prack acknowledges a reliable provisional response, and reports whether it is a new one.
func (l *Leg) prack(t *try, tag string, response *sip.Response) bool {
	b := t.branches[tag]
	rseq, err := strconv.ParseUint(wire.Header(response, "RSeq"), 10, 32)
	if err != nil || uint32(rseq) <= b.RSeq {
		return false
	}
	b.RSeq = uint32(rseq)
	t.branches[tag] = b
	l.dialog = l.dialogOf(t, response)
	rack := fmt.Sprintf("%d %d INVITE", rseq, t.invite.CSeq().SeqNo)
	l.request(sip.PRACK, func(r *sip.Request) { r.AppendHeader(sip.NewHeader("RAck", rack)) }, func(*sip.Response) {})
	return true
}

// receiveAnswer takes the first 2xx that is wanted. Any other is a second fork, or crossed our CANCEL.
func (l *Leg) receiveAnswer(t *try, response *sip.Response, wanted bool) {
	tag, d := tagOf(response.To().Params), l.dialogOf(t, response)
	fresh := !slices.Contains(t.answeredBy, tag) && len(t.answeredBy) < maxForks
	if fresh {
		t.answeredBy = append(t.answeredBy, tag)
	}
	if wanted {
		l.connect(t, d, response)
		return
	}
	l.acknowledge(&d, t.invite)
	if fresh {
		l.attempt(&d, sip.BYE, func(*sip.Request) {}, func(*sip.Response) {}, &challenges{})
	}
}

func (l *Leg) connect(t *try, d dialog, response *sip.Response) {
	tag := tagOf(response.To().Params)
	l.outgoing.callOff()
	l.tellIfBare()
	l.noteBranchMedia(tag, response)
	l.dialog, l.status, l.state, l.outgoing.answeredBy = d, response.StatusCode, talking, []string{tag}
	l.heardFrom(response)
	media := t.branches[tag].Media
	// All the SDP came from other forks. A gateway that changed its tag would be one, so it is asked.
	undescribed := media == nil && len(l.agreed) > 0
	l.connectMedia(l.session.Accept(media))
	l.followRefresh(response)
	l.keep()
	l.acknowledge(&l.dialog, t.invite)
	switch {
	case undescribed:
		l.reinvite()
	case len(l.agreed) == 0:
		l.hangUp(noAudio)
		return
	}
	l.report(Change{Kind: Connected, Status: l.status})
	l.pressNext()
}
