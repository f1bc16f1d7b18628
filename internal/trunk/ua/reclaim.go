package ua

// seqLeap passes the CSeq numbers that another server may have used in the same dialog.
const seqLeap = 32 * seqReserve

// Reclaim tells an answered leg's far end once more where we are, in case another server has since told it otherwise.
func (l *Leg) Reclaim() {
	l.Do(func() {
		if l.state != talking {
			return
		}
		l.dialog.LocalSeq += seqLeap
		l.session.Version++
		l.recovery.moved, l.recovery.probes = true, 0
		l.probe()
	})
}
