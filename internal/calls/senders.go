package calls

import (
	"encoding/json"
	"time"
)

// TextArrives is a message that belongs to no session. It joins its sender's live call, or else begins one.
type TextArrives struct {
	Arrive  Arrive // with Sender set
	Message MessageReceived
	Route   json.RawMessage // the way back, which is the trunks' own business
	Awaited bool            // the message will follow by itself, once its files are stored
}

// RouteName is the name among the floor's Lines of the way back to a call's Sender.
func RouteName(id CallID) string { return "texter/" + string(id) }

// CallFrom finds a sender's call: the one that has a message already, or else the live one, or nil.
func (f *Floor) CallFrom(group, sender, messageID string) (found *Call) {
	for _, call := range f.Calls {
		switch {
		case call.Sender != sender || call.Group != group || call.Medium != TextCall:
		case call.TTY.Has(messageID):
			return call
		case call.Live() && (found == nil || byAge(call, found) < 0): // a merge can leave two
			found = call
		}
	}
	return found
}

func (t TextArrives) decide(f *Floor, now time.Time) (events []Event, err error) {
	call := f.CallFrom(t.Arrive.Group, t.Arrive.Sender, t.Message.ID)
	if call == nil {
		t.Arrive.Medium = TextCall
		if events, err = t.Arrive.decide(f, now); err != nil {
			return nil, err
		}
		f = f.With(now, events...)
		call = f.Calls[t.Arrive.Call]
	}
	if !call.Live() { // it was refused, or has the message already
		return events, nil
	}
	if name := RouteName(call.ID); f.Lines[name] == nil || string(f.Lines[name].Dialog) != string(t.Route) {
		events = append(events, LineKept{Name: name, Line: SavedLine{Of: call.ID, Dialog: t.Route}})
	}
	if call.ID != t.Arrive.Call && !t.Arrive.Data.IsZero() && !call.TTY.Has(t.Message.ID) {
		newer, _ := DataArrived{Call: call.ID, Key: "message", Data: t.Arrive.Data}.decide(f, now) // it refuses only an unknown call
		events = append(events, newer...)
	}
	if t.Awaited {
		return events, nil
	}
	t.Message.Call = call.ID
	received, err := t.Message.decide(f, now)
	return append(events, received...), err
}
