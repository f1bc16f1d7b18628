package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/answerpoint/answerpoint/internal/ali"
)

type aliCommand struct {
	Parse aliParseCommand `cmd:"" help:"Print one ALI record as JSON."`
}

type aliParseCommand struct {
	Format []string `default:"30W" help:"The record's layout: 30W or XY, or both with a comma."`
	File   string   `arg:"" help:"One record, with or without its frame and header."`
}

func (c *aliParseCommand) Run(out io.Writer) error {
	if len(c.Format) == 0 {
		return errors.New("--format names no format")
	}
	formats, err := ali.FindFormats(c.Format, ali.FormatNamed)
	if err != nil {
		return err
	}
	file, err := os.Open(c.File)
	if err != nil {
		return err
	}
	defer file.Close()
	record, err := formats.ParseCapture(file)
	if err != nil {
		return fmt.Errorf("%s: %w", c.File, err)
	}
	encoder := json.NewEncoder(out)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	return encoder.Encode(record)
}
