package views

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
	"github.com/answerpoint/answerpoint/web/ui"
)

var textingPanels = []panel{
	{render: yoursHeading, also: func(v Console) any { return [...]any{v.nextConversation(), len(v.yours()), v.unread()} }},
	{render: recipient},
	{render: endingQuestion},
	{render: callBackQuestion},
}

// heard is the call on the screen if this position speaks on it with its voice, or nil.
func (v Console) heard() *calls.Call {
	if v.Mine != v.Voice {
		return nil
	}
	return v.Mine
}

// writesMessages reports whether typing goes to the caller on Enter, rather than key by key.
func (v Console) writesMessages() bool {
	text := v.conversation()
	return text.WholeMessages() && text.ModeInUse() == calls.VoiceMode
}

func (v Console) showsTexter() bool { return v.Call != nil && v.Call.Medium == calls.TextCall }

// releaseEndsSession reports whether Release would cut a texter off, and so must ask first.
func (v Console) releaseEndsSession() bool {
	return v.Mine != nil && v.showsTexter() && len(v.Mine.Speakers()) == 1 && v.Mine.Invitation.To == 0
}

func (v Console) releaseOrder() templ.Attributes {
	if v.releaseEndsSession() {
		return opens(true, "end-session")
	}
	return ui.Order(v.part() != "", "release", v.Call)
}

func (v Console) callBackOrder() templ.Attributes {
	if v.showsTexter() {
		return opens(v.canCallBack(), "call-texter")
	}
	return ui.Order(v.canCallBack(), "callback", v.Call)
}

// yours lists the calls that this position can switch among, its voice call first. It is empty while there is nothing to switch to or from.
func (v Console) yours() []*calls.Call {
	if !v.juggles() {
		return nil
	}
	all := v.Floor.Conversations(v.Desk)
	if on := v.Floor.Calls[v.Desk.On]; on != nil {
		return slices.Insert(all, 0, on)
	}
	return all
}

func (v Console) juggles() bool {
	return len(v.Desk.Texts) > 0 || v.Desk.On != "" && v.Desk.On != v.Desk.Screen
}

func (v Console) yourIDs() string {
	var ids []string
	for _, call := range v.yours() {
		ids = append(ids, string(call.ID))
	}
	return strings.Join(ids, " ")
}

func (v Console) unread() (count int) {
	for _, call := range v.yours() {
		count += call.TTY.Unread
	}
	return count
}

// nextConversation steps through the position's calls from the one on the screen, to one with something unread if it can.
func (v Console) nextConversation() *calls.Call {
	all := v.yours()
	shown := slices.Index(all, v.Call)
	others := slices.Concat(all[shown+1:], all[:max(0, shown)])
	if len(others) == 0 {
		return nil
	}
	return others[max(0, slices.IndexFunc(others, func(c *calls.Call) bool { return c.TTY.Unread > 0 }))]
}

// ownLine is all that a row of the position's own calls is drawn from.
type ownLine struct {
	callLine
	shown bool
}

var nothingOfYours = &list{id: "your-list"}

func (v Console) yourList() *list {
	if !v.juggles() {
		return nothingOfYours
	}
	return v.scene.yours.get(v.Desk.Position, func() *list {
		l := &list{id: nothingOfYours.id}
		for _, call := range v.yours() {
			line := ownLine{callLine{call: call, county: v.Settings.County(), class: "yours"}, call == v.Call}
			l.rows = append(l.rows, row{line.id(), line, func() templ.Component { return ownRow(line) }})
		}
		return l
	})
}

// mediumMark sets a call with no voice apart in a list.
func mediumMark(call *calls.Call) string { return strings.ToUpper(string(call.Medium)) }

// lastWords are the start of the caller's latest message, or "".
func lastWords(call *calls.Call) string {
	const shown = 60
	for _, line := range slices.Backward(call.TTY.Lines) {
		switch words := []rune(calls.SpellOutLoss(line.Text)); {
		case line.From != calls.FromCaller || !call.TTY.WholeMessages():
		case len(words) > 0:
			return "“" + string(words[:min(len(words), shown)]) + ui.When(len(words) > shown, "…") + "”"
		case len(line.Attachments) > 0:
			return attachmentKind(line.Attachments[0])
		}
	}
	return ""
}

// besideNote reminds someone who reads a text that a caller can still hear them.
func (v Console) besideNote() string {
	if v.Voice == nil || v.Voice == v.Call {
		return ""
	}
	return "Your voice is still on the call with " + ui.Number(v.Voice)
}

// sendPhrase sends the English, unless the script has been asked for Spanish.
func (v Console) sendPhrase(phrase settings.Phrase) templ.Attributes {
	attributes := ui.Order(v.Mine != nil, "tty", v.Mine, "text", phrase.English, "stored", true)
	attributes["data-spanish"], attributes["title"] = phrase.Spanish, phrase.English+"\n"+phrase.Spanish
	return attributes
}

// asksForSpanish reports whether the network gives Spanish as the caller's first language.
func (v Console) asksForSpanish() bool {
	return v.Call != nil && spanishFirst.MatchString(v.Call.Network.Languages)
}

var spanishFirst = regexp.MustCompile(`(?i)^es\b`)

// storedMessage is a button's words and its order.
type storedMessage struct {
	label string
	order templ.Attributes
}

func (v Console) storedMessages() (stored []storedMessage) {
	if v.writesMessages() {
		for _, phrase := range v.Settings.Texting.Get().Phrases {
			stored = append(stored, storedMessage{phrase.English, v.sendPhrase(phrase)})
		}
		return stored
	}
	for _, message := range v.Settings.TTYMessages.Get() {
		stored = append(stored, storedMessage{message, v.sendStored(message)})
	}
	return stored
}

// earlierConversations are what the texter on the screen has written before, oldest first.
func (v Console) earlierConversations() (found EarlierConversations) {
	if v.showsTexter() {
		return v.Earlier(v.Call)
	}
	return found
}

// EarlierConversations are a number's latest, oldest first. Some or all may be nil.
type EarlierConversations [3]*calls.Call

func (v Console) actor() calls.Actor {
	return calls.Actor{User: v.Desk.User, Role: v.Desk.Role, Position: v.Desk.Position}
}

func (v Console) hasPictures() bool {
	return v.Call != nil && v.actor().MayPlay(v.Call) && slices.ContainsFunc(v.Call.Attachments(), calls.Attachment.IsPicture)
}

// markWords tell how a message to the caller has fared.
func markWords(line calls.Line) string {
	words := map[calls.Mark]string{calls.Sending: "sending…", calls.Sent: "✓ sent", calls.Failed: "✕ FAILED" + ui.When(line.Fault != "", ": "+line.Fault)}
	return ui.Dotted(ui.When(line.Automatic, "automatic"), words[line.Mark])
}

func attachmentKind(a calls.Attachment) string {
	return cmp.Or(ui.When(a.IsPicture(), "Picture"), "File")
}

func attachmentWords(a calls.Attachment) string {
	size := fmt.Sprint((a.Size+1023)>>10, " KB")
	if a.IsPicture() {
		return "Picture, " + size
	}
	return ui.Joined(", ", ui.Joined(" ", "File", a.Name), a.Type, size)
}

func attachmentPath(call *calls.Call, a calls.Attachment) string {
	return "/api/v1/calls/" + string(call.ID) + "/attachments/" + a.ID
}
