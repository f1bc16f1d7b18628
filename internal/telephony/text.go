package telephony

import (
	"log/slog"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/tty"
)

func (b *bridge) modemListener() tty.Listener {
	about := calls.About{Call: b.id}
	return tty.Listener{
		Detected: func(mode tty.Mode, baud float64) {
			b.board.Post(calls.TTYDetected{About: about, Protocol: string(mode), Baud: baud})
		},
		Coded: func(text, codes string) { b.board.Post(calls.TextReceived{About: about, Text: text, Codes: codes}) },
		Sent: func(text string) {
			if !b.queueMessage.Load() {
				b.board.Post(calls.TextSent{About: about, Text: text, Waiting: b.modem.Pending()})
			}
		},
	}
}

// reactToText carries typing to the caller, as real-time text if they have it and as tones if not,
// and everyone's text to the added parties who read it.
func (b *bridge) reactToText(call *calls.Call, event calls.Event) {
	switch event := event.(type) {
	case calls.TextTyped:
		if b.relay(call, callTaker, event.Text); !call.TTY.RealTime {
			b.sendTones(event)
		}
	case calls.TextReceived:
		b.relay(call, typistOf(call, calls.Caller), event.Text)
	case calls.PartyTextReceived:
		b.relay(call, typistOf(call, event.Party), event.Text)
	case calls.RealTimeChanged:
		if line := b.line(calls.Caller); !event.Open && line.text != nil {
			waiting := line.text.Waiting(callTaker)
			if line.text = nil; waiting != "" {
				b.sendTones(calls.TextTyped{Text: waiting})
			}
		}
	case calls.TextAborted:
		b.modem.Abort()
		for _, line := range b.lines {
			if line.text != nil {
				line.text.Drop(callTaker)
			}
		}
		if call.TTY.RealTime { // a report of what was waiting may be on its way, and none would follow it
			b.board.Post(calls.TextSent{About: calls.About{Call: b.id}})
		}
	case calls.TextModeChanged:
		if event.Mode != calls.VoiceMode {
			b.modem.Expect()
		} else {
			b.dropUnansweredCarrier(call.TTY, event.Position)
		}
	case calls.ProtocolChosen:
		b.modem.SetMode(tty.Mode(event.Protocol))
	case calls.QueueMessageSent:
		if call.TTY.RealTime {
			b.legs[calls.Caller].SendText(event.Text + "\n")
		}
	}
}

// dropUnansweredCarrier goes back to Baudot, which is silent, so that a caller who speaks is not left
// with a whistle. A caller whose modem has answered keeps the carrier, since it may hang up without one.
func (b *bridge) dropUnansweredCarrier(text calls.TTY, at calls.Position) {
	desk := b.board.Floor().Desks[at]
	if desk != nil && text.Protocol == string(tty.ASCII) && text.Detected != string(tty.ASCII) {
		by := calls.Actor{User: desk.User, Role: desk.Role, Position: at}
		b.board.Post(calls.Act{By: by, Action: calls.ChooseProtocol{Call: b.id, Protocol: string(tty.Baudot)}})
	}
}

func (b *bridge) sendTones(typed calls.TextTyped) {
	b.queueMessage.Store(false)
	b.modem.Expect()
	send := b.modem.Send
	if typed.Stored {
		send = b.modem.SendStored
	}
	if err := send(typed.Text); err != nil {
		slog.Warn("TTY text was not sent", "call", b.id, "error", err)
	}
	if b.modem.Pending() == "" { // nothing in it could be sent, so no report will follow
		b.board.Post(calls.TextSent{About: calls.About{Call: b.id}})
	}
}

// sendQueueMessage goes through the modem, which then knows its echo for our own.
func (b *bridge) sendQueueMessage() {
	b.queueMessage.Store(true)
	_ = b.modem.SendStored(tty.QueueMessage + " ") // a full queue already has something to say
	b.board.Post(calls.QueueMessageSent{About: calls.About{Call: b.id}, Text: tty.QueueMessage})
}
