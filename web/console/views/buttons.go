package views

import (
	"fmt"

	"github.com/a-h/templ"
)

// local makes a button do something in the browser alone.
func local(enabled bool, action string) templ.Attributes {
	return templ.Attributes{"data-local": action, "disabled": !enabled}
}

// opens makes a button show a popover.
func opens(enabled bool, id string) templ.Attributes {
	return templ.Attributes{"popovertarget": id, "disabled": !enabled}
}

// closes makes a button hide a popover.
func closes(id string) templ.Attributes {
	return templ.Attributes{"popovertarget": id, "popovertargetaction": "hide"}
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
