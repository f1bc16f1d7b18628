package web

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"time"

	"github.com/answerpoint/answerpoint/internal/config"
)

// Listen binds the web port, with TLS if a certificate is configured, and gives the pages' address.
func Listen(cfg config.Web) (listener net.Listener, url string, err error) {
	var security *tls.Config
	if cfg.Certificate != "" {
		certificate, err := tls.LoadX509KeyPair(cfg.Certificate, cfg.Key)
		if err != nil {
			return nil, "", fmt.Errorf("web.certificate: %w", err)
		}
		security = &tls.Config{Certificates: []tls.Certificate{certificate}, MinVersion: tls.VersionTLS12}
	}
	if listener, err = net.Listen("tcp", cfg.Listen); err != nil {
		return nil, "", fmt.Errorf("web.listen: %w", err)
	}
	if security == nil {
		return listener, "http://" + listener.Addr().String(), nil
	}
	return tls.NewListener(listener, security), "https://" + listener.Addr().String(), nil
}

// Serve serves until ctx ends.
func Serve(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler:           handler,
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ConnState:         newConnectionLimits().track,
		ReadHeaderTimeout: 10 * time.Second,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    32 << 10,
		ErrorLog:          slog.NewLogLogger(slog.Default().Handler(), slog.LevelDebug),
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}
