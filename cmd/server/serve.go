package main

import (
	"context"
	"errors"
	"io"
	"log/slog"

	"github.com/answerpoint/answerpoint/internal/centre"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/demo"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/web"
)

// configFlag is shared by the commands that work on a centre's data.
type configFlag struct {
	Config string `required:"" placeholder:"FILE" help:"The configuration file."`
}

// withStore runs work on the centre's database, which a running server may have open too.
func (f configFlag) withStore(ctx context.Context, work func(*store.Store) error) error {
	cfg, err := config.Load(f.Config)
	if err != nil {
		return err
	}
	db, err := store.Open(ctx, cfg.DataDir)
	if err != nil {
		return err
	}
	return errors.Join(work(db), db.Close())
}

type serveCommand struct{ configFlag }

func (s serveCommand) Run(ctx context.Context) error {
	cfg, err := config.Load(s.Config)
	if err != nil {
		return err
	}
	listener, url, err := web.Listen(cfg.Web)
	if err != nil {
		return err
	}
	defer listener.Close()
	c, err := centre.Start(ctx, cfg)
	if err != nil {
		return err
	}
	slog.Info("taking calls", "web", url, "sip", c.SIPAddress())
	return errors.Join(web.Serve(ctx, listener, web.New(c, web.Options{})), c.Close())
}

type demoCommand struct {
	Listen string `default:"127.0.0.1:8911" help:"The loopback address for the pages."`
	Data   string `placeholder:"DIR" help:"Keep the demo's data in this folder. Without it nothing is kept."`
	ACD    bool   `name:"acd" help:"Offer each call to one position, instead of ringing all."`
}

func (d demoCommand) Run(ctx context.Context, out io.Writer) error {
	return demo.Run(ctx, demo.Options{Listen: d.Listen, DataDir: d.Data, ACD: d.ACD}, out)
}
