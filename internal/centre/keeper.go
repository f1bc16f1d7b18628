package centre

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/switchboard"
)

// Keeper removes what has been kept long enough.
type Keeper struct{}

func newKeeper(context.Context, *Centre) (*Keeper, error) { return &Keeper{}, nil }

func (*Keeper) run(context.Context) {}

func (*Keeper) react(switchboard.Change) {}
