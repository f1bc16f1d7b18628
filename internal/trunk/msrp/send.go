package msrp

import (
	"crypto/rand"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	// chunkSize is the most that may be sent without a way to interrupt it.
	chunkSize = 2048
	// window is how many chunks of one message may await their responses.
	window = 16
	// maxSent is how many messages may await a response. Once answered, as many are recalled for a late report.
	maxSent = 64
)

// outgoing is a message of ours.
type outgoing struct {
	Message
	done    func(fault string)
	since   time.Time
	pending bool
	written int             // bytes, on the present connection
	awaited map[string]bool // transactions
}

func (m *outgoing) settle(fault string) {
	m.pending = false
	m.done(fault)
}

// Send queues a message, even while there is no connection. done gets "" once the peer has all of it, or else why not,
// in a call taker's words. A late response or report may lead to a second call. done must not block or use the Endpoint.
func (s *Session) Send(message Message, done func(fault string)) {
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	if old := slices.IndexFunc(s.sent, func(m *outgoing) bool { return !m.pending }); old >= 0 && len(s.sent) >= maxSent {
		s.sent = slices.Delete(s.sent, old, old+1)
	}
	switch {
	case s.closed:
		done("the session has ended")
	case len(s.sent) >= maxSent:
		done(fmt.Sprintf("%d messages are waiting already", maxSent))
	default:
		m := &outgoing{Message: message, done: done, since: time.Now(), pending: true}
		if s.sent = append(s.sent, m); s.conn != nil && s.peer.Path != "" {
			s.transmit(m)
		}
	}
}

// Notify sends a short message that is worth nothing later, if there is a connection, and asks for no response.
func (s *Session) Notify(contentType string, body []byte) {
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	if s.conn != nil && s.peer.Path != "" {
		f := s.request("SEND", header{"Message-ID", rand.Text()}, header{"Byte-Range", fmt.Sprintf("1-%d/%[1]d", len(body))},
			header{"Failure-Report", "no"}, header{"Content-Type", contentType})
		f.body = body
		s.conn.write(f)
	}
}

// Sending reports whether any message awaits its outcome.
func (s *Session) Sending() bool {
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	return slices.ContainsFunc(s.sent, func(m *outgoing) bool { return m.pending })
}

func (s *Session) responded(f *frame) {
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	s.failures = 0
	index := slices.IndexFunc(s.sent, func(m *outgoing) bool { return m.awaited[f.id] })
	if index < 0 || s.closed {
		return
	}
	m := s.sent[index]
	delete(m.awaited, f.id)
	switch {
	case f.status != StatusOK:
		clear(m.awaited)
		m.settle(faultFor(f.status))
	case m.written == len(m.Body) && len(m.awaited) == 0:
		m.settle("")
	case m.pending && s.conn != nil:
		m.since = time.Now()
		s.writeChunks(m)
	}
}

// reported hears of a failure beyond the next hop, which has answered 200 by then.
func (s *Session) reported(f *frame) {
	fields := append(strings.Fields(f.get("Status")), "", "")
	status, err := strconv.Atoi(fields[1])
	s.endpoint.mu.Lock()
	defer s.endpoint.mu.Unlock()
	for _, m := range s.sent {
		if m.ID == f.get("Message-ID") && err == nil && status != StatusOK && !s.closed {
			clear(m.awaited)
			m.settle(faultFor(status))
		}
	}
}

func faultFor(status int) string {
	switch status {
	case StatusTimeout:
		return "the network could not deliver it"
	case StatusStop:
		return "the network would not take so much"
	case StatusNoSession:
		return "the network no longer has this conversation"
	}
	return fmt.Sprintf("the network refused it (%d)", status)
}

// The methods below are for one who holds the Endpoint's lock.

// request has an id too random for any body to hold its end line.
func (s *Session) request(method string, headers ...header) *frame {
	return &frame{id: rand.Text()[:20], method: method, headers: append([]header{{"To-Path", s.peer.Path}, {"From-Path", s.uri}}, headers...), flag: last}
}

func (s *Session) emptySend() *frame {
	return s.request("SEND", header{"Message-ID", rand.Text()}, header{"Byte-Range", "1-0/0"})
}

func (s *Session) transmit(m *outgoing) {
	m.written, m.awaited = 0, map[string]bool{}
	s.writeChunks(m)
}

func (s *Session) writeChunks(m *outgoing) {
	for m.written < len(m.Body) && len(m.awaited) < window {
		end := min(m.written+chunkSize, len(m.Body))
		f := s.request("SEND", header{"Message-ID", m.ID}, header{"Byte-Range", fmt.Sprintf("%d-%d/%d", m.written+1, end, len(m.Body))},
			header{"Content-Type", m.ContentType})
		if f.body = m.Body[m.written:end]; end < len(m.Body) {
			f.flag = more
		}
		m.written, m.awaited[f.id] = end, true
		s.conn.write(f)
	}
}

func (s *Session) expireSending(now time.Time) {
	for _, m := range s.sent {
		switch {
		case !m.pending, now.Sub(m.since) < s.endpoint.config.Patience:
		case m.awaited == nil:
			m.settle("there was no connection")
		default:
			m.settle("the network did not confirm it")
		}
	}
}
