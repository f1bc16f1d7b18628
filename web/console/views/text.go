package views

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/tty"
	"github.com/answerpoint/answerpoint/web/ui"
)

func (v Console) conversation() calls.TTY {
	if v.Call == nil {
		return calls.TTY{}
	}
	return v.Call.TTY
}

// showsText reports whether the conversation has the room and the keyboard. Voice mode
// takes them back after a query that nobody answered, but never hides what a caller has typed.
func (v Console) showsText() bool {
	text := v.conversation()
	if text.Detected != "" || text.Waiting != "" || slices.ContainsFunc(text.Lines, func(line calls.Line) bool { return line.From != calls.FromCenter }) {
		return true
	}
	return text.Mode != calls.VoiceMode && (text.Mode != "" || text.Protocol != "" || len(text.Lines) > 0)
}

func (v Console) textTitle() string {
	text := v.conversation()
	protocol := ""
	switch {
	case v.writesMessages():
		return "Text messages"
	case text.RealTime:
		protocol = "real-time text"
	case text.Protocol == string(tty.ASCII):
		protocol = "ASCII"
	case text.Detected == string(tty.Baudot):
		protocol = fmt.Sprintf("Baudot %.4g", text.Baud)
	}
	return ui.Dotted("TTY", protocol)
}

func (v Console) suggestsQuery() bool {
	return v.heard() != nil && v.Mine.Quiet && len(v.Mine.TTY.Lines) == 0 && v.Mine.TTY.Waiting == ""
}

// query is the first stored message.
func (v Console) query() string {
	if stored := v.Settings.TTYMessages.Get(); len(stored) > 0 {
		return stored[0]
	}
	return tty.DefaultMessages()[0]
}

// sendStored ends a message with a space, so that what follows does not run into it.
func (v Console) sendStored(message string) templ.Attributes {
	return ui.Order(v.heard() != nil && !v.writesMessages(), "tty", v.Mine, "text", strings.TrimRight(message, " ")+" ", "stored", true)
}

func (v Console) otherProtocol() tty.Mode {
	if v.conversation().Protocol == string(tty.ASCII) {
		return tty.Baudot
	}
	return tty.ASCII
}

// visibleKeys shows the keys that are waiting to go out, control keys too.
func visibleKeys(waiting string) string {
	return strings.NewReplacer("\b", "⌫", "\n", "↵").Replace(waiting)
}

// waitingJoinsLastLine reports whether unsent text continues the last line rather than starting one.
func waitingJoinsLastLine(text calls.TTY) bool {
	if len(text.Lines) == 0 {
		return false
	}
	last := text.Lines[len(text.Lines)-1]
	return last.From == calls.FromCenter && !last.Closed
}

func typistName(line calls.Line) string {
	if line.From == calls.FromParty {
		return readableAgency(line.Name)
	}
	return cmp.Or(line.Name, sideName(line.From))
}

func sideName(side calls.Side) string {
	if side == calls.FromCaller {
		return "Caller"
	}
	return "911"
}

// markedText sets a possible loss apart, so that it cannot be taken for the caller's words, nor they for it.
// A template would put a space around each part.
func markedText(text string) templ.Component {
	return templ.Raw(strings.ReplaceAll(templ.EscapeString(text), calls.LostText, "<mark>"+calls.LostTextInWords+"</mark>"))
}
