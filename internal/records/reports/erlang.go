package reports

import "math"

// erlangB is the share of calls that find every trunk busy, given the traffic in erlangs.
func erlangB(trunks int, traffic float64) float64 {
	blocked := 1.0
	for count := 1; count <= trunks; count++ {
		blocked = nextErlangB(blocked, count, traffic)
	}
	return blocked
}

// nextErlangB is Erlang B for count servers from that for one fewer. Unlike the closed form, it cannot overflow.
func nextErlangB(fewer float64, count int, traffic float64) float64 {
	return traffic * fewer / (float64(count) + traffic*fewer)
}

// trunksFor is the fewest trunks that block no more than the given share of calls.
func trunksFor(traffic, grade float64) (trunks int) {
	for blocked := 1.0; blocked > grade; {
		trunks++
		blocked = nextErlangB(blocked, trunks, traffic)
	}
	return trunks
}

// staffFor is the fewest call takers who, by Erlang C, answer the wanted share
// of calls within a wait, and the share that they would answer. Times are in seconds.
func staffFor(traffic, talk, wait, wanted float64) (staff int, share float64) {
	for blocked := 1.0; share < wanted; {
		staff++
		blocked = nextErlangB(blocked, staff, traffic)
		if spare := float64(staff) - traffic; spare > 0 {
			queued := float64(staff) * blocked / (spare + traffic*blocked)
			share = 1 - queued*math.Exp(-spare*wait/talk)
		}
	}
	return staff, share
}
