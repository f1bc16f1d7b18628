// Records measures searches and reports with two million calls stored, and what they do to the journal.
//
//	go run ./bench/records [--calls N] [--fill-only] FOLDER
//
// It first fills FOLDER with invented calls, unless it has some. That is an ordinary data folder, for any other benchmark too.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"

	"github.com/answerpoint/answerpoint/internal/store"
)

func main() {
	count := flag.Int("calls", 2_000_000, "how many calls to invent")
	fillOnly := flag.Bool("fill-only", false, "make the data folder, and measure nothing")
	flag.Parse()
	if flag.NArg() != 1 || *count < 1 {
		fmt.Fprintln(os.Stderr, "usage: go run ./bench/records [--calls N] [--fill-only] FOLDER")
		os.Exit(2)
	}
	if err := run(context.Background(), flag.Arg(0), *count, *fillOnly); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(ctx context.Context, folder string, count int, fillOnly bool) (err error) {
	db, err := store.Open(ctx, folder)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	if users, err := db.Users(ctx); err != nil || len(users) > 0 {
		return errors.Join(err, fmt.Errorf("%s has users, so it may be a real centre's: choose another folder", folder))
	}
	if _, err := timed("fill", func() error { return fill(ctx, db, count) }); err != nil || fillOnly {
		return err
	}
	return measure(ctx, db)
}
