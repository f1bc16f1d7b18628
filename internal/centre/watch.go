package centre

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/switchboard"
)

// Watch raises alarms and sends them out.
type Watch struct{}

func newWatch(context.Context, *Centre) (*Watch, error) { return &Watch{}, nil }

func (*Watch) run(context.Context) {}

func (*Watch) react(switchboard.Change) {}
