package media

import (
	"sync"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// backgroundLag is how many ticks the background mixer may fall behind before waiting calls lose a frame.
const backgroundLag = 10

// backgroundMixer follows the audio clock at ordinary priority with all that no conversation should wait for:
// listening at the taps, and the sound of the waiting calls.
type backgroundMixer struct {
	patch        patchPanel
	attendedTaps map[string][]*Tap
	frame        audio.Frame
}

// follow does one tick's work.
func (m *backgroundMixer) follow(changes map[string]*bridge) {
	for name, b := range changes {
		m.set(name, b)
	}
	for _, taps := range m.attendedTaps {
		m.listen(taps)
	}
	m.patch.tick++
	for _, b := range m.patch.order {
		b.lease.mu.Lock()
		if !b.lease.ended {
			m.patch.serve(b)
			m.listen(b.taps)
		}
		b.lease.mu.Unlock()
	}
}

func (m *backgroundMixer) set(name string, b *bridge) {
	delete(m.attendedTaps, name)
	if b.lease != nil {
		m.patch.set(name, b)
		return
	}
	m.patch.remove(name)
	if len(b.taps) > 0 {
		m.attendedTaps[name] = b.taps
	}
}

func (m *backgroundMixer) listen(taps []*Tap) {
	for _, tap := range taps {
		tap.drive(&m.frame)
	}
}

// lease is the background mixer's right to a call's sources and sinks, which are not made for two goroutines at once.
type lease struct {
	mu    sync.Mutex
	ended bool
}

// end fails, rather than wait, while the background mixer is at that very call.
func (l *lease) end() bool {
	if !l.mu.TryLock() {
		return false
	}
	defer l.mu.Unlock()
	l.ended = true
	return true
}
