package settings

import (
	"strings"

	"github.com/answerpoint/answerpoint/internal/tty"
)

// The limits of the stored TTY messages.
const (
	KeyedMessages    = 8 // these have a key each, and cannot be deleted
	MaxMessages      = 32
	MaxMessageLength = 200
)

// CleanMessages checks the stored TTY messages as an admin typed them.
func CleanMessages(typed []string) ([]string, error) {
	if len(typed) < KeyedMessages || len(typed) > MaxMessages {
		return nil, Invalid("There must be %d to %d messages.", KeyedMessages, MaxMessages)
	}
	messages := make([]string, len(typed))
	for index := range typed {
		message, err := CleanLabel("The text", typed[index], MaxMessageLength)
		if err != nil {
			return nil, Invalid("Message %d: %v", index+1, err)
		}
		if sendable, _ := tty.Fold(message); strings.TrimSpace(sendable) == "" {
			return nil, Invalid("Message %d has nothing that a TTY can show.", index+1)
		}
		messages[index] = message
	}
	return messages, nil
}
