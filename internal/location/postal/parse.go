// Package postal is the one reading of a street address, for the map, advisories, earlier calls and history.
// Its spellings are those of USPS Publication 28.
package postal

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// MaxText is how many bytes of a text are read as an address.
const MaxText = 1000

// Address is a text taken apart. Each part is in capitals and spelled as it was typed, but for the state.
type Address struct {
	Number string // "418", "22A", "22 1/2"; empty for a crossing, a landmark or a road
	Street string // with its directions and type
	Unit   string // "APT 3", "BLDG 2 FL 4", and any name or remark that stood beside the address
	Town   string
	State  string // two letters
	ZIP    string
}

var (
	// The second form is Wisconsin's grid, as in N6W23001.
	houseNumber = regexp.MustCompile(`^(\d+(-\d+)?(-?[A-Z])?|[NSEW]\d+([NSEW]\d+)?|\d+[NSEW]\d+)$`)
	fraction    = regexp.MustCompile(`^\d/\d$`)
	zipCode     = regexp.MustCompile(`^\d{5}(-?\d{4})?$`)
	remark      = regexp.MustCompile(`\(([^()]*)\)`)
	gluedUnit   = regexp.MustCompile(`\b(APT|STE|UNIT|LOT|RM|BLDG)(\d)`)
	gluedHalf   = regexp.MustCompile(`(\d)-(\d/\d)`)
	wordHyphen  = regexp.MustCompile(`(\pL\pL|^|\s)-|-(\pL\pL|\s|$)`)
	postBox     = regexp.MustCompile(`^(P ?O|POST OFFICE) BOX\b|^BOX \d|^(RR|HC|RURAL ROUTE) \d+ BOX\b`)
	signsApart  = strings.NewReplacer("#", " # ", "&", " & ", "@", " & ")

	// townOpeners begin towns that end in a state's name, such as Port Washington.
	townOpeners = setOf("PRT FT MT NEW LK N S E W")
	// urbanTypes never have a road's number after them, so one that follows is a unit's.
	urbanTypes = setOf("ST AVE BLVD CT PL TER CIR")
)

// Parse reads an address as people type it, with or without commas. It drops no word but the country.
func Parse(text string) (a Address) {
	text = Fold(text[:min(len(text), MaxText)])
	var remarks []string
	for _, found := range remark.FindAllStringSubmatch(text, -1) {
		remarks = append(remarks, Words(found[1])...)
	}
	parts := a.cutZIP(split(remark.ReplaceAllString(text, " ")))
	if parts = a.cutNumber(parts); len(parts) > 0 {
		street, after := a.cutUnits(parts[0])
		if end := streetEnd(street); end < len(street) && len(parts) == 2 && State(strings.Join(parts[1], " ")) != "" { // Oak St Millbrook, Vermont
			parts[1] = []string{State(strings.Join(parts[1], " "))}
		}
		a.readPlace(append([][]string{after}, parts[1:]...))
		a.readStreet(street)
	}
	a.addUnit(remarks...)
	return a
}

// ParseIn is Parse for an address whose town is given apart, perhaps with its state and ZIP code.
// That town counts in place of any in the text.
func ParseIn(text, town string) Address {
	var place Address
	place.readPlace(place.cutZIP(split(Fold(town[:min(len(town), MaxText)]))))
	a := Parse(text)
	if place.Town != "" {
		a.Street, a.Town = withoutTown(a.Street+" "+a.Town, place.Town, a.Street), place.Town
	}
	a.State, a.ZIP = cmp.Or(place.State, a.State), cmp.Or(place.ZIP, a.ZIP)
	a.addUnit(strings.Fields(place.Unit)...)
	return a
}

// Of reads an address that came in fields, as from ALI. No part of its street is taken for a town.
func Of(address, town string) Address {
	const placeholder = ", X"
	a := Parse(address[:min(len(address), MaxText-len(placeholder))] + placeholder)
	a.Town = strings.Join(Words(town), " ")
	return a
}

// withoutTown takes a known town off the end of a text, or else gives otherwise.
func withoutTown(text, town, otherwise string) string {
	words := strings.Fields(text)
	if cut := len(words) - len(Words(town)); cut > 0 && Abbreviated(strings.Join(words[cut:], " ")) == Abbreviated(town) &&
		(cut > 1 || Direction(words[0]) == "") {
		return strings.Join(words[:cut], " ")
	}
	return otherwise
}

// split gives the words between commas. A hyphen stays within a number, and # and & are words.
func split(folded string) (parts [][]string) {
	folded = gluedHalf.ReplaceAllString(gluedUnit.ReplaceAllString(folded, "$1 $2"), "$1 $2")
	folded = signsApart.Replace(wordHyphen.ReplaceAllString(folded, "$1 $2"))
	for part := range strings.FieldsFuncSeq(folded, func(r rune) bool { return r == ',' || r == ';' || r == '\n' }) {
		words := strings.FieldsFunc(part, func(r rune) bool {
			return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("#&/-", r)
		})
		if words = slices.DeleteFunc(words, func(word string) bool { return strings.Trim(word, "-") == "" }); len(words) > 0 {
			parts = append(parts, words)
		}
	}
	return parts
}

// cutZIP takes the country and the ZIP code off the end.
func (a *Address) cutZIP(parts [][]string) [][]string {
	for len(parts) > 0 {
		last := len(parts) - 1
		words := parts[last]
		end := len(words) - 1
		switch whole := strings.Join(words, " "); {
		case last > 0 && slices.Contains([]string{"US", "U S", "U S A", "UNITED STATES", "UNITED STATES OF AMERICA"}, whole):
			words = nil
		case words[end] == "USA" && last+end > 0:
			words = words[:end]
		case a.ZIP == "" && zipCode.MatchString(words[end]) && (end == 0 || !wantsNumber(words[:end])):
			a.ZIP, words = words[end], words[:end]
		default:
			return parts
		}
		if parts[last] = words; len(words) == 0 {
			parts = parts[:last]
		}
	}
	return parts
}

// wantsNumber reports that words end in one that a number must follow, such as APT or COUNTY ROAD.
func wantsNumber(words []string) bool {
	last := words[len(words)-1]
	if last == "#" || last != "FL" && numberedUnits.short[last] != "" {
		return true
	}
	if len(words) > 1 && roadSystems[Short(words[len(words)-2])+" "+Short(last)] != "" {
		return true
	}
	return roadSystems[Short(last)] != ""
}

// cutNumber finds the house number. What stands before it is a unit or the name of the place.
func (a *Address) cutNumber(parts [][]string) [][]string {
	for index, words := range parts {
		before := 0
		for length := unitLength(words, true); length > 0; length = unitLength(words[before:], true) {
			before += length
		}
		rest := slices.Clone(words[before:])
		if len(rest) == 1 && index+1 < len(parts) && index == 0 && isDigits(rest[0]) { // 418, Oak Street
			return a.cutNumber(append([][]string{slices.Concat(words, parts[1])}, parts[2:]...))
		}
		if len(rest) < 2 || !houseNumber.MatchString(rest[0]) {
			continue
		}
		a.addUnit(slices.Concat(slices.Concat(parts[:index]...), words[:before])...)
		a.Number, rest = rest[0], rest[1:]
		// 22 A Mill St has a letter in its number, and 22 A St has not.
		lettered := isOneLetter(rest[0]) && Direction(rest[0]) == "" && rest[0] != "O" && isDigits(a.Number) && len(rest) > 1 &&
			!commonTypes[StreetType(rest[1])] && !wantsNumber(rest[:1]) && !isOneLetter(rest[1]) ||
			len(rest) > 3 && isOneLetter(rest[0]) && Direction(rest[0]) == "" && Direction(rest[1]) != "" && rest[0] != "U"
		if len(rest) > 1 && fraction.MatchString(rest[0]) || lettered {
			a.Number, rest = a.Number+" "+rest[0], rest[1:]
		}
		return append([][]string{rest}, parts[index+1:]...)
	}
	return parts
}

// isUnitID reports a word that may tell one unit from another, such as 12 or B.
func isUnitID(word string) bool {
	return hasDigit(word) || word != "" && len(word) <= 2 && word != "#" && word != "&" && !commonTypes[StreetType(word)]
}

// endsInLetter reports words such as "3 B", whose letter belongs to the unit and begins no town.
func endsInLetter(words []string) bool {
	return len(words) > 1 && isDigits(words[0]) && isOneLetter(words[1]) && (Direction(words[1]) == "" || len(words) == 2)
}

// unitLength is how many of the first words name a unit, or zero. Unless sure, a word such as Upper may begin a name.
func unitLength(words []string, sure bool) int {
	at := func(index int) string { return append(words[min(index, len(words)):len(words):len(words)], "")[0] }
	length := 0
	switch numbered := numberedUnits.short[at(0)] != "" || at(0) == "NO" && hasDigit(at(1)); {
	case numbered && (at(1) == "#" || at(1) == "NO") && isUnitID(at(2)):
		length = 3
	case (numbered || at(0) == "#") && isUnitID(at(1)):
		length = 2
	case ordinal(at(0)) != "" && numberedUnits.short[at(1)] == "FL":
		return 2
	case plainUnits.short[at(0)] != "" && sure &&
		(len(words) == 1 || at(0) == "REAR" || plainUnits.short[at(0)] == "BSMT" || unitLength(words[1:], true) > 0):
		return 1
	case numbered && sure && len(words) == 1 && at(0) != "FL", numbered && plainUnits.short[at(1)] != "":
		return min(2, len(words))
	default:
		return 0
	}
	if endsInLetter(words[length-1:]) {
		length++
	}
	return length
}

func (a *Address) addUnit(words ...string) {
	a.Unit = strings.TrimSpace(a.Unit + " " + strings.ReplaceAll(strings.Join(words, " "), "# ", "#"))
}

// typeAt is the place of the word that is most likely a street's type, or -1.
func typeAt(words []string) int {
	found := -1
	for index, word := range words {
		switch short := StreetType(word); {
		case !commonTypes[short]:
		case index == 0 && short != "RTE" && short != "HWY" && short != "AVE":
		case index == 1 && Direction(words[0]) != "" && slices.ContainsFunc(words[2:], func(word string) bool { return StreetType(word) != "" }): // N Court House Sq
		case found >= 0 && short == "ST" && index < len(words)-1 && Direction(words[index+1]) == "": // St Albans
		case found >= 0 && found < index-1 && index == len(words)-1 && states[word] != "": // Hartford CT
		default:
			found = index
		}
	}
	return found
}

// cutUnits ends the street at its first unit, and gives the words after the units.
func (a *Address) cutUnits(words []string) (street, after []string) {
	kind := typeAt(words)
	for index := max(1, kind+1); index < len(words); index++ {
		if unitLength(words[index:], kind >= 0) > 0 && (index > 1 || Direction(words[0]) == "") && (words[index] != "#" || !wantsNumber(words[:index])) {
			return words[:index], words[index:]
		}
	}
	return words, nil
}

// readPlace reads what follows the street: units, the town and the state.
func (a *Address) readPlace(parts [][]string) {
	var named [][]string
	for _, words := range parts {
		for length := unitLength(words, true); length > 0; length = unitLength(words, true) {
			a.addUnit(words[:length]...)
			words = words[length:]
		}
		if len(words) == 1 && (hasDigit(words[0]) && len(words[0]) < 5) {
			a.addUnit(words...)
		} else if len(words) > 0 {
			named = append(named, words)
		}
	}
	if last := len(named) - 1; last >= 0 {
		if named[last] = a.cutState(named[last], last > 0); len(named[last]) == 0 {
			named = named[:last]
		}
	}
	town := len(named) - 1
	if town > 0 && Short(named[town][len(named[town])-1]) == "CO" {
		town--
	}
	for index, words := range named {
		if index == town {
			a.Town = strings.Join(words, " ")
		} else {
			a.addUnit(words...)
		}
	}
}

// cutState takes a state off the end of some words. A name such as Washington is a town, unless one came before.
func (a *Address) cutState(words []string, afterTown bool) []string {
	for cut := max(0, len(words)-3); cut < len(words) && a.State == ""; cut++ {
		name := strings.Join(words[cut:], " ")
		if len(name) == 3 && name[1] == ' ' { // N. H.
			name = name[:1] + name[2:]
		}
		if state := states[name]; state != "" && (state == name || cut == 0 && afterTown || cut > 0 && !townOpeners[Short(words[cut-1])]) {
			a.State = state
			return words[:cut]
		}
	}
	return words
}

// readStreet takes the street's words, and any town and state that follow them with no comma.
func (a *Address) readStreet(words []string) {
	words = slices.DeleteFunc(words, func(word string) bool { return word == "#" && len(words) > 1 })
	end := streetEnd(words)
	if a.Town == "" && end == len(words) && end > 1 && typeAt(words) < 0 && Short(words[end-1]) == words[end-1] && InFull(words[end-1]) == "" && len(words[end-1]) == 2 {
		words = a.cutState(words, false)
		end = len(words)
	}
	if end < len(words) && urbanTypes[StreetType(words[end-1])] && (hasDigit(words[end]) || isOneLetter(words[end]) && end == len(words)-1) &&
		ordinal(words[end]) == "" && (a.Town == "" || end == len(words)-1) {
		a.Unit = strings.TrimSpace("#" + words[end] + " " + a.Unit)
		words = slices.Delete(words, end, end+1)
	}
	if a.Town == "" {
		a.readPlace([][]string{words[end:]})
		words = words[:end]
	}
	a.Street = strings.Join(words, " ")
}

// streetEnd is how many words belong to the street: up to its type, its number if it has one, and its direction.
func streetEnd(words []string) int {
	end := typeAt(words) + 1
	for index := end + 1; end == 0 && index < len(words); index++ { // US 2, VT 12
		if before := words[index-1]; hasDigit(words[index][:1]) && (roadSystems[before] != "" || states[before] == before) {
			end = index
		}
	}
	if end == 0 || slices.Contains(words[end:], "&") || slices.Contains(words[end:], "AND") {
		return len(words)
	}
	if end < len(words) && (hasDigit(words[end]) || isOneLetter(words[end])) && (end == 1 || Direction(words[0]) != "" && end == 2 || !urbanTypes[StreetType(words[end-1])]) {
		end++
	} else if end == 1 {
		return len(words) // Avenue of the Pines
	}
	for end < len(words) && slices.Contains([]string{"EXT", "BYP", "SPUR"}, StreetType(words[end])) {
		end++
	}
	// A direction in full that begins other words is the town's: North Bennington.
	for count := 0; count < 2 && end < len(words) && Direction(words[end]) != "" && (len(words[end]) <= 2 || end == len(words)-1); count++ {
		end++
	}
	return end
}

// IsPostBox reports an address that only mail goes to.
func (a Address) IsPostBox() bool {
	return postBox.MatchString(strings.TrimSpace(a.Street + " " + a.Unit))
}

// Line is the house number and the street.
func (a Address) Line() string { return strings.TrimSpace(a.Number + " " + a.Street) }

// neighbors gives two house numbers if they could be on one side of one block.
func neighbors(low, high string) (first, last int, found bool) {
	const widest = 20
	first, _ = strconv.Atoi(low)
	last, _ = strconv.Atoi(high)
	return first, last, first > 0 && last > first && last-first <= widest && (last-first)%2 == 0
}

// Houses is the address itself and then, for a number such as 418-422, each house in that range.
func (a Address) Houses() []Address {
	houses := []Address{a}
	low, high, _ := strings.Cut(a.Number, "-")
	first, last, isRange := neighbors(low, high)
	for number := first; isRange && number <= last; number += 2 {
		a.Number = strconv.Itoa(number)
		houses = append(houses, a)
	}
	return houses
}

// NamesSeveral reports a text such as "418 & 420 Oak St" or "418 Oak St, 9 Mill St".
func (a Address) NamesSeveral() bool {
	first, rest, _ := strings.Cut(a.Street, " ")
	before, _, joined := strings.Cut(a.Street, "&")
	_, _, twoNumbers := neighbors(a.Number, first)
	return a.Number != "" && (twoNumbers && strings.Contains(rest, " ") || slices.Contains([]string{"&", "AND", "OR", "TO", "THRU", "THROUGH"}, first) ||
		hasDigit(a.Town) || joined && typeAt(strings.Fields(before)) >= 0)
}
