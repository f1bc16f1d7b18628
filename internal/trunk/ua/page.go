package ua

import (
	"hash/maphash"
	"sync/atomic"

	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
)

const (
	// maxUnpaged bounds the MESSAGE requests that wait to be taken.
	maxUnpaged = 512
	// maxDatagram is the size above which a request should go over TCP (RFC 3428 8).
	maxDatagram = 1300
)

// Page is a MESSAGE outside any dialog (RFC 3428).
type Page struct {
	Invitation
	Message
	CallID string
	Route  Route
}

// Route is the way back to the sender of a Page, as plain data. It leads only to the peer that the Page came from.
type Route struct {
	Ours, Theirs string // URIs
	Hop          wire.Hop
}

// pageQueues take each sender's pages in order, and several senders' at once.
type pageQueues struct {
	seed    maphash.Seed
	queues  [16]mailbox
	waiting atomic.Int32
}

func (p *pageQueues) start(a *Agent) {
	p.seed = maphash.MakeSeed()
	for i := range p.queues {
		p.queues[i].agent, p.queues[i].after = a, func() {}
	}
}

func (a *Agent) receivePage(r *wire.Request) {
	p := &a.pages
	if p.waiting.Add(1) > maxUnpaged {
		p.waiting.Add(-1)
		Verdict{sip.StatusServiceUnavailable, "too many messages are waiting", []Header{{Name: "Retry-After", Value: "1"}}}.reply(r)
		return
	}
	p.queues[maphash.String(p.seed, wire.User(r.From().Address))%uint64(len(p.queues))].post(func() {
		defer p.waiting.Add(-1)
		a.config.Paged(Page{
			Invitation: a.invitation(r, contents(r)), Message: messageOf(r), CallID: r.CallID().Value(),
			Route: Route{r.To().Address.String(), r.From().Address.String(), r.Origin},
		}).reply(r)
	})
}

// Pager sends MESSAGE requests outside any dialog, each once the one before has been answered.
type Pager struct{ mailbox mailbox }

// Pager makes one for a conversation.
func (a *Agent) Pager() *Pager { return &Pager{mailbox{agent: a, after: func() {}}} }

// Send never blocks. A message that the agent's Close overtakes is given no outcome.
func (p *Pager) Send(route Route, credentials Credentials, m Outgoing) {
	a := p.mailbox.agent
	if !p.mailbox.offer(func() {
		m.wait()
		d := &dialog{CallID: m.ID, Local: "<" + route.Ours + ">;tag=" + m.ID, Remote: "<" + route.Theirs + ">", Target: route.Theirs, Hop: route.Hop}
		if response := a.page(d, credentials, m); response != nil {
			m.answered(response)
		}
	}) {
		m.Done("too many messages are waiting")
	}
}

func (a *Agent) page(d *dialog, credentials Credentials, m Outgoing) *sip.Response {
	var met challenges
	for usual, triedTCP := d.Hop, false; ; {
		request := d.next(a.endpoint, sip.MESSAGE)
		m.fill(request)
		met.answer(request, credentials)
		if d.Hop.Transport == wire.UDP && !triedTCP && len(request.String()) > maxDatagram {
			d.Hop.Transport, triedTCP = wire.TCP, true
			d.LocalSeq--
			continue
		}
		switch response := a.await(request, d.Hop); {
		case response == nil:
			return nil
		case d.Hop != usual && response.Via() == nil: // the peer takes no TCP
			d.Hop = usual
			d.LocalSeq--
		case !met.meet(response, credentials):
			return response
		}
	}
}

// await gives a request's final response, or nil if the agent closes first.
func (a *Agent) await(request *sip.Request, hop wire.Hop) *sip.Response {
	final := make(chan *sip.Response, 1)
	a.endpoint.Send(request, hop, func(response *sip.Response) {
		if !response.IsProvisional() && len(final) == 0 {
			final <- response
		}
	})
	select {
	case response := <-final:
		select {
		case <-a.closing: // which ended the transaction
			return nil
		default:
			return response
		}
	case <-a.closing:
		return nil
	}
}
