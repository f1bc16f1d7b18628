package msrp

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"
)

const (
	maxNickname = 100
	maxRecalled = 32 // ids of messages that have been dealt with
	maxID       = 256

	noRoom     = "too many large messages are arriving at once"
	unfinished = "a message that never arrived whole"
)

var tooLarge = fmt.Sprintf("a message of over %d MiB", MaxMessage>>20)

// receiving is a session's side of what the peer sends.
type receiving struct {
	partials  map[string]*partial
	taken     []string // the latest messages that came whole
	stopped   []string // and those that were refused part of the way
	nickname  string
	heardFrom string // the path of the latest SEND
	// inherited holds until a message has come whole. An earlier process may have answered chunks that we lack.
	inherited bool
}

func recall(ids []string, id string) []string {
	return append(ids[max(0, len(ids)-maxRecalled+1):], id)
}

// receive reads the body of a SEND and answers it. The chunk that completes a message is answered only once Receive has it.
func (s *Session) receive(c *conn, r reader, f *frame) error {
	e, id := s.endpoint, cmp.Or(f.get("Message-ID"), f.id)
	claimed, refused := 0, false
	defer func() { e.budget.resize(claimed, 0) }()
	refuse := func(status int, why string) {
		refused = true
		c.respond(f, status, why)
		s.giveUp(id, why)
	}
	offset, total, ok := f.span()
	switch {
	case !ok, len(id) > maxID:
		id = id[:min(len(id), maxID)]
		refuse(StatusGarbled, "a message with a malformed Byte-Range or Message-ID")
	case max(offset, total) > MaxMessage:
		refuse(StatusStop, tooLarge)
	}
	err := r.rest(f, func(length int) bool {
		switch {
		case refused:
		case int(offset)+length > MaxMessage:
			refuse(StatusStop, tooLarge)
		case !e.budget.resize(claimed, length):
			refuse(StatusStop, noRoom)
		default:
			claimed = length
		}
		return !refused
	})
	if err != nil || refused {
		return err
	}
	message, why := s.assemble(id, int(offset), f)
	switch {
	case why != "":
		refuse(StatusStop, why)
	case message == nil:
		c.respond(f, StatusOK, "OK")
	default:
		s.deliver(c, f, *message)
	}
	return nil
}

// assemble adds a chunk to its message, and gives the message if that is now whole, or why it cannot be taken.
func (s *Session) assemble(id string, offset int, f *frame) (_ *Message, why string) {
	e := s.endpoint
	e.mu.Lock()
	defer e.mu.Unlock()
	s.heardFrom, s.failures = f.get("From-Path"), 0
	p := s.partials[id]
	switch {
	case s.closed:
		return nil, "the session has ended"
	case f.flag == abandoned:
		s.forget(id)
		return nil, ""
	case p != nil:
	case offset == 0 && len(f.body) == 0: // it only binds the connection, or keeps it open
		return nil, ""
	case offset > 0 && slices.Contains(s.taken, id):
		return nil, ""
	case offset > 0 && (s.inherited || slices.Contains(s.stopped, id)):
		return nil, unfinished
	case len(s.partials) >= maxPartial && (offset > 0 || f.flag != last):
		return nil, fmt.Sprintf("over %d unfinished messages at once", maxPartial)
	default:
		p = &partial{length: -1}
		s.partials[id] = p
	}
	before := p.held
	p.add(offset, f.body, f.flag == last)
	p.contentType, p.heardAt, p.reportTo = cmp.Or(p.contentType, f.get("Content-Type")), time.Now(), ""
	if f.get("Failure-Report") != "no" {
		p.reportTo = s.heardFrom
	}
	if body, whole := p.whole(); whole {
		p.held, s.inherited = before, false
		s.forget(id)
		return &Message{ID: id, ContentType: p.contentType, Body: body, Nickname: s.nickname}, ""
	}
	switch {
	case !e.budget.resize(before, p.held):
		p.held = before
		return nil, noRoom
	case p.held > MaxMessage:
		return nil, tooLarge
	case len(p.pieces) >= maxChunks:
		return nil, fmt.Sprintf("a message in over %d chunks", maxChunks)
	}
	return nil, ""
}

func (s *Session) deliver(c *conn, f *frame, message Message) {
	status, why := s.options.Receive(message)
	if status == 0 {
		return
	}
	c.respond(f, status, cmp.Or(why, "OK"))
	if status != StatusOK {
		return
	}
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	s.taken = recall(s.taken, message.ID)
	if f.get("Success-Report") == "yes" {
		c.write(s.report(f.get("From-Path"), message.ID, fmt.Sprintf("1-%d/%[1]d", len(message.Body)), "200 OK"))
	}
}

func (s *Session) report(to, id, span, status string) *frame {
	report := s.request("REPORT", header{"Message-ID", id}, header{"Byte-Range", span}, header{"Status", "000 " + status})
	report.headers[0].value = to
	return report
}

// giveUp drops a message, and tells the handler once.
func (s *Session) giveUp(id, why string) {
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	s.forget(id)
	if !s.closed && !slices.Contains(s.stopped, id) {
		s.stopped = recall(s.stopped, id)
		s.options.Refused(why)
	}
}

// forget and expireReceiving are for one who holds the Endpoint's lock.
func (s *Session) forget(id string) {
	if p := s.partials[id]; p != nil {
		s.endpoint.budget.resize(p.held, 0)
		delete(s.partials, id)
	}
}

func (s *Session) expireReceiving(now time.Time) {
	for id, p := range s.partials {
		if now.Sub(p.heardAt) < 4*s.endpoint.config.Patience {
			continue
		}
		if s.forget(id); slices.Contains(s.taken, id) { // it was part of a repeat
			continue
		}
		s.stopped = recall(s.stopped, id)
		s.options.Refused(unfinished)
		if s.conn != nil && p.reportTo != "" {
			s.conn.write(s.report(p.reportTo, id, "1-*/*", fmt.Sprint(StatusTimeout, " The rest of the message never came")))
		}
	}
}

// rename takes the name that the peer's messages are to be shown under (RFC 7701).
func (s *Session) rename(quoted string) (status int, why string) {
	name, opened := strings.CutPrefix(quoted, `"`)
	name, closed := strings.CutSuffix(name, `"`)
	if !opened || !closed || len(name) > maxNickname {
		return 424, fmt.Sprintf("A nickname is up to %d bytes, in quotes", maxNickname)
	}
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	s.nickname = strings.NewReplacer(`\"`, `"`, `\\`, `\`).Replace(name)
	return StatusOK, "OK"
}
