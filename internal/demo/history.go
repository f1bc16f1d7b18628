package demo

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/centre"
)

func populateHistory(context.Context, *centre.Centre) error { return nil }
