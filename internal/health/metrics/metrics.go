// Package metrics counts what the center does: today's figures for the board,
// and Prometheus metrics. Neither holds a caller's data.
package metrics

import (
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
)

const prefix = "answerpoint_"

// Metrics serves the Prometheus text format. Every label's value comes from the configuration or the program.
type Metrics struct {
	http.Handler
	calls   *prometheus.CounterVec
	lookups *prometheus.CounterVec
	raised  *prometheus.CounterVec
	waits   prometheus.Histogram
}

// New reads the floor and the server's health at each scrape.
func New(floor func() *calls.Floor, health func() error) *Metrics {
	counter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return prometheus.NewCounterVec(prometheus.CounterOpts{Name: prefix + name, Help: help}, labels)
	}
	m := &Metrics{
		calls:   counter("calls_total", "Incoming calls, by what happened to them.", "kind", "event"),
		lookups: counter("ali_lookups_total", "ALI lookups, by result.", "status"),
		raised:  counter("alarms_raised_total", "Alarms raised.", "severity"),
		waits: prometheus.NewHistogram(prometheus.HistogramOpts{
			Name: prefix + "answer_seconds", Help: "Time to answer 9-1-1 calls.", Buckets: []float64{2, 5, 10, 15, 20, 30, 60, 120},
		}),
	}
	// A counter that starts at zero shows its first step as an increase.
	for _, event := range []string{"presented", "answered", "abandoned", "refused"} {
		m.calls.WithLabelValues(string(calls.Emergency), event)
		m.calls.WithLabelValues(string(calls.AdminLine), event)
	}
	m.raised.WithLabelValues(string(calls.Major))
	m.raised.WithLabelValues(string(calls.Minor))
	registry := prometheus.NewRegistry()
	registry.MustRegister(m.calls, m.lookups, m.raised, m.waits, gauges{floor, health},
		collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	m.Handler = promhttp.HandlerFor(registry, promhttp.HandlerOpts{MaxRequestsInFlight: 4})
	return m
}

// Count takes in one change of the floor.
func (m *Metrics) Count(change switchboard.Change) {
	for _, entry := range change.Entries {
		switch event := entry.Event.(type) {
		case calls.AlarmRaised:
			m.raised.WithLabelValues(string(event.Severity)).Inc()
		case calls.ALIReceived:
			m.lookups.WithLabelValues(string(event.ALI.Status)).Inc()
		}
	}
	for _, call := range change.Calls() {
		if call.Kind != calls.Outgoing {
			m.countCall(change.Before.Calls[call.ID], call)
		}
	}
}

func (m *Metrics) countCall(before, call *calls.Call) {
	var was Figures
	if before != nil {
		was = figuresOf(before)
	}
	is := figuresOf(call)
	for event, step := range map[string]int{
		"presented": is.Received - is.Refused - (was.Received - was.Refused), "answered": is.Answered - was.Answered,
		"abandoned": is.Abandoned - was.Abandoned, "refused": is.Refused - was.Refused,
	} {
		if step > 0 {
			m.calls.WithLabelValues(string(call.Kind), event).Inc()
		}
	}
	if is.Answered > was.Answered && call.Kind == calls.Emergency {
		m.waits.Observe(call.AnsweredAt.Sub(call.StartedAt).Seconds())
	}
}

// gauges describes the floor at the moment of a scrape.
type gauges struct {
	floor  func() *calls.Floor
	health func() error
}

// Describe declares nothing, since links and alarms come and go.
func (gauges) Describe(chan<- *prometheus.Desc) {}

func (g gauges) Collect(out chan<- prometheus.Metric) {
	gauge := func(name, help string, value float64, labels prometheus.Labels) {
		out <- prometheus.MustNewConstMetric(prometheus.NewDesc(prefix+name, help, nil, labels), prometheus.GaugeValue, value)
	}
	floor := g.floor()
	gauge("healthy", "1 while calls can be taken.", float64(count(g.health() == nil)), nil)
	gauge("callbacks_open", "Abandoned callers still to call back.", float64(len(floor.CallbackList())), nil)
	var longest time.Duration
	if since := LongestWaitSince(floor); !since.IsZero() {
		longest = time.Since(since)
	}
	gauge("longest_wait_seconds", "How long the oldest ringing 9-1-1 call has rung.", longest.Seconds(), nil)
	for _, state := range []calls.State{calls.Ringing, calls.Talking, calls.Held, calls.Transferred} {
		live := floor.Select(func(c *calls.Call) bool { return c.State == state })
		gauge("calls", "Live calls.", float64(len(live)), prometheus.Labels{"state": string(state)})
	}
	gauge("positions_staffed", "Positions that someone is signed in at.", float64(len(floor.Desks)), nil)
	gauge("positions_available", "Positions that could take a call now.", float64(Available(floor)), nil)
	for _, group := range floor.Rules().Groups {
		labels := prometheus.Labels{"group": group.Name}
		gauge("trunks", "Trunks configured.", float64(len(group.Trunks)), labels)
		gauge("trunks_busy", "Trunks with a call on them.", float64(len(floor.TrunkUse(group.Name))), labels)
	}
	for name, link := range floor.Links {
		gauge("link_up", "1 while a link is up.", float64(count(link.Up)), prometheus.Labels{"link": name})
	}
	active := map[calls.Severity]float64{calls.Major: 0, calls.Minor: 0}
	for key, alarm := range floor.Alarms {
		active[alarm.Severity]++
		gauge("alarm", "1 for each active alarm.", 1, prometheus.Labels{"key": key, "severity": string(alarm.Severity)})
	}
	for severity, number := range active {
		gauge("alarms_active", "Active alarms.", number, prometheus.Labels{"severity": string(severity)})
	}
}

// LongestWaitSince is when the longest-ringing 9-1-1 call began to ring, or zero.
func LongestWaitSince(floor *calls.Floor) (since time.Time) {
	for _, call := range floor.Calls {
		if call.State == calls.Ringing && call.Kind == calls.Emergency && (since.IsZero() || call.Since.Before(since)) {
			since = call.Since
		}
	}
	return since
}

// Available counts the positions that could take a call now.
func Available(floor *calls.Floor) (free int) {
	for _, desk := range floor.Desks {
		free += count(floor.Available(desk))
	}
	return free
}
