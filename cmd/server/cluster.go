package main

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"sync/atomic"
	"text/tabwriter"

	"github.com/answerpoint/answerpoint/internal/cluster"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/web"
)

// clusterCommands are the commands that run several servers as one.
type clusterCommands struct {
	Cluster struct {
		Init   clusterInit   `cmd:"" help:"Make this server, with its records, the first of a cluster, and print the token. Stop it first."`
		Join   clusterJoin   `cmd:"" help:"Join the cluster that a token is for. The cluster's records and accounts take the place of this server's."`
		Token  clusterToken  `cmd:"" help:"Print the token that another server joins with."`
		Status clusterStatus `cmd:"" help:"List the members, with their roles and lag."`
		Remove clusterRemove `cmd:"" help:"Take a stopped member out of the cluster."`
	} `cmd:"" help:"Run several servers as one."`
}

func (f configFlag) withConfig(work func(config.Config) error) error {
	cfg, err := config.Load(f.Config)
	if err != nil {
		return err
	}
	return work(cfg)
}

type clusterInit struct{ configFlag }

func (c clusterInit) Run(ctx context.Context, out io.Writer) error {
	return c.withConfig(func(cfg config.Config) error {
		token, err := cluster.Init(ctx, cfg)
		if err == nil {
			fmt.Fprintf(out, "Start this server. Then run this on each of the others, and keep the token secret:\n\n  answerpoint cluster join --config FILE %s\n", token)
		}
		return err
	})
}

type clusterJoin struct {
	configFlag
	Token string `arg:"" help:"What cluster init or cluster token printed, or - to read it from standard input."`
}

func (c clusterJoin) Run(ctx context.Context, in io.Reader, out io.Writer) error {
	if c.Token == "-" {
		if _, err := fmt.Fscan(in, &c.Token); err != nil {
			return fmt.Errorf("reading the token: %w", err)
		}
	}
	return c.withConfig(func(cfg config.Config) error {
		err := cluster.Join(ctx, cfg, c.Token)
		if err == nil {
			fmt.Fprintln(out, "The token is good. Start this server, and it will take its place.")
		}
		return err
	})
}

type clusterToken struct{ configFlag }

func (c clusterToken) Run(out io.Writer) error {
	return c.withConfig(func(cfg config.Config) error {
		token, err := cluster.Token(cfg)
		if err == nil {
			fmt.Fprintln(out, token)
		}
		return err
	})
}

type clusterStatus struct{ configFlag }

func (c clusterStatus) Run(ctx context.Context, out io.Writer) error {
	return c.withConfig(func(cfg config.Config) error {
		members, err := cluster.List(ctx, cfg)
		if err != nil {
			return err
		}
		table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "name\trole\tlag\taddress")
		for _, member := range members {
			fmt.Fprintf(table, "%s\t%s\t%d\t%s\n", member.Name, member.Role, member.Lag, member.Address)
		}
		err = table.Flush()
		for _, member := range members { // apart from the table, which programs read
			for _, trouble := range member.Troubles {
				fmt.Fprintf(os.Stderr, "%s: %s\n", member.Name, trouble)
			}
		}
		return err
	})
}

type clusterRemove struct {
	configFlag
	Name string `arg:"" help:"The member's name."`
}

func (c clusterRemove) Run(ctx context.Context) error {
	return c.withConfig(func(cfg config.Config) error { return cluster.Remove(ctx, cfg, c.Name) })
}

// serveAsMember keeps the pages up until the calls have been handed over.
func (s serveCommand) serveAsMember(ctx context.Context, cfg config.Config, supervise supervisor) error {
	var certificate atomic.Pointer[tls.Certificate]
	node, err := cluster.Start(ctx, cfg)
	if err != nil {
		return err
	}
	pages, stopPages := context.WithCancel(context.WithoutCancel(ctx))
	defer stopPages()
	served := make(chan error, 1)
	if !cfg.Cluster.Witness {
		listener, _, err := listenForPages(cfg.Web, &certificate)
		if err != nil {
			return errors.Join(err, node.Close())
		}
		go func() { served <- web.Serve(pages, listener, web.NewClustered(node, web.Options{})) }()
	}
	slog.Info("running in a cluster", "server", cfg.Cluster.Name)
	defer supervise(node.Health, func() {
		if term := node.Term(); term != nil {
			s.reload(term.Center, &certificate)
		}
		if err := s.reloadMember(node, &certificate); err != nil {
			slog.Error("the configuration was not reloaded, and nothing has changed", "error", err)
		}
	})()
	select {
	case <-ctx.Done():
	case err = <-served:
	}
	return errors.Join(err, node.Close())
}

func (s serveCommand) reloadMember(node *cluster.Node, certificate *atomic.Pointer[tls.Certificate]) error {
	return s.withConfig(func(cfg config.Config) error {
		renewed, err := webCertificate(cfg.Web)
		if err == nil {
			err = node.Reconfigure(cfg)
		}
		if err == nil && renewed != nil {
			certificate.Store(renewed)
		}
		return err
	})
}
