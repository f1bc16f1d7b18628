package center

import (
	"context"
	"encoding/json"
	"log/slog"
	"maps"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/health/alarms"
	"github.com/answerpoint/answerpoint/internal/health/metrics"
)

const (
	// believedSetting keeps the alarms that receivers may believe to be active.
	believedSetting = "alarms_believed"
	warmRetry       = 5 * time.Second
)

// Watch raises alarms, sends them out, and keeps the center's figures.
type Watch struct {
	Today   metrics.Today
	Metrics *metrics.Metrics

	center     *Center
	floor      *alarms.FloorWatch
	probes     []alarms.Probe
	dispatcher *alarms.Dispatcher // nil if there is no receiver
}

func newWatch(ctx context.Context, c *Center) (*Watch, error) {
	cfg := c.Config.Alarms
	w := &Watch{center: c, Metrics: metrics.New(c.Board.Floor, c.Health), floor: alarms.NewFloorWatch(alarms.Limits{
		Unanswered: config.Seconds(cfg.UnansweredSeconds), NoAudio: config.Seconds(cfg.NoAudioSeconds), Refused: config.Seconds(cfg.RefusedSeconds),
	})}
	if receivers := alarms.Receivers(cfg); len(receivers) > 0 {
		w.dispatcher = alarms.NewDispatcher(c.Config.Name, receivers, append(w.believed(ctx), c.Board.Floor().ActiveAlarms()...))
	}
	w.probes = Probes(c.InForce)
	return w, nil
}

// Probes watch a server's own machine: its disk, its clock and its certificates.
func Probes(inForce func() *config.Config) []alarms.Probe {
	cfg := inForce()
	probes := []alarms.Probe{
		alarms.Disk(cfg.DataDir, cfg.Alarms.DiskLowMB),
		certificateProbe("web", inForce, func(cfg *config.Config) (string, string) { return cfg.Web.Certificate, cfg.Web.Key }),
		certificateProbe("SIP", inForce, func(cfg *config.Config) (string, string) { return cfg.SIP.Certificate, cfg.SIP.Key }),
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

// believed never fails, since calls must be taken without it.
func (w *Watch) believed(ctx context.Context) (believed []calls.Alarm) {
	data, _, err := w.center.Store.Setting(ctx, believedSetting, 0)
	if err == nil && data != nil {
		err = json.Unmarshal(data, &believed)
	}
	if err != nil {
		slog.Error("cannot read which alarms had been sent out", "error", err)
	}
	return believed
}

func (w *Watch) remember(ctx context.Context, believed []calls.Alarm) error {
	_, version, err := w.center.Store.Setting(ctx, believedSetting, 0)
	if err != nil {
		return err
	}
	data, _ := json.Marshal(believed)
	return w.center.Store.SaveSetting(ctx, believedSetting, version, data)
}

func (w *Watch) run(ctx context.Context) {
	board := w.center.Board
	var workers sync.WaitGroup
	defer workers.Wait()
	workers.Go(func() { w.warm(ctx) })
	for _, probe := range w.probes {
		workers.Go(func() { probe.Run(ctx, board.Post) })
	}
	if w.dispatcher != nil {
		workers.Go(func() { w.dispatcher.Run(ctx, board.Post, w.remember) })
	}
	if device := w.center.Config.Alarms.Relays; device != "" {
		workers.Go(func() {
			alarms.Relays{Device: device, Floor: board.Floor, Health: w.center.Health, Post: board.Post}.Run(ctx)
		})
	}
	alarms.Probe(func(_ context.Context, now time.Time) ([]calls.Command, time.Duration) {
		return w.floor.Check(board.Floor(), now), patrolPeriod
	}).Run(ctx, board.Post)
}

func (w *Watch) warm(ctx context.Context) {
	for {
		err := w.Today.Warm(ctx, time.Now(), w.center.Store.CallsBefore)
		if err == nil || ctx.Err() != nil {
			return
		}
		slog.Error("cannot count today's calls", "error", err)
		select {
		case <-ctx.Done():
			return
		case <-time.After(warmRetry):
		}
	}
}

func (w *Watch) react(change switchboard.Change) {
	now := time.Now()
	w.Metrics.Count(change)
	for _, call := range change.Calls() {
		w.Today.Count(call, now)
	}
	for _, entry := range change.Entries {
		switch event := entry.Event.(type) {
		case calls.CallRefused:
			w.floor.Refused(event, now)
		case calls.Started:
			w.keepInputs(change.Before)
		}
	}
	if w.dispatcher != nil && !maps.Equal(change.Before.Alarms, change.After.Alarms) {
		w.dispatcher.Update(change.After.Alarms, now)
	}
}

// keepInputs raises outside alarms again after a restart, since their equipment will not repeat itself.
func (w *Watch) keepInputs(before *calls.Floor) {
	for _, alarm := range before.Alarms {
		if alarm.Input() != "" {
			w.center.Board.Post(calls.AlarmRaised{Key: alarm.Key, Severity: alarm.Severity, Text: alarm.Text})
		}
	}
}
