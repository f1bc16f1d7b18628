package center

import (
	"context"
	"log/slog"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/internal/telephony"
)

// Membership ties a center to the cluster that it is the active server of.
type Membership struct {
	Replica *store.Replica // it stays open when the center closes
	// Unsaved gives what follows the database's last entry in some server's memory, and the sign-ins of that time, or nil.
	Unsaved func(last calls.Entry) ([]calls.Entry, []store.Session)
	// Apart means that another server may still be carrying the calls on the floor, so their lines are left alone.
	Apart bool
	// Vacate frees the SIP address.
	Vacate func()
	// Wrote is told of each commit, and Settle waits a short while for the other servers to have them.
	Wrote, Settle func()
	// Entitled waits while a server that was frozen finds out whether it is still the active one, and says.
	Entitled func() bool
}

// StartAsMember is Start for a cluster's active server.
func StartAsMember(ctx context.Context, cfg config.Config, member Membership) (*Center, error) {
	return (&Center{Config: cfg, cluster: &member}).start(ctx)
}

func (m *Membership) journal(ctx context.Context, batches []store.Batch) error {
	if !m.Entitled() {
		return nil // they come of messages that waited while it was frozen, and have gone to the new server too
	}
	defer m.Wrote()
	if err := m.Replica.Prepare(ctx); err != nil {
		return err
	}
	return m.Replica.Append(ctx, batches)
}

// resume takes up what a failed disk kept out of the database.
func (c *Center) resume(last calls.Entry) {
	entries, sessions := c.cluster.Unsaved(last)
	if err := c.Board.Resume(entries); err != nil {
		slog.Error("cannot take up the records that were held in memory; their server will send them to be merged", "error", err)
	} else if sessions != nil {
		c.Sessions.Inherit(sessions)
	}
}

// forTelephony holds up the audio clock for good once another server has the calls.
func (m *Membership) forTelephony(ctx context.Context) *telephony.Cluster {
	if m == nil {
		return nil
	}
	return &telephony.Cluster{Settle: m.Settle, Entitled: m.Entitled, Fence: func() {
		if !m.Entitled() {
			<-ctx.Done()
		}
	}}
}
