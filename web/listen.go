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
)

// Listen binds the web port and gives the pages' address. With a certificate, which may change, it speaks TLS.
func Listen(address string, certificate func() *tls.Certificate) (listener net.Listener, url string, err error) {
	if listener, err = net.Listen("tcp", address); err != nil {
		return nil, "", fmt.Errorf("web.listen: %w", err)
	}
	if certificate == nil || certificate() == nil {
		return listener, "http://" + listener.Addr().String(), nil
	}
	latest := func(*tls.ClientHelloInfo) (*tls.Certificate, error) { return certificate(), nil }
	return tls.NewListener(listener, &tls.Config{GetCertificate: latest, MinVersion: tls.VersionTLS12}), "https://" + listener.Addr().String(), nil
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
