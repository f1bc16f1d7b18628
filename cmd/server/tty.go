package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
	"github.com/answerpoint/answerpoint/internal/tty"
)

type ttyCommand struct {
	Decode ttyDecodeCommand `cmd:"" help:"Print the TTY text in a WAV file."`
	Detect ttyDetectCommand `cmd:"" help:"Print the TTY mode in a WAV file and the second of detection, or none."`
	Encode ttyEncodeCommand `cmd:"" help:"Write a text as Baudot tones in a WAV file."`
}

type ttyDecodeCommand struct {
	File string `arg:"" help:"The WAV file."`
}

func (c *ttyDecodeCommand) Run(ctx context.Context, out io.Writer) error {
	var text []rune
	modem := tty.NewModem(tty.Listener{Received: func(received string) {
		for _, char := range received {
			if char == '\b' {
				text = text[:max(0, len(text)-1)]
			} else {
				text = append(text, char)
			}
		}
	}})
	modem.Expect()
	if err := playFile(ctx, c.File, modem.WriteFrame); err != nil {
		return err
	}
	_, err := fmt.Fprintln(out, strings.TrimSuffix(string(text), "\n"))
	return err
}

type ttyDetectCommand struct {
	File string `arg:"" help:"The WAV file."`
}

func (c *ttyDetectCommand) Run(ctx context.Context, out io.Writer) error {
	verdict, frames := "none", 0
	modem := tty.NewModem(tty.Listener{Detected: func(mode tty.Mode, _ float64) {
		if verdict == "none" {
			verdict = fmt.Sprintf("%s %.2f", mode, float64(frames)*audio.FramePeriod.Seconds())
		}
	}})
	err := playFile(ctx, c.File, func(frame *audio.Frame) {
		frames++
		modem.WriteFrame(frame)
	})
	if err != nil {
		return err
	}
	_, err = fmt.Fprintln(out, verdict)
	return err
}

type ttyEncodeCommand struct {
	Out  string `required:"" placeholder:"FILE.wav" help:"The WAV file to write, or overwrite."`
	Text string `arg:"" help:"The text to send."`
}

func (c *ttyEncodeCommand) Run(out io.Writer) error {
	text, lacking := tty.Fold(c.Text)
	if text == "" {
		return errors.New("the text has nothing that Baudot can send")
	}
	if len(text) > tty.MaxPending {
		return tty.ErrTooMuchText
	}
	var file bytes.Buffer
	if err := wav.Write(&file, tty.Encode(text)); err != nil {
		return err
	}
	if err := os.WriteFile(c.Out, file.Bytes(), 0o644); err != nil {
		return err
	}
	if len(lacking) == 0 {
		return nil
	}
	_, err := fmt.Fprintf(out, "Baudot lacks %q, so the text was written as %q\n", string(lacking), text)
	return err
}
