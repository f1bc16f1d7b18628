package calls

import "time"

// CallerTyping reports that the caller is writing, and for how long that holds. Zero means that they have stopped.
type CallerTyping struct {
	Call CallID
	For  time.Duration
}

func (c CallerTyping) decide(f *Floor, now time.Time) ([]Event, error) {
	call, err := f.live(c.Call)
	if err != nil {
		return nil, err
	}
	changed := TypingChanged{About: call.about(), From: FromCaller, On: c.For > 0}
	if changed.On {
		changed.Until = now.Add(min(c.For, maxTypingNotice))
	}
	if changed.Until.Sub(call.TTY.TypingUntil).Abs() < time.Second { // a flood of notices must not fill the journal
		return nil, nil
	}
	return []Event{changed}, nil
}

// ReportTyping tells a texter's network that a call taker is writing, or has stopped. It lapses after two minutes.
type ReportTyping struct {
	Call CallID
	On   bool
}

func (r ReportTyping) act(f *Floor, by *Desk, _ time.Time) ([]Event, error) {
	call, err := f.spokenOn(r.Call, by)
	if err != nil || !call.TTY.WholeMessages() {
		return nil, err
	}
	return []Event{TypingChanged{About: About{call.ID, by.Position}, From: FromCenter, On: r.On}}, nil
}

// TypingChanged is one side starting or ceasing to write a message. It is never a line of the conversation.
type TypingChanged struct {
	About
	From  Side      `json:"from"`
	On    bool      `json:"on"`
	Until time.Time `json:"until,omitzero"`
}

func (e TypingChanged) apply(f *Floor, _ time.Time) {
	if e.From == FromCaller {
		f.editCall(e.Call).TTY.TypingUntil = e.Until
	}
}

func (c *Call) typingDue(now time.Time) []Event {
	if !c.TTY.Typing() || now.Before(c.TTY.TypingUntil) {
		return nil
	}
	return []Event{TypingChanged{About: c.about(), From: FromCaller}}
}
