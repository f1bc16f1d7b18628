package calls

import (
	"cmp"
	"slices"
)

// Medium is what a call is carried in.
type Medium string

// The media. Voice is stored as nothing, as it was before there were others.
const (
	VoiceCall Medium = ""
	TextCall  Medium = "text" // whole messages, by MSRP or SIP MESSAGE
	DataCall  Medium = "data" // an alert from a machine, with nobody to talk to
)

// Name is the medium as it is published.
func (m Medium) Name() string { return cmp.Or(string(m), "voice") }

// MaxConversations bounds the calls with no voice that one position has at once.
const MaxConversations = 10

// Voiceless reports whether a call has no sound. Such a call takes no trunk, and a position has it beside its voice call.
func (c *Call) Voiceless() bool { return c.Medium != VoiceCall }

// Conversations lists the calls with no voice that a position has, in the order that it took them.
func (f *Floor) Conversations(desk *Desk) []*Call {
	found := make([]*Call, len(desk.Texts))
	for index, id := range desk.Texts {
		found[index] = f.Calls[id]
	}
	return found
}

// Attending is the call on a position's screen if the position speaks or writes on it, or else its voice call, or nil.
func (f *Floor) Attending(desk *Desk) *Call {
	if slices.Contains(desk.Texts, desk.Screen) {
		return f.Calls[desk.Screen]
	}
	return f.Speaking(desk)
}

// Busy reports whether a position speaks or writes on any call.
func (f *Floor) Busy(desk *Desk) bool { return len(desk.Texts) > 0 || f.Speaking(desk) != nil }

// heardOn is spokenOn for what only a voice call can do.
func (f *Floor) heardOn(id CallID, by *Desk) (*Call, error) {
	call, err := f.spokenOn(id, by)
	if err == nil && call.Voiceless() {
		return nil, refuse(WrongState, "That cannot be done on a %s call.", call.Medium.Name())
	}
	return call, err
}

// backToVoice shows a position its voice call once it has chosen to leave the conversation on its screen.
// One that ends by itself stays there, or what is being typed would go to another caller.
func backToVoice(desk *Desk, left *Call) []Event {
	if desk.On == "" || desk.On == left.ID || desk.Screen != left.ID {
		return nil
	}
	return []Event{Shown{About: About{desk.On, desk.Position}}}
}

// voicelessCalls counts the live calls that take no trunk.
func (f *Floor) voicelessCalls() (count int) {
	for _, call := range f.Calls {
		if call.Live() && call.Voiceless() {
			count++
		}
	}
	return count
}

func (d *Desk) dropText(id CallID) {
	d.Texts = slices.DeleteFunc(slices.Clone(d.Texts), func(other CallID) bool { return other == id })
}
