package telephony

import (
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/tty/rtt"
)

// textAnswerWait is how long a party has to take text that was offered after they answered.
const textAnswerWait = 3 * time.Second

// callTaker is whoever types at a position.
var callTaker = rtt.Typist{ID: -1, Name: "911"}

func typistOf(call *calls.Call, party int) rtt.Typist {
	return rtt.Typist{ID: party, Name: call.Parties[party].Name()}
}

func readsText(call *calls.Call, index int) bool {
	party := call.Parties[index]
	return party.State == calls.PartyConnected && (party.Text == calls.TextOpen || index == calls.Caller && call.TTY.RealTime)
}

// callerText is what waits to go to a caller who has real-time text.
func (b *bridge) callerText() *rtt.Turns {
	line := b.line(calls.Caller)
	if line.text == nil {
		line.text = rtt.NewTurns(callTaker)
	}
	return line.text
}

// relay queues text for every party who reads, but its typist.
func (b *bridge) relay(call *calls.Call, by rtt.Typist, text string) {
	if by.ID != calls.Caller && call.TTY.RealTime {
		b.callerText()
	}
	for index, line := range b.lines {
		if line.text != nil && index != by.ID {
			line.text.Add(by, text, time.Now())
		}
	}
}

// joinReaders brings added parties into the text conversation, and finds out those who will not have it.
// It follows a change's events, so the transcript holds just what has been relayed to the others.
func (b *bridge) joinReaders(call *calls.Call, now time.Time) {
	for index, leg := range b.legs {
		party, line := call.Parties[index], b.line(index)
		switch {
		case index == calls.Caller:
		case readsText(call, index):
			if line.text == nil {
				line.text = rtt.NewTurns(typistOf(call, calls.Caller))
				recall(line.text, call, index)
			}
		case party.State != calls.PartyConnected || party.Text != "" || !call.TTY.RealTime:
			line.text = nil
		case !line.declinesAt.IsZero():
		case leg.Text() == nil: // the caller's text opened after the transfer began
			leg.OfferText()
			line.declinesAt = now.Add(textAnswerWait)
		default:
			line.declinesAt = now
		}
	}
	b.sendText(call, now)
}

// recall gives a new reader the end of the conversation, with a mark if that is not all of it.
func recall(turns *rtt.Turns, call *calls.Call, reader int) {
	lines := call.TTY.Lines
	first, left := len(lines), calls.ReviewLength
	for ; first > 0 && left > 0; first-- {
		left -= len([]rune(lines[first-1].Text)) + 1
	}
	for index, line := range lines[first:] {
		by, text := callTaker, line.Text
		if line.From != calls.FromCenter {
			by = typistOf(call, line.Party)
		}
		if index == 0 && (first > 0 || left < -1) {
			text = calls.LostText + string([]rune(text)[max(0, -left-1):])
		}
		if line.Closed || first+index < len(lines)-1 {
			text += "\n"
		}
		if by.ID != reader {
			turns.Recall(by, text)
		}
	}
}

// sendText gives each reader as much as their rate allows. The call taker's text counts as sent only then.
func (b *bridge) sendText(call *calls.Call, now time.Time) {
	about := calls.About{Call: b.id}
	for index, line := range b.lines {
		if index >= len(call.Parties) || b.legs[index] == nil {
			continue
		}
		if call.Parties[index].Text == "" && !line.declinesAt.IsZero() && !now.Before(line.declinesAt) {
			line.declinesAt = time.Time{}
			b.board.Post(calls.PartyTextUnanswered{Call: b.id, Party: index})
		}
		stream := b.legs[index].Text()
		if line.text == nil || line.text.Idle() || stream == nil {
			continue
		}
		text, ours := line.text.Take(stream.Room(), callTaker, now)
		if text == "" {
			continue
		}
		stream.Send(text)
		if waiting := line.text.Waiting(callTaker); index == calls.Caller && (ours != "" || waiting != call.TTY.Waiting) {
			b.board.Post(calls.TextSent{About: about, Text: ours, Waiting: waiting})
		}
	}
}
