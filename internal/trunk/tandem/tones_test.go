package tandem

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media/audio"
)

func TestWhatATandemsTonesMean(t *testing.T) {
	silence := audio.Play(nil)
	highTone := audio.Loop(slices.Concat(audio.Chord(2000, -20, 480), make([]int16, 2000)))
	type span struct {
		sound   audio.Source
		seconds int
	}
	for name, c := range map[string]struct {
		spans []span
		want  string
	}{
		"busy":         {[]span{{audio.DialTone(), 2}, {audio.Busy(), 5}}, "ended busy"},
		"reorder":      {[]span{{silence, 2}, {audio.Reorder(), 3}}, "ended refused by the network"},
		"high tone":    {[]span{{highTone, 3}}, "ended refused by the network"},
		"late busy":    {[]span{{silence, 15}, {audio.Busy(), 5}}, "connected ,ended busy"},
		"answered":     {[]span{{audio.Ringback(), 8}, {silence, 7}, {audio.Busy(), 5}}, "ringing ,connected "},
		"no answer":    {[]span{{audio.Ringback(), 30}}, "ringing ,ended no answer"},
		"quick answer": {[]span{{audio.DialTone(), 2}, {audio.Tone(700, -15), 12}}, "connected "},
		"a held note":  {[]span{{audio.Tone(480, -15), 8}}, ""},
	} {
		var reports []string
		watcher := NewWatcher(20*time.Second, func(state calls.PartyState, reason string) { reports = append(reports, string(state)+" "+reason) })
		noise := rand.New(rand.NewPCG(9, 11))
		for _, span := range c.spans {
			for range span.seconds * 50 {
				var frame audio.Frame
				span.sound.ReadFrame(&frame)
				for index := range frame {
					frame[index] += int16(noise.NormFloat64() * 200)
				}
				watcher.WriteFrame(&frame)
			}
		}
		if got := strings.Join(reports, ","); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
