package demo

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/centre"
)

func populateMap(context.Context, *centre.Centre) error { return nil }
