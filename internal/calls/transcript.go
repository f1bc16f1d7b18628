package calls

import (
	"slices"
	"strings"
	"time"
	"unicode/utf8"
)

const (
	// ReviewLength is the size of the review buffer (NENA-STA-027.3, 5.18).
	ReviewLength = 511
	// MaxTranscript bounds one call's text, in bytes. Baudot would take nine hours to fill it.
	MaxTranscript = 200_000
	// overlap is how long a side keeps its line while the other types too, as real-time text allows.
	overlap = 3 * time.Second
)

// Side is who typed something.
type Side string

// The two sides of a text conversation.
const (
	FromCaller Side = "caller"
	FromCentre Side = "centre"
)

// Line is one side's turn in a text conversation.
type Line struct {
	From      Side      `json:"from"`
	Text      string    `json:"text"`
	At        time.Time `json:"at"`
	UpdatedAt time.Time `json:"updated_at"`
	Closed    bool      `json:"closed,omitempty"` // it ended in a line break
}

// TTY is a call's text conversation, by modem or real-time text.
type TTY struct {
	Detected string   `json:"detected,omitempty"` // baudot, ascii or rtt
	Protocol string   `json:"protocol,omitempty"` // the modem's, as detected or chosen; Baudot until then
	Baud     float64  `json:"baud,omitempty"`
	RealTime bool     `json:"real_time,omitempty"` // a real-time text stream is open
	Mode     TextMode `json:"mode,omitempty"`      // empty until someone or something chooses
	Lines    []Line   `json:"lines,omitempty"`
	Waiting  string   `json:"waiting,omitempty"` // typed, but not yet on the line
}

// Received is all that the caller typed.
func (t TTY) Received() string {
	var text strings.Builder
	for _, line := range t.Lines {
		if line.From == FromCaller {
			text.WriteString(line.Text)
			if line.Closed {
				text.WriteByte('\n')
			}
		}
	}
	return text.String()
}

// Review is the last ReviewLength characters of both sides, a line for each turn.
func (t TTY) Review() string {
	turns := make([]string, len(t.Lines))
	for index, line := range t.Lines {
		turns[index] = line.Text
	}
	text := []rune(strings.Join(turns, "\n"))
	return string(text[max(0, len(text)-ReviewLength):])
}

func (t TTY) size() int {
	size := 0
	for _, line := range t.Lines {
		size += len(line.Text) + 1
	}
	return size
}

// write adds typed keys to the conversation, obeying backspace and line breaks.
func (t *TTY) write(from Side, keys string, at time.Time) {
	t.Lines = slices.Clone(t.Lines)
	for _, key := range keys {
		line := t.openLine(from, at)
		if line == nil && (key == '\b' || key == '\n') {
			continue
		}
		if line == nil {
			t.Lines = append(t.Lines, Line{From: from, At: at})
			line = &t.Lines[len(t.Lines)-1]
		}
		line.UpdatedAt = at
		switch key {
		case '\n':
			line.Closed = true
		case '\b':
			_, width := utf8.DecodeLastRuneInString(line.Text)
			line.Text = line.Text[:len(line.Text)-width]
		default:
			line.Text += string(key)
		}
	}
}

// openLine is the line that a side is still typing on, or nil.
func (t *TTY) openLine(from Side, at time.Time) *Line {
	for index, line := range slices.Backward(t.Lines) {
		if line.From != from {
			continue
		}
		if line.Closed || index < len(t.Lines)-1 && (!t.RealTime || at.Sub(line.UpdatedAt) > overlap) {
			return nil
		}
		return &t.Lines[index]
	}
	return nil
}
