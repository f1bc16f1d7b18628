package postal

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var fractions = strings.NewReplacer("½", " 1/2", "¼", " 1/4", "¾", " 3/4")

// Fold puts text in capitals, with no accents, apostrophes, invisible marks or odd dashes.
func Fold(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\'', r == '`':
			return -1
		case r < unicode.MaxASCII:
		case unicode.In(r, unicode.Mn, unicode.Cf), r == '’', r == '‘':
			return -1
		case unicode.Is(unicode.Pd, r):
			return '-'
		case r == '⁄':
			return '/'
		}
		return unicode.ToUpper(r)
	}, norm.NFKD.String(fractions.Replace(text)))
}

// Words are the folded words of a text, with no punctuation but the stroke of a fraction.
func Words(text string) []string {
	return strings.FieldsFunc(Fold(text), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '/' })
}

func isDigits(word string) bool { return word != "" && strings.Trim(word, "0123456789") == "" }

func hasDigit(word string) bool { return strings.ContainsAny(word, "0123456789") }

func isOneLetter(word string) bool { return len(word) == 1 && word[0] >= 'A' && word[0] <= 'Z' }

// ordinal gives "5" for FIFTH and 5TH, and "" for any other word.
func ordinal(word string) string {
	if cut := len(word) - 2; cut > 0 && isDigits(word[:cut]) && slices.Contains([]string{"ST", "ND", "RD", "TH"}, word[cut:]) {
		return cmp.Or(strings.TrimLeft(word[:cut], "0"), "0")
	}
	return ordinals[word]
}

// Short is the same for the spellings of one word in capitals: ROAD and RD, NORTH and N, FIFTH and 5TH.
func Short(word string) string {
	if streetTypes.typeOnly[word] {
		return word
	}
	return cmp.Or(directions.short[word], streetTypes.short[word], nameWords.short[word], ordinal(word), word)
}

// NumberKey is the same for "022 a", "22-A" and "22A", and keeps 22 1/2 from 221/2 and 41-18 from 4118.
func NumberKey(number string) string {
	parts := Words(number)
	if len(parts) == 2 && !hasDigit(parts[1][:1]) || len(parts) == 2 && isOneLetter(parts[0]) {
		parts = []string{parts[0] + parts[1]}
	}
	return strings.TrimLeft(strings.Join(parts, " "), "0")
}

// StreetKey is the same for two spellings of one street, and is for placing: nothing is dropped or guessed at.
// A direction that is the name itself is not shortened, since East Street is not E Street.
func StreetKey(street string) string { return strings.Join(shorten(Words(street), true), " ") }

// Abbreviated is the same for "North Orchard Hill Road" and "N. ORCHARD HL RD".
// It also takes East Street for E Street, so it is for warning and not for placing.
func Abbreviated(text string) string { return strings.Join(shorten(Words(text), false), " ") }

// TownKey is the same for "Mount Fern" and "MT. FERN", and for "Town of Barre" and "BARRE TOWN".
func TownKey(town string) string {
	name, kind := townParts(town)
	return strings.TrimSpace(name + " " + kind)
}

var townKinds = setOf("CITY TOWN TWP VLG BORO")

func townParts(town string) (name, kind string) {
	words := shorten(Words(town), false)
	if last := len(words) - 1; last > 1 && townKinds[words[0]] && words[1] == "OF" {
		words, kind = words[2:], words[0]
	} else if last > 0 && townKinds[words[last]] {
		words, kind = words[:last], words[last]
	}
	return strings.Join(words, " "), kind
}

func shorten(words []string, strict bool) []string {
	words = joinWords(words)
	end := len(words) // of the name and its type, without the direction that follows them
	if end > 1 && Direction(words[end-1]) != "" && (end > 2 || StreetType(words[0]) == "") {
		end--
	}
	typed := end > 1 && StreetType(words[end-1]) != ""
	nameAt := -1 // a direction that is the name
	switch {
	case typed && !slices.ContainsFunc(words[:end-1], func(word string) bool { return Direction(word) == "" }):
		nameAt = end - 2
	case end == 2 && StreetType(words[0]) != "" && Direction(words[1]) != "": // Avenue N
		nameAt = 1
	}
	short := make([]string, len(words))
	for index, word := range words {
		switch {
		case index == nameAt && strict:
			short[index] = word
		case index == end-1 && typed:
			short[index] = StreetType(word)
		default:
			short[index] = Short(word)
		}
	}
	if from, to, system := numberedRoad(short); system != "" {
		short = slices.Replace(short, from, to, system)
	}
	return short
}

// joinWords makes one word of what is written both ways: Mc Adam, Twenty First, N. W.
func joinWords(words []string) (joined []string) {
	for index := 0; index < len(words); index++ {
		word, rest := words[index], words[index+1:]
		if len(rest) > 0 {
			both := Direction(word) + Direction(rest[0])
			// N E St is a street named E.
			isQuarter := len(both) == 2 && Direction(word) != both && Direction(rest[0]) != both && Direction(both) != "" &&
				(len(rest) == 1 && index > 0 || len(rest) > 1 && !commonTypes[StreetType(rest[1])])
			switch number := ordinals[word+" "+rest[0]]; {
			case isQuarter:
				word, index = both, index+1
			case number != "":
				word, index = number, index+1
			case word == "MC", word == "O" && len(rest[0]) > 2 && StreetType(rest[0]) == "" && Direction(rest[0]) == "":
				word, index = word+rest[0], index+1
			}
		}
		joined = append(joined, word)
	}
	return joined
}

// numberedRoad finds the words that name a road's system, as in "OLD CO RD 12", among abbreviated words.
func numberedRoad(short []string) (from, to int, system string) {
	const longest = 4
	for to = 1; to < len(short); to++ {
		if number := short[to]; !hasDigit(number[:1]) && (!isOneLetter(number) || Direction(number) != "" || to < len(short)-1) {
			continue
		}
		for from = max(0, to-longest); from < to; from++ {
			// In OAK ST RD 2, ST is no state.
			if system = roadSystems[strings.Join(short[from:to], " ")]; system != "" &&
				(short[from] != "ST" || from == 0 || Direction(short[from-1]) != "" || short[from-1] == "OLD") {
				return from, to, system
			}
		}
	}
	return 0, 0, ""
}
