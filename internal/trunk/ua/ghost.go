package ua

import (
	"time"

	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
)

// askAfterCaller looks for a caller whose CANCEL was lost while the server was down.
//
// A 481 while the call rings proves nothing, since many agents keep no early dialog. So it leads
// only to a 200, which does a live caller no harm: they wait on, and hear our ringback.
func (l *Leg) askAfterCaller(wait time.Duration) {
	l.After(wait, func() {
		if l.state != early {
			return
		}
		l.askIfKnown(func(status int) {
			switch status {
			case sip.StatusCallTransactionDoesNotExists:
				l.answer()
			case sip.StatusRequestTimeout, sip.StatusServiceUnavailable:
				l.askAfterCaller(l.rounds(64))
			}
		})
	})
}

// askAfterAnswer ends a restored leg whose far end has had our 200 four times, and still knows of no such call.
func (l *Leg) askAfterAnswer() {
	l.After(l.rounds(8), func() {
		l.askIfKnown(func(status int) {
			if status == sip.StatusCallTransactionDoesNotExists {
				l.hangUp(lineLost)
			}
		})
	})
}

// askIfKnown sends an empty request that the caller's INVITE allows, and reports its status.
// It does neither once the caller has shown a sign of life.
func (l *Leg) askIfKnown(told func(status int)) {
	unheard := func() bool { return l.recovery.doubted && l.state != ended && l.audio.LastHeard().IsZero() }
	for _, method := range []sip.RequestMethod{sip.INFO, sip.UPDATE} { // OPTIONS is often answered without a look at the dialog
		if unheard() && wire.Lists(l.incoming.invite, "Allow", string(method)) {
			l.request(method, func(*sip.Request) {}, func(response *sip.Response) {
				if unheard() {
					told(response.StatusCode)
				}
			})
			return
		}
	}
}
