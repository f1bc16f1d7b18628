package ua

import (
	"sync"

	"github.com/answerpoint/answerpoint/internal/trunk/wire"
)

const maxWaiting = 1024

// mailbox runs a leg's work one piece at a time, in order, so the leg needs no locks.
// It has a goroutine only while it has work, so late messages still find an ended leg.
type mailbox struct {
	agent *Agent
	after func() // follows each piece of work

	mu       sync.Mutex
	waiting  []func()
	draining bool
}

// offer queues work whose amount others decide, unless too much is waiting.
func (m *mailbox) offer(work func()) bool {
	m.mu.Lock()
	full := len(m.waiting) >= maxWaiting
	m.mu.Unlock()
	if !full {
		m.post(work)
	}
	return !full
}

// post queues work that must not be lost and that comes only a few times in a leg's life.
func (m *mailbox) post(work func()) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.waiting = append(m.waiting, work)
	if !m.draining {
		m.draining = true
		m.agent.spawn(m.drain)
	}
}

func (m *mailbox) drain() {
	for work := m.next(); work != nil; work = m.next() {
		func() {
			defer wire.Contain()
			work()
			m.after()
		}()
	}
}

func (m *mailbox) next() func() {
	m.agent.mu.Lock()
	closed := m.agent.closed
	m.agent.mu.Unlock()
	m.mu.Lock()
	defer m.mu.Unlock()
	if closed || len(m.waiting) == 0 {
		m.waiting, m.draining = nil, false
		return nil
	}
	work := m.waiting[0]
	m.waiting = m.waiting[1:]
	return work
}
