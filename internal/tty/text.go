package tty

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// The two shifts, indexed by code. Figures code 5 is the bell on a teleprinter and unused on a TTY.
const (
	letters = "\bE\nA SIU\rDRJNFCKTZLWHYPQOBG\x00MXV\x00"
	figures = "\b3\n- -87\r$4',!:(5\")2=6019?+\x00./;\x00"

	codeSpace   = 0x04
	codeReturn  = 0x08
	codeFigures = 0x1B
	codeLetters = 0x1F
)

// QueueMessage is sent to a TTY caller who is waiting for an answer.
const QueueMessage = "9-1-1 BUSY PLS HD"

// DefaultMessages returns NENA's eight pre-programmed messages.
func DefaultMessages() []string {
	return []string{
		"911 WHAT IS YOUR EMERGENCY Q GA ",
		"WHAT IS YOUR PHONE NUMBER Q GA ",
		"WHAT IS YOUR NAME Q GA ",
		"WHAT ADDRESS TO SEND HELP Q GA ",
		"STAY CALM HELP IS ON THE WAY....",
		"STAY NEXT TO YOUR TTY HD....",
		"CALL BEING TRANSFERRED (GIVE-TO)",
		"TO A MEDICAL PLACE HD...(RINGING)...",
	}
}

// Fold returns text as Baudot sends it, and once each the characters that had to be
// replaced or left out. A mere change of case is not reported.
func Fold(text string) (sendable string, lacking []rune) {
	return fold(strings.ToUpper(text), func(r rune) bool {
		return r != 0 && strings.ContainsRune(letters+figures, r)
	}, strings.ToUpper)
}

func foldFor(mode Mode, text string) string {
	if mode == Baudot {
		text, _ = Fold(text)
		return text
	}
	text, _ = fold(text, isASCIIText, func(s string) string { return s })
	return text
}

func isASCIIText(r rune) bool {
	return r >= ' ' && r <= '~' || r == '\n' || r == '\r' || r == '\b'
}

func fold(text string, has func(rune) bool, recase func(string) string) (string, []rune) {
	var out strings.Builder
	var lacking []rune
	seen := map[rune]bool{}
	for _, r := range strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(norm.NFC.String(text)) {
		if has(r) {
			out.WriteRune(r)
			continue
		}
		if !seen[r] {
			seen[r], lacking = true, append(lacking, r)
		}
		for _, part := range recase(norm.NFKD.String(string(r))) {
			if has(part) {
				out.WriteRune(part)
			} else {
				out.WriteString(recase(substitute(part)))
			}
		}
	}
	return out.String(), slices.Clip(lacking)
}

// substitute gives the nearest thing that every TTY can show, or nothing.
func substitute(r rune) string {
	for _, pair := range [...][2]string{
		{"#", "$"}, {"%\\|⁄", "/"}, {"&", "+"}, {"*", "."}, {"@", "X"}, {"[{<", "("}, {"]}>", ")"},
		{"‘’`^", "'"}, {"“”«»", `"`}, {"_~‐–—−", "-"}, {"\x7f", "\b"},
		{"ß", "ss"}, {"Æ", "AE"}, {"æ", "ae"}, {"Œ", "OE"}, {"œ", "oe"},
		{"Ø", "O"}, {"ø", "o"}, {"Ł", "L"}, {"ł", "l"}, {"Đ", "D"}, {"đ", "d"},
	} {
		if strings.ContainsRune(pair[0], r) {
			return pair[1]
		}
	}
	if unicode.IsSpace(r) {
		return " "
	}
	return ""
}

// OtherShift rereads received text as if each character had come in the other shift.
// A hyphen is read as A.
func OtherShift(text string) string {
	return strings.Map(func(r rune) rune {
		if code := strings.IndexRune(letters, unicode.ToUpper(r)); code >= 0 {
			return rune(figures[code])
		}
		if code := strings.IndexRune(figures, r); code >= 0 {
			return rune(letters[code])
		}
		return r
	}, text)
}

// shiftEvery is how many characters may pass before the shift is sent again.
const shiftEvery = 72

// encoder turns folded text into Baudot codes. Its zero value begins a turn.
type encoder struct {
	shift byte // the shift that the far end is known to be in, or zero
	since int
}

func (e *encoder) codes(char byte) []byte {
	letter, figure := strings.IndexByte(letters, char), strings.IndexByte(figures, char)
	code, shift := letter, byte(codeLetters)
	if letter < 0 {
		code, shift = figure, codeFigures
	}
	if letter == figure && e.shift != 0 {
		shift = e.shift
	}
	var codes []byte
	if shift != e.shift || e.since >= shiftEvery {
		codes, e.shift, e.since = append(codes, shift), shift, 0
	}
	e.since++
	if char == ' ' && e.shift == codeFigures {
		e.since = shiftEvery // some devices fall back to letters on a space, and some do not
	}
	if char == '\n' {
		codes = append(codes, codeReturn)
	}
	return append(codes, byte(code))
}

// lineBreaks makes one "\n" of CR, LF, or a run such as CR CR LF.
type lineBreaks struct {
	open byte // the character that began the last break, until its partner comes
}

func (l *lineBreaks) text(char byte) string {
	open := l.open
	l.open = 0
	switch {
	case char != '\r' && char != '\n':
		return string(rune(char))
	case open != 0 && open != char:
		return ""
	}
	l.open = char
	if open == '\r' {
		return ""
	}
	return "\n"
}

// decoder turns Baudot codes into text.
type decoder struct {
	inFigures bool
	last      byte
	breaks    lineBreaks

	stretch stretch
	habit   int  // 1 once the sender is known to unshift on a space, and -1 once it is known not to
	paused  bool // this code begins a turn, as which it may be a needless shift
}

// surprise ranks a code from 0, usual at this point, to 2, rare.
func (d *decoder) surprise(code byte) float64 {
	isShift := func(code byte) bool { return code == codeLetters || code == codeFigures }
	switch inFigures := d.inFigures && !d.stretch.words; {
	case isShift(code) && d.last == codeSpace:
		return 0
	case isShift(code), inFigures && d.last == codeSpace:
		return 1.5
	case inFigures && strings.IndexByte("0123456789 ", figures[code]) >= 0,
		!inFigures && strings.IndexByte("ETAOINSRHL ", letters[code]) >= 0:
		return 0
	case inFigures && strings.IndexByte("-,.", figures[code]) >= 0,
		!inFigures && strings.IndexByte("DCUMFPGWYB", letters[code]) >= 0:
		return 0.7
	}
	return 2
}

// read gives what a code adds to the text, which may begin by backspacing over a stretch.
func (d *decoder) read(code byte) (out typed) {
	defer func() { d.last, d.paused = code, false }()
	if code == codeLetters || code == codeFigures {
		d.inFigures = code == codeFigures
		return d.endStretch(code)
	}
	char := letters[code]
	if d.inFigures {
		char = figures[code]
	}
	switch out.text = d.breaks.text(char); {
	case char == '\r' || char == '\n':
		d.stretch.freeze()
		out.codes = out.text
	case d.stretch.open:
		return d.extend(code)
	default:
		out.codes = string(letters[code])
		d.stretch = stretch{open: d.inFigures && code == codeSpace}
		d.stretch.words = d.stretch.open && d.habit > 0
	}
	return out
}
