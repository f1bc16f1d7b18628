package ua

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/trunk/wire"
	"github.com/emiago/sipgo/sip"
)

// Ping reports whether an address answers OPTIONS from an endpoint before ctx ends, even while a connection is still being made.
func Ping(ctx context.Context, from *wire.Endpoint, to sip.Uri) bool {
	alive := make(chan bool, 1)
	go func() { alive <- (&Agent{endpoint: from}).Provider(to, Credentials{}).Alive(ctx) }()
	select {
	case answered := <-alive:
		return answered
	case <-ctx.Done():
		return false
	}
}

// Endpoint is the agent's SIP address.
func (a *Agent) Endpoint() *wire.Endpoint { return a.endpoint }
