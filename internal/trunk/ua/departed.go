package ua

// Departed ends a restored leg that still rings, on word that its caller hung up at another server.
// A caller who has shown any sign of life here, such as the trunk's second try, rings on.
func (l *Leg) Departed(ended func(bool)) {
	l.Do(func() {
		gone := l.state == early && !l.key.outgoing && l.recovery.doubted && l.audio.LastHeard().IsZero()
		if gone {
			l.hangUp(hungUp)
		}
		ended(gone)
	})
}
