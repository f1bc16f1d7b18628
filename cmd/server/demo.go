package main

import (
	"context"
	"io"

	"github.com/answerpoint/answerpoint/internal/training/demo"
)

type demoCommand struct {
	Listen  string `default:"127.0.0.1:8911" help:"The loopback address for the pages."`
	Data    string `placeholder:"DIR" help:"Keep the demo's data in this folder. Without it nothing is kept."`
	ACD     bool   `name:"acd" help:"Offer each call to one position, instead of ringing all."`
	Cluster bool   `help:"Run two servers and a witness, which the training page can stop and start. It does not go with --data."`
}

func (d demoCommand) Run(ctx context.Context, out io.Writer) error {
	return demo.Run(ctx, demo.Options{Listen: d.Listen, DataDir: d.Data, ACD: d.ACD, Cluster: d.Cluster}, out)
}
