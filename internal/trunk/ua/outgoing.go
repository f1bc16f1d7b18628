package ua

import (
	"cmp"
	"crypto/rand"
	"fmt"
	"net/netip"
	"slices"
	"strconv"
	"time"

	"github.com/answerpoint/answerpoint/internal/trunk/body"
	"github.com/answerpoint/answerpoint/internal/trunk/sdp"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
)

// loopHeader repeats our Call-ID, for networks that give the call a new one but pass headers on.
const loopHeader = "X-Answerpoint-Leg"

const maxForks = 16

// Call is an outgoing call.
type Call struct {
	To            sip.Uri
	From, Name    string
	Domain        string        // in From; our own address if empty
	Timeout       time.Duration // for an answer; none if zero
	Text, NoAudio bool
	Parts         []body.Part
	Profile       Profile
}

// outgoing is the state of the INVITE that we sent.
type outgoing struct {
	call       Call
	identity   string
	invite     *sip.Request
	resumedVia *sip.ViaHeader // of an INVITE sent before a restart
	first      dialog         // as it was before any response
	abandon    func()
	callOff    func() // the time-out
	proceeding bool   // a response has come, so CANCEL may be sent
	cancelled  bool
	rang       bool
	answeredBy []string          // To tags; the first is the leg's
	rseqs      map[string]uint32 // by To tag
}

// Prepare makes a leg for a call. Nothing is sent before Start.
func (a *Agent) Prepare(call Call) (*Leg, error) {
	l, err := a.newLeg(0)
	if err != nil {
		return nil, err
	}
	l.profile, l.session.Secure = call.Profile, call.Profile.RequireSRTP
	l.outgoing = outgoing{call: call, rseqs: map[string]uint32{}, callOff: func() {}}
	l.key = legKey{rand.Text(), l.tag, true}
	hop := wire.HopTo(call.To)
	user := cmp.Or(call.From, "psap")
	from := "sip:" + wire.EscapeUser(user) + "@" + cmp.Or(call.Domain, a.Addr(hop.Transport).String())
	l.outgoing.identity = wire.WriteAddress(call.Name, from)
	l.dialog = dialog{
		CallID: l.key.callID, Local: l.outgoing.identity + ";tag=" + l.tag, Remote: "<" + call.To.Addr() + ">",
		User: cmp.Or(call.Profile.Credentials.Username, "psap"), Target: call.To.String(), Hop: hop,
	}
	if addr, err := netip.ParseAddr(hop.Host); err == nil {
		l.farEnd.Store(&addr)
	}
	return l, a.enlist(l)
}

// Start sends a prepared leg's INVITE.
func (l *Leg) Start() {
	l.mailbox.post(func() {
		call := l.outgoing.call
		var kinds []string
		if !call.NoAudio {
			kinds = append(kinds, sdp.Audio)
		}
		if call.Text && l.openText() {
			kinds = append(kinds, sdp.Text)
		}
		l.session.Offer(kinds...)
		if call.Timeout > 0 {
			l.outgoing.callOff = l.After(call.Timeout, func() { l.hangUp(noAnswer) })
		}
		l.invite(nil)
	})
}

// placed reports whether an INVITE is one of our own live calls.
func (a *Agent) placed(r *wire.Request) bool {
	ids := append(wire.List(r, loopHeader), r.CallID().Value())
	return a.hasLeg(func(l *Leg) bool { return l.key.outgoing && slices.Contains(ids, l.key.callID) })
}

func (l *Leg) invite(proof sip.Header) {
	out := &l.outgoing
	invite := l.dialog.next(l.agent.endpoint, sip.INVITE)
	headers := append(capabilities(), sip.NewHeader("P-Asserted-Identity", out.identity), sip.NewHeader(loopHeader, l.key.callID))
	if proof != nil {
		headers = append(headers, proof)
	}
	for _, part := range out.call.Parts {
		if part.ContentType == "application/pidf+xml" && part.ContentID != "" {
			headers = append(headers, sip.NewHeader("Geolocation", "<cid:"+part.ContentID+">"))
		}
	}
	for _, header := range headers {
		invite.AppendHeader(header)
	}
	contentType, data := body.Join(l.session.Bytes(), out.call.Parts)
	wire.SetBody(invite, contentType, data)
	if via := out.resumedVia; via != nil { // the far end takes it for a repeat, and repeats its response
		invite.ReplaceHeader(via)
		out.resumedVia = nil
	}
	out.invite, out.first, out.proceeding = invite, l.dialog, false
	l.keep()
	out.abandon = l.send(invite, l.dialog.Hop, func(response *sip.Response) {
		switch answer := l.profile.Credentials.answer(invite, response); {
		case response.IsProvisional():
			l.receiveProvisional(response)
		case response.IsSuccess():
			l.receiveAnswer(response)
		case answer != nil && proof == nil && l.state == early:
			seq := l.dialog.LocalSeq
			l.dialog, l.dialog.LocalSeq = out.first, seq
			l.invite(answer)
		default:
			l.status = response.StatusCode
			l.end(reasonFor(response.StatusCode))
		}
	})
}

// dialogOf is the dialog that a response to our INVITE makes. A forked INVITE makes several.
func (l *Leg) dialogOf(response *sip.Response) dialog {
	d := l.outgoing.first
	d.Remote, d.Routes = response.To().Value(), wire.List(response, "Record-Route")
	d.LocalSeq = l.dialog.LocalSeq
	slices.Reverse(d.Routes)
	d.retarget(response, l.agent.config.Trusted)
	return d
}

func (l *Leg) receiveProvisional(response *sip.Response) {
	out := &l.outgoing
	out.proceeding = true
	if l.state == ended {
		l.cancel()
	}
	if l.state != early || response.StatusCode == sip.StatusTrying {
		return
	}
	l.heardFrom(response)
	if wire.Lists(response, "Require", "100rel") && !l.prack(response) {
		return
	}
	l.acceptAnswer(response)
	if !out.rang {
		out.rang = true
		l.report(Change{Kind: Ringing})
	}
}

// prack acknowledges a reliable provisional response, and reports whether it is a new one.
func (l *Leg) prack(response *sip.Response) bool {
	out, tag := &l.outgoing, tagOf(response.To().Params)
	rseq, err := strconv.ParseUint(wire.Header(response, "RSeq"), 10, 32)
	if err != nil || uint32(rseq) <= out.rseqs[tag] || len(out.rseqs) > maxForks {
		return false
	}
	out.rseqs[tag] = uint32(rseq)
	l.dialog = l.dialogOf(response)
	rack := fmt.Sprintf("%d %d INVITE", rseq, out.invite.CSeq().SeqNo)
	l.request(sip.PRACK, func(r *sip.Request) { r.AppendHeader(sip.NewHeader("RAck", rack)) }, func(*sip.Response) {})
	return true
}

func (l *Leg) receiveAnswer(response *sip.Response) {
	out, tag, d := &l.outgoing, tagOf(response.To().Params), l.dialogOf(response)
	fresh := !slices.Contains(out.answeredBy, tag) && len(out.answeredBy) < maxForks
	if fresh {
		out.answeredBy = append(out.answeredBy, tag)
	}
	if fresh && l.state == early {
		l.connect(d, response)
		return
	}
	l.acknowledge(&d, out.invite)
	switch {
	case !fresh:
	case len(out.answeredBy) > 1: // a second fork
		l.send(d.next(l.agent.endpoint, sip.BYE), d.Hop, func(*sip.Response) {})
	default: // it crossed our CANCEL
		l.dialog = d
		l.bye()
	}
}

func (l *Leg) connect(d dialog, response *sip.Response) {
	l.outgoing.callOff()
	l.dialog, l.status, l.state = d, response.StatusCode, talking
	l.heardFrom(response)
	l.acceptAnswer(response)
	l.followRefresh(response)
	l.keep()
	l.acknowledge(&l.dialog, l.outgoing.invite)
	if len(l.agreed) == 0 {
		l.hangUp(noAudio)
		return
	}
	l.report(Change{Kind: Connected, Status: l.status})
	l.pressNext()
}

// cancel withdraws our INVITE, as soon as RFC 3261 9.1 allows.
func (l *Leg) cancel() {
	out := &l.outgoing
	if !out.proceeding || out.cancelled {
		return
	}
	out.cancelled = true
	cancel := out.first.request(l.agent.endpoint, sip.CANCEL, out.invite.CSeq().SeqNo)
	cancel.ReplaceHeader(out.invite.Via().Clone())
	cancel.RemoveHeader("Contact")
	l.send(cancel, out.first.Hop, func(*sip.Response) {})
	time.AfterFunc(l.rounds(64), out.abandon)
}
