package mf

import "slices"

// longestSpill is more symbols than any spill has between KP and ST.
const longestSpill = 40

// mark is a symbol and when it sounded, in samples.
type mark struct {
	symbol     byte
	start, end int
}

func (m mark) length() int { return m.end - m.start }

// inRhythm checks a spill, from KP to ST, against its sender's own even pace. Lost or late
// packets can remove a digit, split one in two or join two alike, and leave every tone perfect.
func inRhythm(spill []mark) bool {
	var gaps, lengths []int
	for i, m := range spill[1:] {
		gaps = append(gaps, m.start-spill[i].end)
		lengths = append(lengths, m.length())
	}
	gap, length := median(gaps), median(lengths)
	for i, m := range spill[1:] {
		before := spill[i]
		swallowed := gaps[i] > gap+(gap+length)*3/4
		split := m.symbol == before.symbol && m.length()+before.length() < length*7/5
		joined := isDigit(m.symbol) && m.length() > length*3/2+gap/2
		if swallowed || split || joined {
			return false
		}
	}
	return true
}

func median(values []int) int {
	return slices.Sorted(slices.Values(values))[(len(values)-1)/2]
}
