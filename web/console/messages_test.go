package console

import (
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestOnlyAMessageForItselfHurriesAConsole(t *testing.T) {
	at, text := time.Now(), calls.About{Call: "text"}
	before := calls.NewFloor(calls.Rules{}).With(at,
		calls.SignedIn{About: calls.About{Position: 1}}, calls.SignedIn{About: calls.About{Position: 2}},
		calls.Presented{About: text, Medium: calls.TextCall}, calls.Answered{About: calls.About{Call: "text", Position: 1}},
		calls.Shown{About: calls.About{Position: 1}})
	written := before.With(at, calls.MessageReceived{About: text, ID: "1", Text: "help"})
	if !hasNewMessage(before, written, 1) || hasNewMessage(before, written, 2) || hasNewMessage(before, written, 3) {
		t.Error("a message should hurry the position that has its conversation, even out of sight, and no other")
	}
	if hasNewMessage(before, before.With(at, calls.TypingChanged{About: text, From: calls.FromCaller, On: true, Until: at}), 1) {
		t.Error("a typing notice hurried the console")
	}
}
