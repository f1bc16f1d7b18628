package center

import (
	"context"
	"log/slog"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// auditCommands puts what was done at the command line into the audit trail, which only the server may write.
func (c *Center) auditCommands(ctx context.Context) {
	for {
		stale := c.Settings.Stale()
		err := c.Settings.HandOverAudits(ctx, func(what string) error {
			return c.Board.Do(calls.Audited{User: "command line", What: what})
		})
		if err != nil && ctx.Err() == nil {
			slog.Error("cannot audit what was done at the command line", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-stale:
		}
	}
}
