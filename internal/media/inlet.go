package media

import (
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/udp"
)

// unreadSweeps is how many sweeps without a frame being read mean that no bridge reads a socket.
const unreadSweeps = 2

// tendSweeps is how many sweeps go by between a socket's chores: half a second.
const tendSweeps = 25

// inlet is the receiving side of a socket. Whoever wants its sound collects its packets first,
// and while nobody does, a sweeper stands in.
type inlet struct {
	conn  *udp.Socket
	limit int // packets at a time, so that a flood cannot hold up the audio clock
	take  func(udp.Packet)
	tend  func(now time.Time) // chores that are not for the audio clock; optional

	sweeps       int // the sweeper's alone, as is tendPanicked
	tendPanicked bool

	sweepsUnread atomic.Int32
	collecting   sync.Mutex
	panicked     bool
}

// collectForFrame is collect for the audio clock.
func (in *inlet) collectForFrame() {
	in.sweepsUnread.Store(0)
	in.collect()
}

// collect leaves the packets to whoever is at them already.
func (in *inlet) collect() {
	if in.collecting.TryLock() {
		defer in.collecting.Unlock()
		in.drain()
	}
}

func (in *inlet) drain() {
	defer survive(&in.panicked, in)
	in.conn.Collect(in.limit, in.take)
}

// sweep collects unless the audio clock does.
func (in *inlet) sweep() {
	if in.sweepsUnread.Load() < unreadSweeps {
		in.sweepsUnread.Add(1)
	} else {
		in.collect()
	}
	if in.sweeps++; in.sweeps%tendSweeps == 0 && in.tend != nil {
		defer survive(&in.tendPanicked, in)
		in.tend(time.Now())
	}
}

// sweeper sweeps a set of inlets once a frame, for as long as it has any. The zero value is ready.
type sweeper struct {
	mu     sync.Mutex
	inlets map[*inlet]bool // nil while it is not running
}

func (s *sweeper) add(in *inlet) {
	in.sweepsUnread.Store(unreadSweeps)
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.inlets == nil {
		s.inlets = map[*inlet]bool{}
		go s.run()
	}
	s.inlets[in] = true
}

func (s *sweeper) remove(in *inlet) {
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.inlets, in)
}

func (s *sweeper) run() {
	var inlets []*inlet
	for {
		time.Sleep(audio.FramePeriod)
		if inlets = s.list(inlets[:0]); len(inlets) == 0 {
			return
		}
		for _, in := range inlets {
			in.sweep()
		}
		clear(inlets)
	}
}

func (s *sweeper) list(into []*inlet) []*inlet {
	s.mu.Lock()
	defer s.mu.Unlock()
	if len(s.inlets) == 0 {
		s.inlets = nil
	}
	return slices.AppendSeq(into, maps.Keys(s.inlets))
}
