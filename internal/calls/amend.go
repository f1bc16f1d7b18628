package calls

// Amends gives the cluster's record of a call that ended unanswered there, with the answer that it
// had on the other server, or nil. The callback stays open, since the caller may have been cut off.
func (s Stray) Amends(known *Call) *Call {
	if known.Live() || !known.AnsweredAt.IsZero() || s.Call.AnsweredAt.IsZero() || s.Call.NoCallerAudio {
		return nil
	}
	amended := *known
	amended.AnsweredAt, amended.Handlers = s.Call.AnsweredAt, s.Call.Handlers
	return &amended
}
