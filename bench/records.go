package main

import (
	"context"

	"github.com/answerpoint/answerpoint/bench/records"
)

type recordsCommand struct{ records.Options }

func (r recordsCommand) Run(b *bench) (err error) {
	if r.Folder == "" {
		r.Folder = b.TempDir()
	}
	if r.Calls <= 0 {
		r.Calls = map[bool]int{false: 2_000_000, true: 20_000}[b.quick]
	}
	b.figure, b.missed, err = records.Run(context.Background(), r.Options)
	return err
}
