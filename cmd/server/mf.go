package main

import (
	"context"
	"fmt"
	"io"
	"strings"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/trunk/mf"
)

type mfCommand struct {
	Decode mfDecodeCommand `cmd:"" help:"Print the MF spill in a recording: KP as *, ST as #, STP as A, and ? for doubt."`
}

type mfDecodeCommand struct {
	File string `arg:"" help:"A WAV file."`
}

// Run feeds the recording to the receiver that calls use, a frame at a time.
func (c *mfDecodeCommand) Run(ctx context.Context, out io.Writer) error {
	receiver := mf.NewReceiver()
	var spill strings.Builder
	if err := playFile(ctx, c.File, func(frame *audio.Frame) { spill.WriteString(receiver.Feed(frame)) }); err != nil {
		return err
	}
	_, err := fmt.Fprintln(out, spill.String())
	return err
}
