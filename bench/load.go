package main

import "github.com/answerpoint/answerpoint/bench/load"

type loadCommand struct{ load.Options }

func (l loadCommand) Run(b *bench) error { //nolint:unparam // kong wants an error
	b.figure = (&load.Run{Options: l.Options, T: b, Program: b.program, Quick: b.quick, Miss: b.miss}).Measure()
	return nil
}
