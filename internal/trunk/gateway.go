package trunk

import (
	"context"
	"log/slog"
	"reflect"
	"slices"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/parts/clock"
	"github.com/answerpoint/answerpoint/internal/trunk/ua"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
)

// missesAllowed keeps one lost round from raising an alarm.
const missesAllowed = 1

// watchGroups watches the gateways of these groups alone. One whose settings are as before is not disturbed.
func (s *Server) watchGroups(groups []Group) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for name, w := range s.watchers {
		if !slices.ContainsFunc(groups, func(g Group) bool { return reflect.DeepEqual(g, w.group) }) {
			delete(s.watchers, name)
			if w.stop(); w.outOfService {
				s.options.Handler.PeerChanged(name, true)
			}
		}
	}
	for _, group := range groups {
		if group.Gateway != "" && s.watchers[group.Name] == nil {
			s.watchers[group.Name] = s.startWatching(group)
		}
	}
}

func (s *Server) startWatching(group Group) *watcher {
	uri, _ := wire.ParseURI(group.Gateway) // it has been checked
	w := &watcher{group: group, provider: s.agent.Provider(uri, group.credentials()), wait: s.options.timers.pingWait}
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { s.watch(ctx, w) })
	w.stop = func() {
		cancel()
		running.Wait()
	}
	return w
}

func (s *Server) stopWatching() {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, w := range s.watchers {
		w.stop()
	}
}

// watch pings a group's gateway and keeps its registration. Calls from a gateway
// that is out of service are taken all the same.
func (s *Server) watch(ctx context.Context, w *watcher) {
	for misses := 0; ; {
		if misses++; w.healthy(ctx) {
			misses = 0
		}
		if ctx.Err() == nil && w.outOfService != (misses > missesAllowed) {
			w.outOfService = !w.outOfService
			s.options.Handler.PeerChanged(w.group.Name, !w.outOfService)
		}
		pause := s.options.timers.ping
		if untilRenewal := time.Until(w.renewAt); untilRenewal > 0 {
			pause = min(pause, untilRenewal)
		}
		if !clock.Sleep(ctx, pause) {
			return
		}
	}
}

type watcher struct {
	group        Group
	provider     *ua.Provider
	wait         time.Duration
	renewAt      time.Time
	refused      bool
	outOfService bool
	stop         func()
}

func (w *watcher) healthy(ctx context.Context) bool {
	ctx, cancel := context.WithTimeout(ctx, w.wait)
	defer cancel()
	if !w.group.Register || time.Now().Before(w.renewAt) {
		alive := w.provider.Alive(ctx)
		if !alive {
			w.renewAt = time.Time{} // it may come back having forgotten us
		}
		return alive
	}
	granted, err := w.provider.Register(ctx)
	if err != nil && !w.refused {
		slog.Warn("not registered", "group", w.group.Name, "error", err)
	}
	w.renewAt, w.refused = time.Now().Add(granted/2), err != nil
	return err == nil
}
