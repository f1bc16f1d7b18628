package ali

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

const (
	maxQueued = 1000
	// recordWait does not count time in which a link is busy with other records.
	recordWait  = 10 * time.Second
	longestWait = 2 * time.Minute
	// Few repeats are let ahead of the next new call, since a slow link takes seconds over each.
	repeatsAtOnce = 2
	repeatTurn    = time.Second
)

const (
	faultLinksDown   = "The ALI database cannot be reached: every link is down."
	faultBusy        = "The ALI database has too many requests waiting."
	faultNoAck       = "The ALI database did not take the request."
	faultNoRecord    = "The ALI database took the request but sent no record."
	faultDamaged     = "The record was damaged on its way here."
	faultOtherNumber = "The ALI database sent a record for another number."
	faultOtherCaller = "The ALI database sent a record with another caller's callback number."
	faultBadNumber   = "The ALI database cannot be asked for this number: it does not have ten digits."
	faultNoNumber    = "The caller's number did not arrive, so this record is not the caller's address."
	faultNotFound    = "The ALI database has no record for this number."
)

// protocol is the state of one database's links and requests. It has no
// goroutine and no clock: its owner sets the time, reports one event and then
// calls sendNext.
type protocol struct {
	Options
	now           time.Time
	links         []*link
	open          []*query // not yet answered, oldest first
	bid           *bid     // the one request that awaits an ACK
	slots         slots
	callbacks     callbacks
	asked         int
	lastBroadcast broadcast
}

// query is a request on its way to an answer.
type query struct {
	Request
	serial int
	digits string // the number as the host wants it
	pos    int    // -1 until first sent
	stage  stage
	asked  time.Time
	due    time.Time // for the record
	ended  time.Time

	askedAgain bool
	fault      string // what to say if no good record comes
	doubted    string // a record that needs a second copy to be believed
	status     calls.ALIStatus
	superseded bool // a later request of the same call has its record
	sameForAll bool // the answer would be right for any call from this number
}

type stage int

const (
	queued stage = iota
	bidding
	waiting
	answered
)

// bid is one request's turn on the links: a first attempt and perhaps a second.
type bid struct {
	query   *query
	message string
	retried bool
}

func newProtocol(o Options, now time.Time) *protocol {
	p := &protocol{Options: o, now: now}
	for i := range o.Links {
		p.links = append(p.links, &link{name: linkName(o.FirstLink + i)})
	}
	return p
}

func failure(fault string) calls.ALI { return calls.ALI{Status: calls.ALIFailed, Fault: fault} }

// setTime stops the clock for whatever is queued behind a record in mid-flow.
func (p *protocol) setTime(now time.Time) {
	elapsed, busy := now.Sub(p.now), false
	p.now = now
	for _, l := range p.links {
		if l.framer.open {
			busy = true
			for i := range l.owed {
				l.owed[i].due = l.owed[i].due.Add(elapsed)
			}
		}
	}
	if busy {
		for _, q := range p.open {
			q.due = q.due.Add(elapsed)
		}
	}
}

func (p *protocol) ask(r Request) {
	digits, fault := p.hostDigits(r.ANI.Key())
	twin := slices.IndexFunc(p.open, func(q *query) bool { return q.stage == queued && q.Call == r.Call && q.ANI == r.ANI })
	switch {
	case fault != "":
	case p.allDown():
		fault = faultLinksDown
		for _, l := range p.links {
			p.beatIfQuiet(l, ackWait)
		}
	case twin >= 0:
		p.open[twin].Automatic = p.open[twin].Automatic && r.Automatic
		return
	case len(p.open) >= maxQueued:
		fault = faultBusy
	}
	if fault != "" {
		p.Answered(r.Call, failure(fault))
		return
	}
	p.asked++
	p.open = append(p.open, &query{Request: r, serial: p.asked, digits: digits, pos: -1, asked: p.now, fault: faultNoRecord})
}

func (p *protocol) hostDigits(number string) (digits, fault string) {
	if len(number) != 10 || !allDigits(number) {
		return "", faultBadNumber
	}
	if p.Digits != 8 {
		return number, ""
	}
	area, local := number[:3], number[3:]
	for npd := range 4 {
		if p.NPD[npd] == area || takesAnyAreaCode(number) {
			return fmt.Sprint(npd, local), ""
		}
	}
	return "", fmt.Sprintf("The ALI database cannot be asked for area code %s: it has no NPD here.", area)
}

func (p *protocol) allDown() bool {
	return !slices.ContainsFunc(p.links, func(l *link) bool { return l.state != linkDown })
}

// sendNext starts the next bid, if the links are free for one.
func (p *protocol) sendNext() {
	if p.bid != nil || !slices.ContainsFunc(p.links, (*link).usable) {
		return
	}
	q := p.nextQueued(func(q *query) bool { return !q.Repeat })
	if q == nil && p.repeatsUnderWay() < repeatsAtOnce {
		q = p.nextQueued(func(q *query) bool { return !q.Automatic })
	}
	if q == nil && p.idle() {
		q = p.nextQueued(func(*query) bool { return true })
	}
	if q == nil {
		return
	}
	trunk := max(q.Trunk, 0) % automaticTrunks
	if q.Repeat || q.askedAgain {
		trunk = repeatTrunk
	}
	q.stage = bidding
	p.bid = &bid{query: q, message: requestMessage(q.digits, q.pos, cmp.Or(q.Code, trunk))}
	p.sendBid()
}

// idle reports that no record is arriving, or about to. A new call then waits behind one automatic rebid at most.
func (p *protocol) idle() bool {
	return p.repeatsUnderWay() == 0 &&
		!slices.ContainsFunc(p.links, func(l *link) bool { return l.framer.open }) &&
		!slices.ContainsFunc(p.open, func(q *query) bool { return !q.Repeat && q.stage == waiting })
}

func (p *protocol) nextQueued(wanted func(*query) bool) *query {
	for _, q := range p.open {
		if q.stage == queued && wanted(q) && (q.pos >= 0 || p.slots.assign(q, p.now)) {
			return q
		}
	}
	return nil
}

func (p *protocol) repeatsUnderWay() (n int) {
	for _, q := range p.open {
		if q.Repeat && q.stage == waiting && q.due.Sub(p.now) > recordWait-repeatTurn {
			n++
		}
	}
	return n
}

func (p *protocol) sendBid() {
	for _, l := range p.links {
		if l.usable() {
			p.transmit(l, p.bid.message, p.bid, p.bid.retried)
		}
	}
}

func (p *protocol) bidTaken() {
	q := p.bid.query
	q.stage, q.due, p.bid = waiting, p.now.Add(recordWait), nil
}

// reviewBid retries, and then fails, a bid that no link can still acknowledge.
func (p *protocol) reviewBid() {
	if p.bid == nil {
		return
	}
	for _, l := range p.links {
		if slices.ContainsFunc(l.owed, func(o owedAck) bool { return o.bid == p.bid }) {
			return
		}
	}
	if p.bid.retried || !slices.ContainsFunc(p.links, (*link).usable) {
		p.answer(p.bid.query, failure(faultNoAck))
		return
	}
	p.bid.retried = true
	p.sendBid()
}

// linkWentDown asks again for records that the link may have been about to carry.
func (p *protocol) linkWentDown() {
	for _, q := range slices.Clone(p.open) {
		if p.allDown() {
			p.answer(q, failure(faultLinksDown))
		} else if q.stage == waiting {
			p.askAgain(q)
		}
	}
}

// askAgain gives a request one more turn, in the slot that it already holds.
func (p *protocol) askAgain(q *query) {
	if q.askedAgain || q.stage == answered {
		return
	}
	if q.stage == bidding {
		p.bid = nil
	}
	q.stage, q.askedAgain = queued, true
}

func (p *protocol) tick() {
	for _, l := range p.links {
		p.tickLink(l)
	}
	for _, q := range slices.Clone(p.open) {
		overdue := p.now.Sub(q.asked) > longestWait
		switch {
		case q.stage == waiting && (overdue || p.now.After(q.due)):
			p.answer(q, failure(q.fault))
		case q.stage == queued && overdue:
			p.answer(q, failure(faultBusy))
		}
	}
}

func (p *protocol) answer(q *query, record calls.ALI) {
	p.end(q)
	q.status = record.Status
	if record.Status == calls.ALIFound {
		p.supersede(q)
	}
	p.Answered(q.Call, record)
}

func (p *protocol) end(q *query) {
	if q.stage == bidding {
		p.bid = nil
	}
	q.stage, q.ended = answered, p.now
	p.open = slices.DeleteFunc(p.open, func(other *query) bool { return other == q })
}

// supersede keeps a call's older requests from replacing a newer fix, or from failing after it.
func (p *protocol) supersede(newer *query) {
	for _, q := range slices.Concat(p.open, p.slots.remembered()) {
		if q.Call == newer.Call && q.serial < newer.serial {
			q.superseded = true
			if q.stage != answered {
				p.end(q)
			}
		}
	}
}
