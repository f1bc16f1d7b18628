package center

import (
	"context"

	"github.com/answerpoint/answerpoint/internal/center/switchboard"
)

// A service follows the calls without being needed to carry them.
type service interface {
	run(context.Context)
	// react runs on the call loop, and must not block.
	react(switchboard.Change)
}

// Services are the parts of a center beside its calls.
type Services struct {
	Locator  *Locator
	CAD      *CAD
	Atlas    *Atlas
	Recorder *Recorder
	Keeper   *Keeper
	Clerk    *Clerk
	Watch    *Watch

	all []service
}

func (c *Center) openServices(ctx context.Context) (err error) {
	c.Locator = openService(ctx, c, newLocator, &err)
	c.CAD = openService(ctx, c, newCAD, &err)
	c.Atlas = openService(ctx, c, newAtlas, &err)
	c.Recorder = openService(ctx, c, newRecorder, &err)
	c.Keeper = openService(ctx, c, newKeeper, &err)
	c.Clerk = openService(ctx, c, newClerk, &err)
	c.Watch = openService(ctx, c, newWatch, &err)
	return err
}

// openService does nothing once an earlier one has failed.
func openService[S service](ctx context.Context, c *Center, open func(context.Context, *Center) (S, error), err *error) (opened S) {
	if *err == nil {
		opened, *err = open(ctx, c)
		c.all = append(c.all, opened)
	}
	return opened
}
