// Package records measures searches and reports with two million calls stored, and what they do to the journal.
package records

import (
	"context"
	"errors"
	"fmt"

	"github.com/answerpoint/answerpoint/internal/store"
)

// Options are the benchmark's flags.
type Options struct {
	Folder   string `arg:"" optional:"" help:"A data folder to keep. It is filled with invented calls unless it has some."`
	Calls    int    `help:"How many calls to invent (default 2000000, or 20000 with --quick)."`
	FillOnly bool   `help:"Make the data folder, and measure nothing."`
}

// Run gives the closing figure, and whether a target was missed.
func Run(ctx context.Context, o Options) (figure string, missed bool, err error) {
	db, err := store.Open(ctx, o.Folder)
	if err != nil {
		return "", false, err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	if users, err := db.Users(ctx); err != nil || len(users) > 0 {
		return "", false, errors.Join(err, fmt.Errorf("%s has users, so it may be a real center's: choose another folder", o.Folder))
	}
	if _, err := timed("fill", func() error { return fill(ctx, db, o.Calls) }); err != nil || o.FillOnly {
		return o.Folder + " is filled", false, err
	}
	return measure(ctx, db)
}
