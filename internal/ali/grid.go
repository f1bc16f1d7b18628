package ali

import (
	"strings"
	"unicode"
)

var lineEnds = strings.NewReplacer("\r\n", "\n", "\n\r", "\n", "\r", "\n")

func splitLines(text string) []string { return strings.Split(lineEnds.Replace(text), "\n") }

// Grid is a record's lines for display. Any line end will do, each control
// character becomes a space so that columns hold, and nothing is cut.
func Grid(raw string) []string {
	if raw == "" {
		return nil
	}
	lines := splitLines(raw)
	for i, line := range lines {
		lines[i] = harmless(line)
	}
	return lines
}

func harmless(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return ' '
	}, text)
}
