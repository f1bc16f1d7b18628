package ui

import (
	"bytes"
	"context"
	"encoding/json"
	"strings"

	"github.com/a-h/templ"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// Part is an element's HTML as a JSON string, so that what many consoles get is encoded once.
type Part string

// PartOf encodes an element.
func PartOf(html string) Part {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // it would make a panel half as long again, and no page embeds this
	_ = encoder.Encode(html)     // any string can be encoded
	return Part(bytes.TrimSpace(text.Bytes()))
}

// RenderHTML is for our own components, which fail only by a fault in their code.
func RenderHTML(component templ.Component) string {
	var html strings.Builder
	if err := component.Render(context.Background(), &html); err != nil {
		panic(err)
	}
	return html.String()
}

// Order makes a button send an action, with more fields as name and value. It is
// disabled if it cannot be done now.
func Order(enabled bool, action string, call *calls.Call, fields ...any) templ.Attributes {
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
	return templ.Attributes{"data-order": AsJSON(message)}
}

// AsJSON puts plain data in an attribute, for a script.
func AsJSON(value any) string {
	data, _ := json.Marshal(value) // plain data
	return string(data)
}
