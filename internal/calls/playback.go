package calls

import "slices"

// MayPlay reports whether someone may play a call's recording: a supervisor, whoever spoke on it, or whoever sits where they did.
func (a Actor) MayPlay(call *Call) bool {
	return a.Role == Supervisor ||
		slices.ContainsFunc(call.Handlers, func(h Handler) bool { return h.User == a.User || h.Position == a.Position })
}
