package telephony

import (
	"sync/atomic"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// loudHeadset always speaks, and notes whether it hears anything.
type loudHeadset struct {
	reads atomic.Int32
	heard atomic.Bool
}

func (h *loudHeadset) ReadFrame(frame *audio.Frame) bool {
	frame[0] = 30000
	h.reads.Add(1)
	return true
}

func (h *loudHeadset) WriteFrame(frame *audio.Frame) {
	if *frame != (audio.Frame{}) {
		h.heard.Store(true)
	}
}

func TestAnIdleMicrophoneIsReadButNotHeard(t *testing.T) {
	s, e, headset := &System{mixer: media.NewMixer()}, &earpiece{position: 1}, &loudHeadset{}
	e.path.Store(new(duplex(headset)))
	s.playAt(e)
	go s.mixer.Run(t.Context())
	testkit.Eventually(t, "the microphone to be read", func() bool { return headset.reads.Load() > 2 })
	if headset.heard.Load() {
		t.Error("the position hears itself")
	}
}
