package views

import (
	"fmt"

	"github.com/a-h/templ"

	"github.com/answerpoint/answerpoint/internal/calls"
)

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
	return templ.Attributes{"data-order": asJSON(message)}
}

// local makes a button do something in the browser alone.
func local(enabled bool, action string) templ.Attributes {
	return templ.Attributes{"data-local": action, "disabled": !enabled}
}

// opens makes a button show a popover.
func opens(enabled bool, id string) templ.Attributes {
	return templ.Attributes{"popovertarget": id, "disabled": !enabled}
}

func withID(id string, attributes templ.Attributes) templ.Attributes {
	attributes["id"] = id
	return attributes
}

// toggle marks a button as on or off.
func toggle(attributes templ.Attributes, on bool) templ.Attributes {
	attributes["aria-pressed"] = fmt.Sprint(on)
	return attributes
}
