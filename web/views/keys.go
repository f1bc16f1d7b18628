package views

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/a-h/templ"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Key is a keyboard shortcut of the console.
type Key struct{ Name, Chord, Does string }

// chordedMessages is how many stored TTY messages have a key of their own.
const chordedMessages = 8

var keys = func() []Key {
	list := []Key{
		{"answer", "F1", "Answer the oldest 9-1-1 call, holding yours"},
		{"hold", "F2", "Hold"},
		{"retrieve", "Shift+F2", "Retrieve the call that has been held longest"},
		{"transfer", "F3", "Transfer or dial: search, or type a number"},
		{"drop", "F4", "Drop the party that was added last"},
		{"flash", "Shift+F4", "Hookflash"},
		{"keypad", "Shift+F3", "Keypad tones"},
		{"mute", "F6", "Mute"},
		{"tty-query", "F7", "Send the TTY query"},
		{"callback", "F8", "Call back"},
		{"redial", "Shift+F8", "Redial"},
		{"rebid", "F9", "Ask ALI again"},
		{"print", "Shift+F9", "Print ALI and text"},
		{"release", "F10", "Release"},
		{"clear", "Alt+C", "Clear the screen"},
		{"abandoned", "Alt+A", "Show the next abandoned call"},
		{"claim", "Shift+F6", "Claim the abandoned call"},
		{"close", "Alt+X", "Close the abandoned call with an outcome"},
		{"selective-1", "Alt+P", "Transfer to police"},
		{"selective-2", "Alt+R", "Transfer to fire"},
		{"selective-3", "Alt+M", "Transfer to EMS"},
		{"selective-4", "Alt+J", "Selective transfer 4"},
		{"selective-5", "Alt+K", "Selective transfer 5"},
		{"selective-6", "Alt+L", "Selective transfer 6"},
		{"type", "Shift+F7", "Type to the caller"},
		{"tty-abort", "Esc", "Stop sending text"},
		{"reread", "Alt+S", "Reread the caller's text in the other shift"},
		{"mode-tty", "Alt+T", "TTY mode"},
		{"mode-voice", "Alt+V", "Voice mode"},
		{"mode-vco", "Alt+O", "VCO: the caller speaks and reads"},
		{"mode-hco", "Alt+H", "HCO: the caller types and listens"},
		{"protocol", "Alt+0", "Switch between Baudot and ASCII"},
		{"more-messages", "Alt+9", "More stored messages"},
		{"positions", "Alt+I", "Go to the list of positions"},
		{"barge", "Alt+B", "Barge in"},
		{"monitor", "Alt+N", "Monitor (supervisors)"},
		{"whisper", "Alt+W", "Whisper to the call taker (supervisors)"},
		{"take-over", "Alt+G", "Take over the call (supervisors)"},
		{"ready", "Alt+Y", "Ready or not ready"},
		{"silence", "Alt+Z", "Silence the alarms"},
		{"quieter", "Alt+-", "Volume down"},
		{"louder", "Alt+=", "Volume up"},
		{"sound-check", "Alt+U", "Sound check"},
		{"menu", "Alt+Q", "Menu"},
		{"help", "?", "List the keys"},
	}
	for number := 1; number <= chordedMessages; number++ {
		list = append(list, Key{fmt.Sprint("message-", number), fmt.Sprint("Alt+", number), fmt.Sprint("Send stored message ", number)})
	}
	return slices.Concat(list, locationKeys, mapKeys, recallKeys)
}()

var chords = func() map[string]string {
	byName := map[string]string{}
	for _, key := range keys {
		byName[key.Name] = key.Chord
	}
	return byName
}()

// chord is the key that does the named thing at this console, or "".
func (Console) chord(name string) string { return chords[name] }

// order makes a button send an action, with more fields as name and value. It is
// disabled if it cannot be done now.
func order(enabled bool, action string, call *calls.Call, fields ...any) templ.Attributes {
	if !enabled {
		return templ.Attributes{"disabled": true}
	}
	message := map[string]any{"do": action}
	if call != nil {
		message["call"] = call.ID
	}
	for index := 0; index < len(fields); index += 2 {
		message[fields[index].(string)] = fields[index+1]
	}
	data, _ := json.Marshal(message)
	return templ.Attributes{"data-order": string(data)}
}

// local makes a button do something in the browser alone.
func local(enabled bool, action string) templ.Attributes {
	return templ.Attributes{"data-local": action, "disabled": !enabled}
}

// opens makes a button show a popover.
func opens(enabled bool, id string) templ.Attributes {
	return templ.Attributes{"popovertarget": id, "disabled": !enabled}
}

// toggle marks a button as on or off.
func toggle(attributes templ.Attributes, on bool) templ.Attributes {
	attributes["aria-pressed"] = fmt.Sprint(on)
	return attributes
}
