package centre

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/audio"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/switchboard"
)

// Recorder records every call.
type Recorder struct{}

func newRecorder(context.Context, *Centre) (*Recorder, error) { return &Recorder{}, nil }

func (*Recorder) run(context.Context) {}

func (*Recorder) react(switchboard.Change) {}

// routes are added to a live call's bridge whenever it is routed. source gives nil for a member that has no sound.
func (*Recorder) routes(_ *calls.Call, _ []calls.Path, source func(calls.Member) audio.Source) []media.Route {
	return nil
}
