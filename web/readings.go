package web

import (
	"maps"
	"net/http"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// A way of reading a call, and how long one audit entry stands for the same person's further requests.
type readingKind struct {
	words string
	span  time.Duration
}

var (
	listening = readingKind{"Listened to the recording", time.Minute} // a player asks for many parts
	opening   = readingKind{"Opened the call's record", time.Hour}
	printing  = readingKind{"Opened the call's record to print", time.Hour}
)

type reading struct {
	by   calls.Actor
	call calls.CallID
	kind readingKind
}

// readings are those audited lately, so that a reload or a seek adds nothing to the trail.
type readings struct {
	mu        sync.Mutex
	auditedAt map[reading]time.Time
}

// isNew reports whether a reading needs an entry, and counts it as made.
func (r *readings) isNew(this reading, now time.Time) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	maps.DeleteFunc(r.auditedAt, func(earlier reading, at time.Time) bool { return now.Sub(at) >= earlier.kind.span })
	if _, audited := r.auditedAt[this]; audited {
		return false
	}
	if r.auditedAt == nil {
		r.auditedAt = map[reading]time.Time{}
	}
	r.auditedAt[this] = now
	return true
}

func (s *server) auditReading(r *http.Request, call *calls.Call, kind readingKind) {
	if s.readings.isNew(reading{actorOf(r), call.ID, kind}, time.Now()) {
		s.AuditCall(actorOf(r), call.ID, kind.words)
	}
}
