package centre

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/switchboard"
)

// Clerk writes call detail and reports.
type Clerk struct{}

func newClerk(context.Context, *Centre) (*Clerk, error) { return &Clerk{}, nil }

func (*Clerk) run(context.Context) {}

func (*Clerk) react(switchboard.Change) {}
