package site

import (
	"maps"
	"net/http"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// ReadingKind is a way of reading a call, and how long one audit entry stands for the same person's further requests.
type ReadingKind struct {
	words string
	span  time.Duration
}

// The ways of reading a call.
var (
	Listening = ReadingKind{"Listened to the recording", time.Minute} // a player asks for many parts
	Viewing   = ReadingKind{"Opened a picture or file that the caller sent", time.Minute}
	Opening   = ReadingKind{"Opened the call's record", time.Hour}
	Printing  = ReadingKind{"Opened the call's record to print", time.Hour}
)

type reading struct {
	by   calls.Actor
	call calls.CallID
	kind ReadingKind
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

// AuditReading puts a reading in the audit trail, unless it has been lately.
func (s *Site) AuditReading(r *http.Request, call *calls.Call, kind ReadingKind) {
	if s.readings.isNew(reading{ActorOf(r), call.ID, kind}, time.Now()) {
		s.Board.AuditCall(ActorOf(r), call.ID, kind.words)
	}
}
