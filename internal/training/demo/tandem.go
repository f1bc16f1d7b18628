package demo

import (
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// runTandem carries out hookflash transfers until the call ends: a flash gives
// dial tone, a code or number adds a party, and a second flash drops it.
func (c *caller) runTandem() {
	var (
		flashed, dialing bool
		digits           string
		answers          <-chan time.Time
	)
	for {
		select {
		case <-c.line.Ended():
			return
		case <-answers:
			c.connect("tandem", speech("hello"), nil)
		case key := <-c.line.Keys():
			var sound audio.Source
			switch {
			case key == '!':
				flashed, digits, answers = !flashed, "", nil
				if dialing = flashed; dialing {
					sound = audio.DialTone()
				}
			case !dialing:
				continue
			default:
				digits += string(key)
				if dialing = !calls.IsCode(digits) && len(digits) < 10; !dialing {
					sound, answers = reach(digits)
				}
			}
			c.connect("tandem", sound, nil)
		}
	}
}

// reach gives what dialing sounds like, and when the far end answers, if ever.
func reach(number string) (audio.Source, <-chan time.Time) {
	if calls.IsCode(number) {
		number = tandemNumber(number)
	}
	switch number {
	case "":
		return audio.Reorder(), nil
	case busyNumber:
		return audio.Busy(), nil
	case unansweredNumber:
		return audio.Ringback(), nil
	}
	return audio.Ringback(), time.After(agencyRings)
}
