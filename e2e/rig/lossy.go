package rig

import (
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// Lose has the party hum on a line that loses one packet in so many, until Use.
func (p *Party) Lose(oneIn int) {
	p.site.mixer.SetBridge(p.bridge, []media.Route{
		{To: p.Losing(oneIn), From: []media.Feed{{Source: audio.Tone(p.Hertz, ToneDBm0)}}},
		{To: p, From: []media.Feed{{Source: p.Audio()}}},
	})
}
