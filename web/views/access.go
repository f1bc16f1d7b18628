package views

import (
	"regexp"
	"strings"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/settings"
)

// APIKeyForm is the state of the page of API keys.
type APIKeyForm struct {
	Name   string
	Scopes []settings.Scope
	// Made and Secret are the name and the text of a key that has just been made.
	Made, Secret string
}

var scopeTitles = map[settings.Scope]string{
	auth.ReadCalls:   "Read calls and events",
	auth.ShowWall:    "Show the wall display",
	auth.ReadMetrics: "Read metrics",
	auth.RaiseInputs: "Raise and clear alarm inputs",
}

func scopesInWords(scopes []settings.Scope) string {
	var titles []string
	for _, scope := range scopes {
		titles = append(titles, scopeTitles[scope])
	}
	return dotted(titles...)
}

var fourCharacters = regexp.MustCompile(`.{1,4}`)

func inFours(secret string) string {
	return strings.Join(fourCharacters.FindAllString(secret, -1), " ")
}
