package main

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log"
	"log/slog"
	"net"
	"os"
	"os/signal"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/web"
)

type serveCommand struct{ configFlag }

func (s serveCommand) Run(ctx context.Context) error {
	hangUps := make(chan os.Signal, 1)
	signal.Notify(hangUps, syscall.SIGHUP)
	defer signal.Stop(hangUps)
	lines := newPatientLog(os.Stderr)
	log.SetOutput(lines)
	defer lines.close()
	defer log.SetOutput(os.Stderr)

	cfg, err := config.Load(s.Config)
	if err != nil {
		return err
	}
	calmMonitor()
	supervise := newSupervisor(ctx, hangUps)
	if cfg.Clustered() {
		return s.serveAsMember(ctx, cfg, supervise)
	}
	var certificate atomic.Pointer[tls.Certificate]
	listener, url, err := listenForPages(cfg.Web, &certificate)
	if err != nil {
		return err
	}
	defer listener.Close()
	c, err := center.Start(ctx, cfg)
	if err != nil {
		return err
	}
	slog.Info("taking calls", "web", url, "sip", c.SIPAddress())
	stop := supervise(c.Health, func() { s.reload(c, &certificate) })
	err = web.Serve(ctx, listener, web.New(c, web.Options{}))
	stop()
	return errors.Join(err, c.Close())
}

// supervisor feeds the watchdog and reloads on SIGHUP, until stop.
type supervisor func(health func() error, reload func()) (stop func())

func newSupervisor(ctx context.Context, hangUps <-chan os.Signal) supervisor {
	return func(health func() error, reload func()) func() {
		ctx, stop := context.WithCancel(ctx)
		var helpers sync.WaitGroup
		helpers.Go(func() { feedWatchdog(ctx, health) })
		helpers.Go(func() {
			for {
				select {
				case <-ctx.Done():
					return
				case <-hangUps:
					reload()
				}
			}
		})
		return func() { stop(); helpers.Wait() }
	}
}

// listenForPages serves whichever certificate is the latest.
func listenForPages(cfg config.Web, certificate *atomic.Pointer[tls.Certificate]) (net.Listener, string, error) {
	first, err := webCertificate(cfg)
	if err != nil {
		return nil, "", err
	}
	certificate.Store(first)
	return web.Listen(cfg.Listen, certificate.Load)
}

func webCertificate(cfg config.Web) (certificate *tls.Certificate, err error) {
	if cfg.Certificate != "" {
		certificate = new(tls.Certificate)
		if *certificate, err = tls.LoadX509KeyPair(cfg.Certificate, cfg.Key); err != nil {
			return nil, fmt.Errorf("web.certificate: %w", err)
		}
	}
	return certificate, nil
}

func (s serveCommand) reload(c *center.Center, certificate *atomic.Pointer[tls.Certificate]) {
	const alarm = "configuration"
	var renewed *tls.Certificate
	var needRestart []string
	cfg, err := config.Load(s.Config)
	if err == nil {
		renewed, err = webCertificate(cfg.Web)
	}
	if err == nil {
		needRestart, err = c.Reload(cfg)
	}
	if err != nil {
		slog.Error("the configuration was not reloaded, and nothing has changed", "error", err)
		c.Board.Post(calls.AlarmRaised{Key: alarm, Severity: calls.Minor, Text: "The configuration file has a fault, and would stop a restart: see the log"})
		return
	}
	if renewed != nil {
		certificate.Store(renewed)
	}
	c.Board.Post(calls.AlarmCleared{Key: alarm})
	slog.Info("the configuration was reloaded")
	if len(needRestart) > 0 {
		slog.Warn("some changes wait for a restart", "keys", strings.Join(needRestart, ", "))
	}
}
