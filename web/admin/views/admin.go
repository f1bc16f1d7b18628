// Package views draws the admin's pages.
package views

import (
	"fmt"
	"strings"

	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/internal/settings/speeddial"
	"github.com/answerpoint/answerpoint/internal/tty"
	"github.com/answerpoint/answerpoint/web/ui"
)

// OtherZones stands in a path for the row of callers whose ESN is unknown or not listed.
const OtherZones = "other"

// DialImport is the state of the import page.
type DialImport struct {
	Name    string // the file's, once there is one
	Data    []byte
	Replace bool
	speeddial.Choices

	File     *speeddial.File // once its columns are known
	Notes    []string
	BadRows  *speeddial.BadRows
	Plan     *speeddial.Plan
	Revision int // of the list that Plan was made for
}

// MessagesForm is the state of the page of TTY messages.
type MessagesForm struct {
	Messages []string
	Added    string
	Revision int
	Theirs   []string // what another admin saved meanwhile
}

// theirs says how another admin's message differs from the typed one, if it does.
func (f MessagesForm) theirs(index int) string {
	switch {
	case f.Theirs == nil:
		return ""
	case index >= len(f.Theirs):
		return "Someone else has deleted a message"
	case strings.TrimSpace(f.Theirs[index]) == strings.TrimSpace(f.Messages[index]):
		return ""
	}
	return "Now stored: " + f.Theirs[index]
}

func baudotWarning(message string) string {
	sendable, lacking := tty.Fold(message)
	spaced := strings.Join(strings.Split(string(lacking), ""), " ")
	return ui.When(spaced != "", fmt.Sprintf("Baudot lacks %s and sends: %s", spaced, sendable))
}

// baudotCharacters lets the browser warn as a message is typed.
func baudotCharacters() string {
	var has []rune
	for character := ' '; character <= '~'; character++ {
		if _, lacking := tty.Fold(string(character)); len(lacking) == 0 {
			has = append(has, character)
		}
	}
	return string(has)
}

// dialWords is what the search box looks in.
func dialWords(dial settings.SpeedDial) string { return speeddial.Describe(dial) + " " + dial.Number }

func otherZone(zones []settings.ESN) settings.ESN {
	if index := settings.FindZone(zones, ""); index >= 0 {
		return zones[index]
	}
	return settings.ESN{}
}
