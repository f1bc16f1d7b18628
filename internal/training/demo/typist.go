package demo

import (
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/tty"
)

const (
	opening = "HUSBAND FELL NOT AWAKE PLS HELP GA "
	// thinkingTime is the lull after which a caller takes it to be their turn.
	thinkingTime = 1200 * time.Millisecond
	shownText    = 200
)

var replies = []struct{ cue, reply string }{
	{"EMERGENCY", opening},
	{"NUMBER", "802 555 0151 GA "},
	{"NAME", "SAM LINDQVIST GA "},
	{"ADDRESS", "75 QUARRY RD, SIDE DOOR GA "},
	{"WHERE", "75 QUARRY RD, SIDE DOOR GA "},
	{"BREATH", "YES BUT SLOW GA "},
	{"ON THE WAY", "OK THANK YOU GA "},
	{" GA", "YES PLS HURRY GA "},
}

// replyTo answers a turn that has ended in GA, a question mark or a line break. It gives "" to wait for more.
func replyTo(turn string) string {
	turn = " " + strings.ToUpper(strings.TrimRight(turn, " ."))
	if strings.HasSuffix(turn, "\n") || strings.HasSuffix(turn, "?") || strings.HasSuffix(turn, "THE WAY") {
		turn += " GA"
	}
	for _, r := range replies {
		if strings.HasSuffix(turn, " GA") && strings.Contains(turn, r.cue) {
			return r.reply
		}
	}
	return ""
}

// converse is a caller who types, by tones or by real-time text, and answers what the center types.
func (c *caller) converse(s scenario) {
	received := make(chan string, 256)
	hear := func(text string) {
		select {
		case received <- text:
		default:
		}
	}
	send := c.line.SendText
	if s.spec.Text {
		c.line.OnText(hear)
	} else {
		modem := tty.NewCaller(s.text, tty.Listener{Received: hear})
		c.connect("voice", modem, c.line.Audio().Tap(modem))
		send = func(text string) { _ = modem.Send(text) } // its lines are far shorter than the limit
	}
	if !c.waitAnswered(nil) || !c.pause(time.Second) {
		return
	}
	if !s.waits {
		send(opening)
	}
	for turn := ""; ; {
		select {
		case <-c.line.Ended():
			return
		case text := <-received:
			turn = lastBytes(turn+text, shownText)
			c.hear(text)
		case <-time.After(thinkingTime):
			if reply := replyTo(turn); reply != "" {
				send(reply)
				turn = ""
			}
		}
	}
}

func (c *caller) hear(text string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.heard = lastBytes(c.heard+text, shownText)
}

func (c *caller) textHeard() string {
	c.mu.Lock()
	defer c.mu.Unlock()
	return strings.ReplaceAll(c.heard, "\b", "⌫")
}

func lastBytes(text string, count int) string {
	return strings.ToValidUTF8(text[max(0, len(text)-count):], "")
}
