package rtt

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	byteOrderMark  = '\uFEFF'
	lineSeparator  = '\u2028'
	paragraphBreak = '\u2029'
)

// T.140 takes its control functions from ISO 6429.
const (
	escape          = 0x1B
	nextLine        = 0x85
	startOfString   = 0x98
	controlSequence = 0x9B
	endOfString     = 0x9C
	longestControl  = 256
)

type filterState int

const (
	inText filterState = iota
	inEscape
	inSequence
	inString
)

// filter reduces T.140 to text. A character or a control sequence may span blocks.
type filter struct {
	state       filterState
	hidden      int // characters of the current control function
	afterReturn bool
	partial     []byte
}

func (f *filter) clean(data []byte) string {
	var text strings.Builder
	f.partial = append(f.partial, data...)
	for utf8.FullRune(f.partial) {
		r, size := utf8.DecodeRune(f.partial)
		f.partial = f.partial[size:]
		if r == byteOrderMark || f.hides(r) {
			continue
		}
		switch {
		case r == '\n' && f.afterReturn:
		case r == '\n', r == '\r', r == nextLine, r == lineSeparator, r == paragraphBreak:
			text.WriteByte('\n')
		case r == '\t':
			text.WriteByte(' ')
		case r == '\b', !unicode.IsControl(r) && !unicode.Is(unicode.Bidi_Control, r):
			text.WriteRune(r)
		}
		f.afterReturn = r == '\r'
	}
	return text.String()
}

// hides reports whether r is part of a control function. One that is broken off or overlong
// ends there, so that it cannot swallow the rest of the conversation.
func (f *filter) hides(r rune) bool {
	was := f.state
	if f.hidden++; was == inText || f.hidden > longestControl {
		was, f.hidden = inText, 0
	}
	f.state = inText
	switch {
	case r == escape:
		f.state = inEscape
	case was == inString:
		if r != endOfString {
			f.state = inString
		}
	case r == controlSequence, was == inEscape && r == '[':
		f.state = inSequence
	case r == startOfString, was == inEscape && r == 'X':
		f.state = inString
	case was == inText || r < ' ' || r > '~':
		return false
	case was == inEscape && r < '0', was == inSequence && r < '@':
		f.state = was
	}
	return true
}
