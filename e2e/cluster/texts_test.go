//go:build linux

package cluster

import (
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

func TestNoAcknowledgedTextIsLostOrDoubledByATakeover(t *testing.T) {
	suite.APILane.Join(t)
	c := startAlone(t, rig.Options{Extra: strings.Replace(rig.NG911, "127.0.0.1", "", 1)}) // each server has a namespace of its own
	seat := c.Seat("taker1", 1)
	chatters := []*suite.Chatter{suite.StartChatter(t, c.Site, sim.TextSpec{From: dana}), suite.StartChatter(t, c.Site, sim.TextSpec{From: lee, Passive: true})}
	seat.Answer(dana)
	awaitMore := func() {
		for _, chatter := range chatters {
			chatter.AwaitMore(t)
		}
	}
	awaitMore()
	freeze.cause(c.East) // which leaves its connections open
	c.Use(c.AwaitActive(c.West), seat)
	awaitMore()
	freeze.mend(c.East)
	c.AwaitWhole()
	kill.cause(c.West)
	c.Use(c.AwaitActive(c.East), seat)
	awaitMore()
	for _, chatter := range chatters {
		chatter.Check(t, seat)
	}
}
