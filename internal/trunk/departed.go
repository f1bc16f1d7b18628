package trunk

import "time"

// Departed takes word that a ringing leg's caller hung up at another server, and reports whether that ended the leg.
func (l *Leg) Departed() bool {
	ended := make(chan bool, 1)
	l.sip.Departed(func(gone bool) { ended <- gone })
	select {
	case gone := <-ended:
		return gone
	case <-time.After(time.Second): // it had ended already
		return false
	}
}
