package calls

import "strings"

// HungUp reports whether the other server saw the caller end the call.
func (s Stray) HungUp() bool { return !s.Call.Live() && strings.HasSuffix(s.Call.EndReason, "hung up") }

// Amends gives a truer record of a call that both sides of a split carried and the cluster has ended, or nil.
func (s Stray) Amends(known *Call) *Call {
	switch {
	case known.Live(), s.Call.AnsweredAt.IsZero():
		return nil
	case known.AnsweredAt.IsZero(): // the callback stays open, since the caller may have been cut off
		amended := *known
		amended.AnsweredAt, amended.Handlers = s.Call.AnsweredAt, s.Call.Handlers
		return &amended
	case !s.Call.Live() && !s.Call.wasLost() && s.Call.Since.Before(known.AnsweredAt) && strings.HasSuffix(known.EndReason, "connection lost"):
		return s.Call // the answer here found nobody, since the call was over by then
	}
	return nil
}
