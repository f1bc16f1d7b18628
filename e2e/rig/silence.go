package rig

import (
	"fmt"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// Silence measures the gaps in a tone, as a party hears it.
type Silence struct {
	hertz float64

	mu      sync.Mutex
	heardAt time.Time
	longest time.Duration
}

// ListenFor waits until a party hears a tone, and from then on measures its gaps.
func (p *Party) ListenFor(hertz float64) *Silence {
	p.site.t.Helper()
	s := &Silence{hertz: hertz}
	p.site.mixer.SetBridge(fmt.Sprint(p.bridge, " hearing ", hertz), []media.Route{{To: s, From: []media.Feed{{Source: p.Audio()}}}})
	s.Longest(p.site.t)
	return s
}

// WriteFrame notes whether the tone is there.
func (s *Silence) WriteFrame(frame *audio.Frame) {
	if audio.ToneLevel(frame[:], s.hertz) > heardDBm0 {
		s.mu.Lock()
		defer s.mu.Unlock()
		if !s.heardAt.IsZero() {
			s.longest = max(s.longest, time.Since(s.heardAt))
		}
		s.heardAt = time.Now()
	}
}

// Longest waits until the tone has been heard a second from now, and gives the longest gap since it was last asked.
func (s *Silence) Longest(t T) (gap time.Duration) {
	t.Helper()
	after := time.Now().Add(time.Second)
	testkit.Eventually(t, fmt.Sprint("the tone of ", s.hertz, " Hz"), func() bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		if !s.heardAt.After(after) {
			return false
		}
		gap, s.longest = s.longest, 0
		return true
	})
	return gap
}
