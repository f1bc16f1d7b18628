package load

import (
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

func TestTheTallyNoticesEachKindOfDamage(t *testing.T) {
	speaker, listener := &voice{id: 1, speech: [][]byte{make([]byte, audio.FrameSamples)}}, &voice{id: 2}
	listener.listenTo(speaker)
	var count tally
	frame, delay := make([]byte, audio.FrameSamples), 30*time.Millisecond
	for index := range 50 {
		now := time.Unix(1, 0).Add(time.Duration(index) * audio.FramePeriod)
		speaker.say(frame, now)
		switch {
		case index == 3, index >= 20: // one is lost, and then the line goes dead
			continue
		case index == 6:
			frame[100]++
		case index == 9:
			delay += audio.FramePeriod
		}
		listener.hear(frame, now.Add(delay), &count)
	}
	listener.countMissing(&count)
	if len(count.delays) != 18 || count.late != 1 || count.lost != 2+30-inFlight || count.delays.ms(1) != 30 || count.delays.ms(99) != 50 {
		t.Errorf("got %+v", count)
	}
}
