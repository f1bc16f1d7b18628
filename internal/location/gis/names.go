package gis

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/answerpoint/answerpoint/internal/location/postal"
)

// A word is one word of a name or of a search, in capitals with no accents.
type word struct {
	text  string
	short string // the same for ROAD and RD, and for 5TH and FIFTH
	long  string // spelled out, so that "ROA" finds RD
}

func wordsOf(text string) []word {
	var list []word
	for _, text := range postal.Words(text) {
		list = append(list, word{text, postal.Short(text), cmp.Or(postal.InFull(text), text)})
	}
	return list
}

func (w word) isNumber() bool { return w.text[0] >= '0' && w.text[0] <= '9' }

// What it costs that a typed word is not quite a name's. A search lists the cheapest first.
const (
	costOfUntyped = 1 // a word of the name that was not typed
	costOfPartial = 3
	costOfTown    = 6 // a word that is in the town's name and not the street's
	costOfSlip    = 12
	noMatch       = 1 << 20
)

func (w word) cost(typed word) int {
	switch {
	case w.short == typed.short:
		return 0
	case strings.HasPrefix(w.text, typed.text), strings.HasPrefix(w.long, typed.text):
		return costOfPartial
	case len(typed.text) >= 4 && !typed.isNumber() && oneSlipApart(w.text, typed.text):
		return costOfSlip
	}
	return noMatch
}

// oneSlipApart reports a letter added, missed or mistaken, or two letters swapped.
func oneSlipApart(a, b string) bool {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(a)-len(b) > 1 {
		return false
	}
	for b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) != len(b) {
		return a[1:] == b
	}
	return len(a) < 2 || a[1:] == b[1:] || a[0] == b[1] && a[1] == b[0] && a[2:] == b[2:]
}

// A name is a street in one town, a road or a landmark, with the features that bear it.
type name struct {
	words    []word
	town     []word
	address  []word // a landmark's
	features []int32
}

// cost is what it takes to read typed words as this name, in any order, or noMatch.
func (n *name) cost(typed []word) int {
	var used uint64
	total, named := costOfUntyped*len(n.words), false
	for _, t := range typed {
		best, at := noMatch, -1
		for index, w := range n.words[:min(len(n.words), 64)] {
			if cost := w.cost(t); cost < best && used&(1<<index) == 0 {
				best, at = cost, index
			}
		}
		for _, beside := range [][]word{n.town, n.address} {
			for _, w := range beside {
				if cost := w.cost(t) + costOfTown; cost < best {
					best, at = cost, -1
				}
			}
		}
		if best >= noMatch {
			return noMatch
		}
		if total += best; at >= 0 {
			used, named, total = used|1<<at, true, total-costOfUntyped
		}
	}
	if !named && len(typed) > 0 {
		return noMatch
	}
	return total
}

// spelledBy reports that typed words are the whole name, then at most its address and its town.
func (n *name) spelledBy(typed []word) bool {
	rest, found := cutWords(typed, n.words)
	if !found {
		return false
	}
	for index, w := range n.words {
		// In a name of two words a direction is the name itself: East Street is not E Street.
		if len(n.words) <= 2 && postal.Direction(w.text) != "" && typed[index].text != w.text {
			return false
		}
	}
	rest, _ = cutWords(rest, n.address)
	rest, _ = cutWords(rest, n.town)
	return len(rest) == 0
}

func cutWords(list, prefix []word) (rest []word, found bool) {
	if len(list) < len(prefix) || !slices.EqualFunc(list[:len(prefix)], prefix, func(a, b word) bool { return a.short == b.short }) {
		return list, false
	}
	return list[len(prefix):], true
}

// names groups a layer's features by what they are called, so that a search reads each street once and not each house.
type names struct {
	list []name
	at   map[[3]string]int // only while the layer is being made
}

func (n *names) add(text, address, town string, feature int32) {
	key := [3]string{text, address, town}
	index, known := n.at[key]
	if !known {
		spelled := wordsOf(text)
		if len(spelled) == 0 {
			return
		}
		if n.at == nil {
			n.at = map[[3]string]int{}
		}
		index, n.list = len(n.list), append(n.list, name{words: spelled, address: wordsOf(address), town: wordsOf(town)})
		n.at[key] = index
	}
	n.list[index].features = append(n.list[index].features, feature)
}

func (l *Layer) indexNames(kind Kind, feature *Feature, index int32) {
	if kind == Addresses || kind == Roads {
		l.streets.add(feature.Name, "", feature.Community, index)
		if feature.Alias != "" && feature.Alias != feature.Name {
			l.streets.add(feature.Alias, "", feature.Community, index)
		}
	}
	if feature.Landmark != "" {
		l.landmarks.add(feature.Landmark, spaced(feature.Number, feature.Name), feature.Community, index)
	}
	if feature.State != "" {
		l.states[strings.ToUpper(feature.State)] = true
	}
}

// softened gives a name that came all in capitals the case that people write it in.
func softened(text string) string {
	if text != strings.ToUpper(text) {
		return text
	}
	parts := strings.Fields(text)
	for index, part := range parts {
		if letters := []rune(part); !strings.ContainsFunc(part, func(r rune) bool { return !unicode.IsLetter(r) }) &&
			(len(letters) > 2 || postal.StreetType(part) != "") {
			parts[index] = string(letters[:1]) + strings.ToLower(string(letters[1:]))
		}
	}
	return strings.Join(parts, " ")
}

// brief shortens the type of a street, as in "Summit Ave".
func brief(street string) string {
	parts := strings.Fields(softened(street))
	if last := len(parts) - 1; last > 0 {
		parts[last] = cmp.Or(softened(postal.StreetType(strings.ToUpper(parts[last]))), parts[last])
	}
	return strings.Join(parts, " ")
}
