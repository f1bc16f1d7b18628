package trunk

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/trunk/ua"
	"github.com/answerpoint/answerpoint/internal/trunk/wire"
)

// Pinger asks after a SIP address from the port that calls use, so that it meets the same cables and filters.
type Pinger interface {
	Ping(ctx context.Context, address string) (answered bool)
}

// Ping is Pinger's for the active server.
func (s *Server) Ping(ctx context.Context, address string) bool {
	return ping(ctx, s.agent.Endpoint(), address)
}

// Ping is Pinger's for a standby.
func (s *Steerer) Ping(ctx context.Context, address string) bool {
	return ping(ctx, s.endpoint, address)
}

func ping(ctx context.Context, from *wire.Endpoint, address string) bool {
	uri, err := wire.ParseURI(address)
	return err == nil && ua.Ping(ctx, from, uri)
}
