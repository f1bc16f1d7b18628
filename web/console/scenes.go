package console

import (
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/web/console/views"
	"github.com/answerpoint/answerpoint/web/site"
)

// Each change goes to the consoles at once, until they come faster than anyone could read for longer than sceneBurst.
const (
	scenePeriod = 60 * time.Millisecond
	sceneBurst  = time.Second
	// A scene that gathers many entries counts as longer, up to stormPeriod, so that a surge leaves the machines time for keys.
	entryPeriod = 10 * time.Millisecond
	stormPeriod = 250 * time.Millisecond
)

// scenes gives every console the same scene, so that they share its rendering.
type scenes struct {
	mu     sync.Mutex
	latest *scene
	pace   pacer

	unhurried   *views.Renderings
	unhurriedAt time.Time
}

type scene struct {
	*views.Scene
	floor                *calls.Floor
	stale, settingsStale <-chan struct{}
	madeAt               time.Time
	restUntil            time.Time // when the next may be made
}

// current is the newest scene. An urgent one is of this very moment, whatever the pace.
func (s *scenes) current(board *switchboard.Switchboard, sources *views.Sources, urgent bool) *scene {
	s.mu.Lock()
	defer s.mu.Unlock()
	now, snapshot, settingsStale := time.Now(), board.Snapshot(), sources.Settings.Stale()
	if last := s.latest; last != nil {
		fresh := last.stale == snapshot.Stale && last.settingsStale == settingsStale && now.Sub(last.madeAt) < site.BeatPeriod
		if fresh || !urgent && now.Before(last.restUntil) {
			return last
		}
	}
	if now.Sub(s.unhurriedAt) >= site.BeatPeriod {
		s.unhurried, s.unhurriedAt = &views.Renderings{}, now
	}
	s.latest = &scene{views.NewScene(sources, snapshot.Floor, s.unhurried), snapshot.Floor, snapshot.Stale, settingsStale, now, s.pace.spend(now, snapshot.Last.Seq)}
	return s.latest
}

// pacer allows one scene in each scenePeriod, and saves up to sceneBurst of those that are not used.
type pacer struct {
	restUntil time.Time
	counted   int64 // the last entry
}

// spend counts a scene, and says when the next may be made. One made early, being urgent, puts no other off.
func (p *pacer) spend(now time.Time, lastEntry int64) time.Time {
	if earliest := now.Add(-sceneBurst); p.restUntil.Before(earliest) {
		p.restUntil = earliest
	}
	if !now.Before(p.restUntil) {
		gathered := time.Duration(min(lastEntry-p.counted, int64(stormPeriod/entryPeriod)))
		p.restUntil, p.counted = p.restUntil.Add(max(scenePeriod, gathered*entryPeriod)), lastEntry
	}
	return p.restUntil
}
