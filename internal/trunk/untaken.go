package trunk

import (
	"log/slog"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/trunk/ua"
	"golang.org/x/time/rate"
)

const (
	// untakenBurst calls that cannot be taken are reported at once, and then one a second.
	untakenBurst = 50
	// repeatsFor outlasts the 32 s for which a peer repeats an INVITE.
	repeatsFor = time.Minute
)

// repeatFilter keeps repeats and floods of broken INVITEs from filling the history.
type repeatFilter struct {
	mu      sync.Mutex
	seen    map[uint64]time.Time   // of those let through, which the limits keep few
	limits  map[bool]*rate.Limiter // by whether there is a number, so that noise does not crowd out callers
	dropped int
}

func newRepeatFilter() *repeatFilter {
	return &repeatFilter{
		seen:   map[uint64]time.Time{},
		limits: map[bool]*rate.Limiter{true: rate.NewLimiter(1, untakenBurst), false: rate.NewLimiter(1, untakenBurst)},
	}
}

func (s *repeatFilter) passes(attempt uint64, hasNumber bool, now time.Time) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	if at, seen := s.seen[attempt]; seen && now.Sub(at) < repeatsFor {
		return false
	}
	if !s.limits[hasNumber].AllowN(now, 1) {
		if s.dropped++; s.dropped&(s.dropped-1) == 0 { // at 1, 2, 4 and so on
			slog.Error("too many INVITEs cannot be taken for each to be recorded", "unrecorded", s.dropped)
		}
		return false
	}
	for earlier, at := range s.seen {
		if now.Sub(at) >= repeatsFor {
			delete(s.seen, earlier)
		}
	}
	s.seen[attempt] = now
	return true
}

// outline is what is known of a call that will not ring. It fails if a reload has just taken the peer away.
func (s *Server) outline(in ua.Invitation) (Offer, bool) {
	groups := s.groupsOf(in.Source)
	if len(groups) == 0 {
		return Offer{}, false
	}
	group := pickGroup(groups, in)
	offer := Offer{Group: group.Name, ANI: calls.FailedANI()}
	if group.Kind != kindInband {
		offer.ANI = s.identify(group, in).ANI
	}
	return offer, true
}

func (s *Server) turnedAway(in ua.Invitation) {
	if offer, known := s.outline(in); known && s.options.TurnedAway != nil {
		s.options.TurnedAway(offer)
	}
}

func (s *Server) untaken(in ua.Invitation, attempt uint64, why string) {
	offer, known := s.outline(in)
	if !known || !s.repeatFilter.passes(attempt, offer.ANI.Status == calls.ANIOK, time.Now()) {
		return
	}
	slog.Error("an INVITE could not be taken", "group", offer.Group, "peer", in.Source, "why", why)
	if s.options.Untaken != nil {
		s.options.Untaken(offer, why)
	}
}
