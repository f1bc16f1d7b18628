package postal

import (
	"slices"
	"strconv"
	"strings"
)

// maxSearchWords bounds how many words of a search are given their other spellings.
const maxSearchWords = 24

// Sought lists what a search for an address asks for. A text is found if it has one spelling of each item, and
// a spelling is one word or several. A full address asks for no state, ZIP code or word such as Apt, which records often lack.
func Sought(text string) (items [][]string) {
	words := Words(strings.ReplaceAll(text, "/", " "))
	numbered := false
	if a := Parse(text); a.Number != "" && len(text) <= MaxText {
		unit := Words(a.Unit)
		if slices.ContainsFunc(unit, func(word string) bool { return numberedUnits.short[word] == "" }) {
			unit = slices.DeleteFunc(unit, func(word string) bool { return numberedUnits.short[word] != "" || word == "NO" })
		}
		words, numbered = Words(strings.ReplaceAll(strings.Join([]string{a.Line(), strings.Join(unit, " "), a.Town}, " "), "/", " ")), true
	}
	for index := 0; index < len(words); {
		spellings, length := words[index:index+1], 1
		if index < maxSearchWords {
			spellings, length = spellingsAt(words, index, numbered)
		}
		items, index = append(items, slices.Compact(slices.Sorted(slices.Values(spellings)))), index+length
	}
	return items
}

// spellingsAt gives the spellings of the words that begin at an index, and how many words that is.
func spellingsAt(words []string, index int, numbered bool) (spellings []string, length int) {
	word, next := words[index], append(words[index+1:len(words):len(words)], "")[0]
	short := make([]string, len(words)-index)
	for at := range short {
		short[at] = Short(words[index+at])
	}
	if from, to, system := numberedRoad(short); system != "" && from == 0 {
		for phrase, its := range roadSystems {
			if its == system {
				spellings = append(spellings, phraseSpellings(strings.Fields(phrase))...)
			}
		}
		return spellings, to
	}
	if both := Direction(word) + Direction(next); index > 0 && index == len(words)-2 && len(both) == 2 && Direction(word) != both && Direction(next) != both && Direction(both) != "" {
		return wordSpellings(both), 2
	}
	if joined := joinWords(words[index:]); len(joined) > 0 && joined[0] != word {
		if isDigits(joined[0]) {
			return ordinalSpellings(joined[0], numbered), 2
		}
		return append(wordSpellings(joined[0]), word+" "+next), 2
	}
	letters := strings.TrimLeft(word, "0123456789")
	switch {
	case ordinal(word) != "":
		return append(ordinalSpellings(ordinal(word), numbered), word), 1
	case isDigits(word) && index > 0 && commonTypes[StreetType(next)]: // 418 5 St
		return append(ordinalSpellings(word, true), word), 1
	case isDigits(word) && isOneLetter(next) && Direction(next) == "":
		return []string{word + next, word + " " + next}, 2
	case isOneLetter(letters) && letters != word:
		return []string{word, strings.TrimSuffix(word, letters) + " " + letters}, 1
	}
	return wordSpellings(word), 1
}

func wordSpellings(word string) []string {
	spellings := []string{word}
	for _, t := range []table{directions, streetTypes, nameWords, numberedUnits, plainUnits} {
		for _, spelling := range t.spellings[t.short[word]] {
			if !t.typeOnly[spelling] && !t.typeOnly[word] {
				spellings = append(spellings, spelling)
			}
		}
	}
	if short := Direction(word); len(short) == 2 {
		spellings = append(spellings, short[:1]+" "+short[1:], InFull(short[:1])+" "+InFull(short[1:]))
	}
	if rest, found := strings.CutPrefix(word, "MC"); found && rest != "" {
		spellings = append(spellings, "MC "+rest)
	}
	return spellings
}

func phraseSpellings(words []string) []string {
	if len(words) == 1 {
		return wordSpellings(words[0])
	}
	var spellings []string
	for _, first := range wordSpellings(words[0]) {
		for _, rest := range phraseSpellings(words[1:]) {
			spellings = append(spellings, first+" "+rest)
		}
	}
	return spellings
}

// ordinalSpellings has the bare number only if asked, since a search for Fifth should not find every house numbered 5.
func ordinalSpellings(number string, bare bool) (spellings []string) {
	for _, ending := range []string{"ST", "ND", "RD", "TH"} {
		spellings = append(spellings, number+ending)
	}
	if n, err := strconv.Atoi(number); err == nil && n > 0 && n < 100 {
		spellings = append(spellings, ordinalInWords(n))
	}
	if bare {
		spellings = append(spellings, number)
	}
	return spellings
}
