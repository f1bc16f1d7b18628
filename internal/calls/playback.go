package calls

import (
	"slices"
	"time"
)

// reliefSpan is how long after a call whoever relieves its position may still play it.
const reliefSpan = time.Hour

// MayPlay reports whether someone may play a call's recording: a supervisor,
// whoever spoke on it or, while it is recent, whoever sits where they did.
func (a Actor) MayPlay(call *Call, now time.Time) bool {
	recent := call.Live() || now.Sub(call.Since) < reliefSpan
	return a.Role == Supervisor ||
		slices.ContainsFunc(call.Handlers, func(h Handler) bool { return h.User == a.User || recent && h.Position == a.Position })
}
