package sim

import (
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// Losing is a way onto the line, in place of Audio, that loses one packet in so many.
func (l *Line) Losing(oneIn int) audio.Sink { return &lossyLine{stream: l.Audio(), oneIn: oneIn} }

type lossyLine struct {
	stream        *media.Stream
	oneIn, frames int
}

func (l *lossyLine) WriteFrame(frame *audio.Frame) {
	if l.frames++; l.frames%l.oneIn == 0 {
		l.stream.LoseFrame()
	} else {
		l.stream.WriteFrame(frame)
	}
}
