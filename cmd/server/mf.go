package main

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/answerpoint/answerpoint/internal/audio"
	"github.com/answerpoint/answerpoint/internal/mf"
	"github.com/answerpoint/answerpoint/internal/wav"
)

type mfCommand struct {
	Decode mfDecodeCommand `cmd:"" help:"Print the MF spill in a recording: KP as *, ST as #, STP as A, and ? for doubt."`
}

type mfDecodeCommand struct {
	File string `arg:"" help:"A WAV file."`
}

// Run feeds the recording to the receiver that calls use, a frame at a time.
func (c *mfDecodeCommand) Run(out io.Writer) error {
	file, err := os.Open(c.File)
	if err != nil {
		return err
	}
	defer file.Close()
	samples, err := wav.Read(file)
	if err != nil {
		return fmt.Errorf("%s: %w", c.File, err)
	}
	// The last symbol is complete only once the line has gone quiet.
	line := audio.Play(append(samples, make([]int16, audio.Rate/10)...))
	receiver := mf.NewReceiver()
	var spill strings.Builder
	for frame := new(audio.Frame); line.ReadFrame(frame); {
		spill.WriteString(receiver.Feed(frame))
	}
	_, err = fmt.Fprintln(out, spill.String())
	return err
}
