package calldetail

import (
	"fmt"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// textInWords counts a conversation's messages, and leaves out what they said.
func textInWords(call *calls.Call) string {
	if !call.TTY.WholeMessages() {
		return when(call.TTY.Detected != "", "TTY call, "+call.TTY.Detected)
	}
	var in, out, unsent, files int
	for _, line := range call.TTY.Lines {
		switch files += len(line.Attachments); {
		case line.From == calls.FromCaller:
			in++
		case line.Mark == calls.Sent:
			out++
		default:
			unsent++
		}
	}
	return fmt.Sprintf("Messages: %d received, %d sent", in, out) + when(unsent > 0, fmt.Sprintf(", %d not confirmed", unsent)) +
		when(files > 0, fmt.Sprintf("; files: %d", files))
}
