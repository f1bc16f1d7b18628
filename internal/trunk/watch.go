package trunk

import (
	"context"
	"log/slog"
	"time"

	"github.com/answerpoint/answerpoint/internal/trunk/ua"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
)

// missesAllowed keeps one lost round from raising an alarm.
const missesAllowed = 1

// watch pings a group's gateway and keeps its registration. Calls from a gateway
// that is out of service are taken all the same.
func (s *Server) watch(ctx context.Context, group Group) {
	uri, _ := wire.ParseURI(group.Gateway) // Listen has checked it
	w := watcher{group: group, provider: s.agent.Provider(uri, group.credentials()), wait: s.options.timers.pingWait}
	inService, misses := true, 0
	for {
		if misses++; w.healthy(ctx) {
			misses = 0
		}
		if ctx.Err() == nil && inService != (misses <= missesAllowed) {
			inService = !inService
			s.options.Handler.PeerChanged(group.Name, inService)
		}
		pause := s.options.timers.ping
		if untilRenewal := time.Until(w.renewAt); untilRenewal > 0 {
			pause = min(pause, untilRenewal)
		}
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
	}
}

type watcher struct {
	group    Group
	provider *ua.Provider
	wait     time.Duration
	renewAt  time.Time
	refused  bool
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
