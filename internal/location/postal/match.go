package postal

import (
	"slices"
	"strings"
)

// SiteKey is the same for two spellings of one building in one town, whatever the unit. It is "" if there is no street.
func (a Address) SiteKey() string {
	if a.Street == "" {
		return ""
	}
	street := Abbreviated(a.Street)
	if ways := crossing(a); ways != nil {
		street = strings.Join(ways, " & ")
	}
	return NumberKey(a.Number) + "|" + street + "|" + TownKey(a.Town)
}

// Block is a key that any two addresses that MayBe one another share, for an index.
func (a Address) Block() string {
	digits := strings.TrimLeft(NumberKey(a.Number), "NSEW")
	return digits[:len(digits)-len(strings.TrimLeft(digits, "0123456789"))]
}

// MayBe reports whether a warning about one address is due at the other. A town, state or street
// type that either lacks counts for nothing, and so does the unit. What both have must agree.
func (a Address) MayBe(b Address) bool {
	if a.Street == "" || b.Street == "" || a.State != "" && b.State != "" && a.State != b.State {
		return false
	}
	return slices.ContainsFunc(a.readings(b), func(a Address) bool {
		return slices.ContainsFunc(b.readings(a), func(b Address) bool {
			return NumberKey(a.Number) == NumberKey(b.Number) && sameTown(a.Town, b.Town) && sameStreet(a, b)
		})
	})
}

// readings are the ways to take an address whose parts ran together, given another to go by.
func (a Address) readings(other Address) []Address {
	all := []Address{a}
	if street := withoutTown(a.Street+" "+a.Town, other.Town, ""); other.Town != "" && street != "" && street != a.Street {
		all = append(all, Address{Number: a.Number, Street: street, Town: other.Town})
	}
	if last := strings.LastIndexByte(a.Town, ' '); StreetType(a.Town[last+1:]) != "" { // Oak Lane Crossing
		all = append(all, Address{Number: a.Number, Street: a.Street + " " + a.Town})
	}
	if other.State != "" && State(a.Town) == other.State { // Oak St, Vermont
		all = append(all, Address{Number: a.Number, Street: a.Street})
	}
	for _, b := range all {
		// 418N Oak St may be on N Oak St, and 22A is a part of 22.
		number := NumberKey(b.Number)
		if digits := b.Block(); len(number) == len(digits)+1 && strings.HasPrefix(number, digits) {
			if letter := number[len(digits):]; Direction(letter) != "" {
				all = append(all, Address{Number: digits, Street: letter + " " + b.Street, Town: b.Town})
			} else if NumberKey(other.Number) == digits && strings.HasSuffix(" "+strings.Join(Words(other.Unit), " "), " "+letter) {
				all = append(all, Address{Number: digits, Street: b.Street, Town: b.Town})
			}
		}
	}
	return all
}

func sameTown(a, b string) bool {
	nameA, kindA := townParts(a)
	nameB, kindB := townParts(b)
	return nameA == "" || nameB == "" || nameA == nameB && (kindA == kindB || kindA == "" || kindB == "")
}

var crossingSigns = strings.NewReplacer(" AND ", "&", " AT ", "&", "/", "&")

// crossing gives the streets of "Mill St and Main St" in one order, or nil.
func crossing(a Address) (ways []string) {
	text := crossingSigns.Replace(a.Street)
	if a.Number != "" || !strings.Contains(text, "&") {
		return nil
	}
	for way := range strings.SplitSeq(text, "&") {
		ways = append(ways, Abbreviated(way))
	}
	slices.Sort(ways)
	return ways
}

// IsCrossing reports two streets with no house number.
func (a Address) IsCrossing() bool { return crossing(a) != nil }

func sameStreet(a, b Address) bool {
	if waysA, waysB := crossing(a), crossing(b); waysA != nil || waysB != nil {
		return slices.EqualFunc(waysA, waysB, sameWay)
	}
	return sameWay(a.Street, b.Street)
}

// way is a street's abbreviated words, with its directions set apart, since they are written before and after.
type way struct {
	name       []string
	directions string
	system     string // of a numbered road
}

func wayOf(street string) (w way) {
	w.name = shorten(Words(street), false)
	if last := len(w.name) - 1; last > 0 && Direction(w.name[last]) != "" && (last > 1 || StreetType(w.name[0]) == "") {
		w.name, w.directions = w.name[:last], w.name[last]
	}
	if len(w.name) > 1 && Direction(w.name[0]) != "" && (len(w.name) > 2 || !commonTypes[w.name[1]]) {
		w.name, w.directions = w.name[1:], strings.TrimSpace(w.name[0]+" "+w.directions)
	}
	if len(w.name) > 2 && states[w.name[0]] != "" && roadSystems[w.name[1]] != "" && hasDigit(w.name[2]) { // VT RTE 12
		w.name = slices.Delete(w.name, 1, 2)
	}
	if len(w.name) > 1 && hasDigit(w.name[1]) {
		if w.system = roadSystems[w.name[0]]; states[w.name[0]] != "" || w.system == "SH" {
			w.system = "SR"
		}
		if w.system != "" {
			w.name = w.name[1:]
		}
	}
	return w
}

func sameWay(streetA, streetB string) bool {
	a, b := wayOf(streetA), wayOf(streetB)
	if len(a.name) > len(b.name) {
		a, b = b, a
	}
	unstated := func(system string) bool { return system == "RTE" || system == "HWY" }
	last := len(a.name) - 1
	switch {
	case last < 0, a.directions != b.directions, !slices.Equal(a.name, b.name[:last+1]):
		return false
	case a.system != b.system && (a.system == "" || b.system == "" || !unstated(a.system) && !unstated(b.system)):
		return false
	}
	// Oak may be Oak Street, and Oak Hill may be Oak Hill Road, but Oak Street is not Oak Street Extension.
	return len(a.name) == len(b.name) || len(b.name) == last+2 && StreetType(b.name[last+1]) != "" &&
		(last == 0 || !commonTypes[a.name[last]] && (StreetType(a.name[last]) == "" || commonTypes[b.name[last+1]]))
}

// LacksType reports a street that ends in no type, and so may be taken for one with any.
func (a Address) LacksType() bool {
	w := wayOf(a.Street)
	return w.system == "" && !a.IsCrossing() && !slices.ContainsFunc(w.name[min(1, len(w.name)):], func(word string) bool { return StreetType(word) != "" })
}
