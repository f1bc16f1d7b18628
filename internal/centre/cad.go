package centre

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/switchboard"
)

// CAD sends records to dispatch.
type CAD struct{}

func newCAD(context.Context, *Centre) (*CAD, error) { return &CAD{}, nil }

func (*CAD) run(context.Context) {}

func (*CAD) react(switchboard.Change) {}
