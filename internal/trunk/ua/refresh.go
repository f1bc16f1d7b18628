package ua

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/trunk/body"
	"github.com/answerpoint/answerpoint/internal/trunk/sdp"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
)

// refresh is a session timer (RFC 4028). We keep it so that the network does not
// drop a call, and never drop one for it ourselves.
type refresh struct {
	seconds  int // 0 for none
	ours     bool
	byUpdate bool
	callOff  func()
}

func sessionExpires(m sip.Message) (seconds int, refresher string) {
	seconds, ok := wire.Number(m, "Session-Expires")
	if !ok {
		return 0, ""
	}
	_, parameters := wire.CutParameters(wire.Header(m, "Session-Expires"))
	return seconds, strings.ToLower(parameters["refresher"])
}

// agreeOnRefresh accepts whatever interval a request asks for.
func (l *Leg) agreeOnRefresh(r *wire.Request, response *sip.Response) {
	seconds, refresher := sessionExpires(r)
	supported := wire.Lists(r, "Supported", "timer") || wire.Lists(r, "Require", "timer")
	ours := !supported || refresher == "uas"
	if seconds > 0 {
		refresher = "uac"
		if ours {
			refresher = "uas"
		}
		response.AppendHeader(sip.NewHeader("Session-Expires", fmt.Sprintf("%d;refresher=%s", seconds, refresher)))
		if supported {
			response.AppendHeader(sip.NewHeader("Require", "timer"))
		}
	}
	l.setRefresh(r, seconds, ours)
}

// followRefresh takes the interval from a 2xx to a request of ours.
func (l *Leg) followRefresh(response *sip.Response) {
	seconds, refresher := sessionExpires(response)
	if seconds == 0 { // a proxy may keep the timer for a peer that knows nothing of it
		seconds = l.refresh.seconds
	}
	l.setRefresh(response, seconds, refresher != "uas")
}

func (l *Leg) setRefresh(m sip.Message, seconds int, ours bool) {
	l.refresh.seconds, l.refresh.ours = seconds, ours
	l.refresh.byUpdate = l.refresh.byUpdate || wire.Lists(m, "Allow", "UPDATE")
	if ours {
		l.refreshAfter(2)
	} else {
		l.refreshAfter(3) // the peer is late by then; ask whether it is still there
	}
}

func (l *Leg) refreshAfter(quarters time.Duration) {
	if l.refresh.callOff != nil {
		l.refresh.callOff()
	}
	if l.refresh.seconds > 0 {
		interval := max(time.Duration(l.refresh.seconds)*time.Second, l.agent.config.Timers.MinSession)
		l.refresh.callOff = l.After(interval/4*quarters, l.renew)
	}
}

func (l *Leg) renew() {
	if !l.refresh.byUpdate {
		l.reinvite()
		return
	}
	l.request(sip.UPDATE, l.askForRefresh, func(response *sip.Response) {
		if status := response.StatusCode; status == sip.StatusMethodNotAllowed || status == sip.StatusNotImplemented {
			l.refresh.byUpdate = false
		}
		l.renewed(response)
	})
}

func (l *Leg) askForRefresh(request *sip.Request) {
	for _, header := range l.capabilities() {
		request.AppendHeader(header)
	}
	if l.refresh.seconds > 0 {
		request.AppendHeader(sip.NewHeader("Session-Expires", fmt.Sprintf("%d;refresher=uac", l.refresh.seconds)))
	}
}

// renewed ends a call only when the peer itself says that it has none.
func (l *Leg) renewed(response *sip.Response) {
	switch {
	case l.state != talking:
	case response.IsSuccess():
		l.retarget(response)
		l.followRefresh(response)
	case response.StatusCode == sip.StatusCallTransactionDoesNotExists:
		l.end(lineLost)
	default:
		if least, ok := wire.Number(response, "Min-SE"); ok {
			l.refresh.seconds = max(l.refresh.seconds, least)
		}
		l.refreshAfter(1)
	}
}

// insistOnAudio makes an offer of our own to a caller who can be neither heard nor read, or whose audio we refused.
func (l *Leg) insistOnAudio() {
	_, heard := l.agreed[sdp.Audio]
	wanted := slices.ContainsFunc(l.incoming.offer, func(line sdp.Line) bool { return line.Kind == sdp.Audio && line.Port != 0 })
	if len(l.agreed) == 0 || wanted && !heard {
		l.reinvite(sdp.Audio)
	}
}

// reinvite offers the media in use and any more kinds.
func (l *Leg) reinvite(kinds ...string) {
	again := func() { l.reinvite(kinds...) }
	if l.state != talking {
		return
	}
	if l.reinviting || l.unacked != nil {
		l.After(l.rounds(1), again)
		return
	}
	l.reinviting = true
	before := l.session.Lines
	l.session.Offer(kinds...)
	l.request(sip.INVITE, func(request *sip.Request) {
		l.askForRefresh(request)
		wire.SetBody(request, body.SDP, l.session.Bytes())
	}, func(response *sip.Response) {
		l.reinviting = false
		if l.state != talking {
			return
		}
		l.probed(response)
		if response.IsSuccess() {
			l.acceptAnswer(response)
		} else {
			l.session.Revise(before)
		}
		if response.StatusCode == sip.StatusRequestPending {
			l.After(l.glareWait(), again)
			return
		}
		l.renewed(response)
	})
}

// glareWait follows RFC 3261 14.1: whoever placed the call waits longer.
func (l *Leg) glareWait() time.Duration {
	wait := rand.N(l.rounds(4))
	if l.key.outgoing {
		return l.rounds(21)/5 + wait*19/20
	}
	return wait
}
