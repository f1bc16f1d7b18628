package settings

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// MaxName bounds the name of a speed dial or an agency, in characters.
const MaxName = 80

// Invalid refuses what an admin typed.
func Invalid(format string, args ...any) error {
	return calls.Refusal{Cause: calls.BadInput, Message: fmt.Sprintf(format, args...)}
}

// Overtaken refuses a change to something that another admin has changed since the form was opened.
func Overtaken(format string, args ...any) error {
	return calls.Refusal{Cause: calls.WrongState, Message: "Nothing was saved. " + fmt.Sprintf(format, args...)}
}

// CleanLabel makes typed or pasted text one line, with single spaces and nothing
// invisible. what begins the sentence that refuses it.
func CleanLabel(what, typed string, limit int) (string, error) {
	visible := strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Cf, r) && !unicode.Is(unicode.Join_Control, r) {
			return -1
		}
		return r
	}, typed)
	label := norm.NFC.String(strings.Join(strings.Fields(visible), " "))
	switch {
	case utf8.RuneCountInString(label) > limit:
		return "", Invalid("%s can be at most %d characters long.", what, limit)
	case strings.ContainsFunc(label, func(r rune) bool { return unicode.IsControl(r) || r == utf8.RuneError }):
		return "", Invalid("%s, %q, holds a character that cannot be shown. Type it again.", what, label)
	}
	return label, nil
}
