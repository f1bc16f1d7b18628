package calls

import (
	"regexp"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

const (
	inputPrefix  = "input "
	maxInputs    = 32
	maxInputText = 200
)

var inputName = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]{0,31}$`)

// InputKey is the key of an outside input's alarm. No name can reach one of the server's own alarms.
func InputKey(name string) string { return inputPrefix + name }

// Input names the outside input that raised the alarm, or is "" for one of the server's own.
func (a Alarm) Input() string {
	if name, outside := strings.CutPrefix(a.Key, inputPrefix); outside {
		return name
	}
	return ""
}

// RaiseInput reports a fault in outside equipment, such as a UPS.
type RaiseInput struct {
	Name     string   `json:"-"`
	Severity Severity `json:"severity"`
	Text     string   `json:"text"`
}

func (r RaiseInput) decide(f *Floor, now time.Time) ([]Event, error) {
	text, others := strings.TrimSpace(r.Text), 0
	for _, alarm := range f.Alarms {
		if name := alarm.Input(); name != "" && name != r.Name {
			others++
		}
	}
	switch {
	case !inputName.MatchString(r.Name):
		return nil, refuse(BadInput, "An input's name is 1 to 32 small letters, digits, hyphens and underscores.")
	case r.Severity != Major && r.Severity != Minor:
		return nil, refuse(BadInput, `The severity must be "major" or "minor".`)
	case text == "", utf8.RuneCountInString(text) > maxInputText, strings.ContainsFunc(text, func(c rune) bool { return !unicode.IsGraphic(c) }):
		return nil, refuse(BadInput, "The text must be one line of 1 to %d characters.", maxInputText)
	case others >= maxInputs:
		return nil, refuse(WrongState, "%d inputs are active already, which is the limit.", maxInputs)
	}
	return AlarmRaised{Key: InputKey(r.Name), Severity: r.Severity, Text: text}.decide(f, now)
}
