package demo

import (
	"net/netip"
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// texting is what someone who texts 9-1-1 has to say.
type texting struct {
	opening string
	picture bool // they send one after it
	// answers are tried in turn: the first with a cue in the call taker's message is given.
	answers []textAnswer
}

type textAnswer struct{ cues, words string }

var (
	hiding = &texting{opening: "someone is in the house. i cant talk", answers: []textAnswer{
		{"where|address|dónde|dirección", "22 mill st, upstairs closet"},
		{"call|llam", "NO dont call he will hear"},
		{"name", "lee okafor"},
		{"hurt|weapon|herido|arma", "im not hurt. i dont know if he has anything"},
		{"way|camino", "ok please hurry"},
		{"", "i can hear him downstairs"},
	}}
	photographing = &texting{opening: "un hombre está rompiendo la ventana del vecino", picture: true, answers: []textAnswer{
		{"dónde|dirección", "75 Quarry Rd, la casa de enfrente"},
		{"camino", "gracias"},
		{"¿", "sí. se va en una camioneta roja"},
		{"", "no entiendo inglés"},
	}}
)

func (s *texting) answer(message string) string {
	for _, answer := range s.answers {
		for cue := range strings.SplitSeq(answer.cues, "|") {
			if strings.Contains(strings.ToLower(message), cue) {
				return answer.words
			}
		}
	}
	return ""
}

// text has someone in town text the center, through a text control center.
func (t *town) text(server netip.AddrPort, s scenario) error {
	received := make(chan string, 64)
	texter, err := t.exchange.Text(server, sim.TextSpec{From: s.spec.From, To: ngLine, Reply: func(text string) {
		select {
		case received <- text:
		default:
		}
	}})
	if err != nil {
		return err
	}
	t.track(s.title, texter.Line, func(c *caller) {
		if !c.waitAnswered(nil) {
			return
		}
		c.report(texter.Say(s.texting.opening))
		if s.texting.picture {
			c.report(texter.Send("image/jpeg", sim.Snapshot()))
		}
		for {
			select {
			case <-texter.Ended():
				return
			case message := <-received:
				c.hear(message + "\n")
				if active := t.center(); active == nil || message == active.Settings.FirstReply() {
					continue
				}
				if _ = texter.Type(true); c.pause(2 * time.Second) { // a lost notice is no loss
					c.report(texter.Say(s.texting.answer(message)))
				}
			}
		}
	})
	return nil
}

// report shows on the training page what the texter's phone would.
func (c *caller) report(err error) {
	if err != nil {
		c.hear("[" + err.Error() + "]\n")
	}
}
