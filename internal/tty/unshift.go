package tty

import (
	"math"
	"strings"
	"unicode"
	"unicode/utf8"
)

// After a figure and a space, some senders stay in figures and some fall back to letters, and neither need say which.
// What they send from there to the next shift is a stretch. It is shown in figures, as the standard has it,
// until it is plainly words; then it is backspaced over and typed again.

const (
	// plainly is the logarithm of the odds at which a stretch is taken for words: about 650 to 1.
	plainly = 6.5
	// maxRetyped bounds how much is ever backspaced over.
	maxRetyped = 60
)

// typed is text, and for each of its characters the code that it came as: the letter that has
// that code, in lower case if the sender left its shift unsaid.
type typed struct{ text, codes string }

func (t *typed) add(more typed) { t.text, t.codes = t.text+more.text, t.codes+more.codes }

type stretch struct {
	open    bool
	words   bool    // it is shown in letters
	codes   []byte  // those that can still be retyped
	settled float64 // the odds from those that cannot
}

func (s *stretch) odds() float64 { return s.settled + oddsOfWords(s.codes) }

// freeze leaves what has been shown as it is, since a backspace does not reach past a line break or a loss.
func (s *stretch) freeze() { s.settled, s.codes = s.odds(), nil }

func (s *stretch) show(code byte) typed {
	shift := figures
	if s.words {
		shift = letters
	}
	return typed{string(shift[code]), strings.ToLower(string(letters[code]))}
}

// readAs retypes the stretch, if it has been shown in the other shift.
func (s *stretch) readAs(words bool) (out typed) {
	if words == s.words {
		return out
	}
	s.words = words
	erase := strings.Repeat("\b", len(s.codes))
	out = typed{erase, erase}
	for _, code := range s.codes {
		out.add(s.show(code))
	}
	return out
}

// extend takes a code of the stretch that is no shift and no line break.
func (d *decoder) extend(code byte) (out typed) {
	s := &d.stretch
	if letters[code] == '\b' {
		s.codes = s.codes[:max(0, len(s.codes)-1)]
		return s.show(code)
	}
	if len(s.codes) >= maxRetyped {
		s.freeze()
	}
	if !s.words && d.habit >= 0 && s.settled+oddsOfWords(append(s.codes, code)) >= plainly {
		out, d.habit = s.readAs(true), 1
	}
	s.codes = append(s.codes, code)
	out.add(s.show(code))
	return out
}

// endStretch learns from the shift that ends a stretch, which shows the shift that the sender thought itself in.
func (d *decoder) endStretch(shift byte) (out typed) {
	const needlessFigures = 5
	switch s := &d.stretch; {
	case !s.open || d.last != codeSpace:
	case shift == codeLetters && s.odds() < plainly:
		if s.odds() < -1 {
			out = s.readAs(false)
		}
		d.habit = max(d.habit-1, -1)
	case shift == codeFigures && !d.paused && d.habit >= 0 && s.odds()+needlessFigures >= plainly: // 418 E 5TH
		out, d.habit = s.readAs(true), 1
	}
	d.stretch = stretch{}
	return out
}

// letterShares are how often each letter comes in English, in thousandths, from A to Z.
var letterShares = [26]float64{82, 15, 28, 43, 127, 22, 20, 61, 70, 2, 8, 40, 24, 67, 75, 19, 2, 60, 63, 91, 28, 10, 24, 2, 20, 1}

// commonWords are short words that follow a number on a 9-1-1 call.
var commonWords = strings.Fields("GA SK SKSK HD PLS ST RD DR LN CT AVE APT ROUTE RTE HWY BLVD OAK ELM MAIN AND MEN KIDS")

// oddsOfWords is the logarithm of how much likelier codes are as English than as numbers.
func oddsOfWords(codes []byte) (odds float64) {
	word := ""
	for index := 0; index <= len(codes); index++ {
		if index == len(codes) || codes[index] == codeSpace {
			odds, word = odds+bonusOf(word), ""
			continue
		}
		letter := letters[codes[index]]
		share := letterShares[letter-'A']
		if strings.HasSuffix(word, string([]byte{letter, letter})) {
			share = 0.5
		}
		odds, word = odds+math.Log(share/figureShare(word, codes[index])), word+string(letter)
	}
	return odds
}

func bonusOf(word string) float64 {
	for _, common := range commonWords {
		if word == common {
			return 4
		}
	}
	if word == "E" || word == "W" {
		return 1.5
	}
	return 0
}

// figureShare is how often a code comes among figures, in thousandths, after the codes that a word of letters stands for.
func figureShare(before string, code byte) float64 {
	figure, previous := figures[code], byte(' ')
	if before != "" {
		previous = figures[strings.IndexByte(letters, before[len(before)-1])]
	}
	switch among := func(list string) bool { return strings.IndexByte(list, figure) >= 0 }; {
	case unicode.IsDigit(rune(figure)):
		return 80
	case letters[code] == 'S': // no key of a TTY sends it
		return 0.5
	case figure == previous:
		return 300
	case previous == ' ' && among("($-?!"), unicode.IsDigit(rune(previous)) && among("/):"), previous == ':' && among("-()"), previous == '?' && among("!"):
		return 15
	case unicode.IsDigit(rune(previous)) && among("-.,"):
		return 35
	case previous == ' ' && among("+.:/=\""), unicode.IsDigit(rune(previous)), previous == ')' && among("-.,"), previous == '!' && among("?"):
		return 5
	}
	return 2
}

// OtherReadings gives what else a line of Baudot may say, the likeliest first: with the other habit of
// shifting after a space, if that differs, and then with every character in the other shift.
// codes are those that Listener.Coded gave for it. With none, a hyphen is read as A.
func OtherReadings(text, codes string) []string {
	if utf8.RuneCountInString(text) != len(codes) {
		return []string{OtherShift(text)}
	}
	var unsaid, all []rune
	for index, char := range []rune(text) {
		other, _ := utf8.DecodeRuneInString(OtherShift(string(char)))
		if char == '-' && unicode.ToUpper(rune(codes[index])) == 'S' {
			other = 'S'
		}
		if all = append(all, other); unicode.IsLower(rune(codes[index])) {
			char = other
		}
		unsaid = append(unsaid, char)
	}
	if reading := string(unsaid); reading != text && reading != string(all) {
		return []string{reading, string(all)}
	}
	return []string{string(all)}
}
