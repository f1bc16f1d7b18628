package main

import (
	"context"
	"fmt"
	"io"

	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/health/checkup"
)

type checkCommand struct {
	Offline bool `help:"Check only the configuration and the files that it names, and use no port or link."`
	configFlag
}

func (c checkCommand) Run(ctx context.Context, out io.Writer) error {
	cfg, err := config.Load(c.Config)
	if err != nil {
		return err
	}
	meter := showProgress("Checking")
	findings := checkup.Run(ctx, cfg, c.Offline)
	meter.stop()
	if ctx.Err() != nil {
		return ctx.Err()
	}
	counts := map[checkup.Verdict]int{}
	for _, finding := range findings {
		counts[finding.Verdict]++
		fmt.Fprintf(out, "%-5s %s: %s\n", finding.Verdict, finding.Subject, finding.Text)
		if finding.Fix != "" {
			fmt.Fprintf(out, "      %s\n", finding.Fix)
		}
	}
	fmt.Fprintf(out, "\nFaults: %d. Warnings: %d. Not tried: %d.\n", counts[checkup.Fault], counts[checkup.Warning], counts[checkup.Skipped])
	if counts[checkup.Fault] > 0 {
		return fmt.Errorf("fix each line marked %s, and check again", checkup.Fault)
	}
	return nil
}
