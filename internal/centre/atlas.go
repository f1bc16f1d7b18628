package centre

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/switchboard"
)

// Atlas holds the county's map.
type Atlas struct{}

func newAtlas(context.Context, *Centre) (*Atlas, error) { return &Atlas{}, nil }

func (*Atlas) run(context.Context) {}

func (*Atlas) react(switchboard.Change) {}
