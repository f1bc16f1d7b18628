package site

import (
	"sync"

	"golang.org/x/time/rate"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
)

// What one user at one position may do.
const (
	// They may make this many changes a second, far more than fingers can.
	changeRate  = 100
	ChangeBurst = 500

	// MaxUnderWay bounds their open requests and WebSockets together.
	MaxUnderWay = 200
)

// The refusals of a runaway client.
const (
	ErrTooManyChanges auth.TooFast = "Too many actions at once. Wait a moment."
	errTooManyOpen    auth.TooFast = "Too many pages or requests are open at once. Close some."
)

// clientLimits keep one runaway client from filling the memory, the call loop and the journal.
type clientLimits struct {
	mu      sync.Mutex
	byActor map[calls.Actor]*allowance
}

type allowance struct {
	changes  *rate.Limiter
	underWay chan struct{}
}

func (c *clientLimits) of(actor calls.Actor) *allowance {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byActor == nil {
		c.byActor = map[calls.Actor]*allowance{}
	}
	if c.byActor[actor] == nil {
		c.byActor[actor] = &allowance{rate.NewLimiter(changeRate, ChangeBurst), make(chan struct{}, MaxUnderWay)}
	}
	return c.byActor[actor]
}

// AllowChange counts a change, and refuses one too many.
func (s *Site) AllowChange(actor calls.Actor) error {
	if !s.limits.of(actor).changes.Allow() {
		return ErrTooManyChanges
	}
	return nil
}

// begin counts a request until done is called.
func (c *clientLimits) begin(actor calls.Actor) (done func(), err error) {
	underWay := c.of(actor).underWay
	select {
	case underWay <- struct{}{}:
		return func() { <-underWay }, nil
	default:
		return nil, errTooManyOpen
	}
}
