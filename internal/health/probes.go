package health

import (
	"context"
	"log/slog"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/health/alarms"
)

// Probes watch a server's own machine: its disk, its clock and its certificates.
func Probes(inForce func() *config.Config) []alarms.Probe {
	cfg := inForce()
	probes := []alarms.Probe{
		alarms.Disk(cfg.DataDir, cfg.Alarms.DiskLowMB),
		certificateProbe("web", inForce, func(cfg *config.Config) (string, string) { return cfg.Web.Certificate, cfg.Web.Key }),
		certificateProbe("SIP", inForce, func(cfg *config.Config) (string, string) { return cfg.SIP.Certificate, cfg.SIP.Key }),
		certificateProbe("NG9-1-1", inForce, func(cfg *config.Config) (string, string) { return cfg.NG911.Certificate, cfg.NG911.Key }),
	}
	if cfg.Alarms.NTP != "" {
		probes = append(probes, alarms.Clock(cfg.Alarms.NTP))
	}
	return probes
}

// certificateProbe reads a certificate's files whenever the server does: at the start and at each reload.
func certificateProbe(name string, inForce func() *config.Config, files func(*config.Config) (certificate, key string)) alarms.Probe {
	var loaded *config.Config
	var probe alarms.Probe
	return func(ctx context.Context, now time.Time) (commands []calls.Command, next time.Duration) {
		if cfg := inForce(); cfg != loaded {
			loaded = cfg
			if certificate, key := files(cfg); certificate != "" {
				var err error
				if probe, err = alarms.Certificate(name, certificate, key, time.Duration(cfg.Alarms.CertificateDays)*24*time.Hour); err != nil {
					slog.Error("cannot watch a certificate", "name", name, "error", err)
				}
			}
		}
		if probe != nil {
			commands, _ = probe(ctx, now)
		}
		return commands, time.Second
	}
}
