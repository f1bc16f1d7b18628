package media

import (
	"sync"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// backstageLag is how many ticks the backstage may fall behind before waiting calls lose a frame.
const backstageLag = 10

// backstage follows the audio clock at ordinary priority with all that no conversation should wait for:
// listening at the taps, and the sound of the waiting calls.
type backstage struct {
	patch        patchPanel
	attendedTaps map[string][]*Tap
	frame        audio.Frame
}

// follow does one tick's work.
func (s *backstage) follow(changes map[string]*bridge) {
	for name, b := range changes {
		s.set(name, b)
	}
	for _, taps := range s.attendedTaps {
		s.listen(taps)
	}
	s.patch.tick++
	for _, b := range s.patch.order {
		b.lease.mu.Lock()
		if !b.lease.ended {
			s.patch.serve(b)
			s.listen(b.taps)
		}
		b.lease.mu.Unlock()
	}
}

func (s *backstage) set(name string, b *bridge) {
	delete(s.attendedTaps, name)
	if b.lease != nil {
		s.patch.set(name, b)
		return
	}
	s.patch.remove(name)
	if len(b.taps) > 0 {
		s.attendedTaps[name] = b.taps
	}
}

func (s *backstage) listen(taps []*Tap) {
	for _, tap := range taps {
		tap.drive(&s.frame)
	}
}

// lease is the backstage's right to a call's sources and sinks, which are not made for two goroutines at once.
type lease struct {
	mu    sync.Mutex
	ended bool
}

// end fails, rather than wait, while the backstage is at that very call.
func (l *lease) end() bool {
	if !l.mu.TryLock() {
		return false
	}
	defer l.mu.Unlock()
	l.ended = true
	return true
}
