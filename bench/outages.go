package main

import (
	"net/http"
	"slices"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// overtaken is how long before a kill a message may have come and not yet been journalled.
const overtaken = 20 * time.Millisecond

// outages are the times from each kill until a server was serving again.
type outages struct {
	mu    sync.Mutex
	spans []outage
}

type outage struct{ from, to time.Time } // to is zero while it lasts

// begin goes on with an outage that has not ended.
func (o *outages) begin() {
	o.mu.Lock()
	defer o.mu.Unlock()
	if len(o.spans) == 0 || !o.spans[len(o.spans)-1].to.IsZero() {
		o.spans = append(o.spans, outage{from: time.Now().Add(-overtaken)})
	}
}

// endOnceServing watches the server that has just been launched, for as long as it lives.
func (o *outages) endOnceServing(site *rig.Site) {
	server, last := site.Server, len(o.spans)-1
	go func() {
		for ; !server.Exited(); time.Sleep(5 * time.Millisecond) {
			if reply, err := http.Get(site.URL + "/healthz"); err == nil {
				_ = reply.Body.Close()
				o.mu.Lock()
				defer o.mu.Unlock()
				o.spans[last].to = time.Now() // not when it was asked, since the web port opens before the SIP port
				return
			}
		}
	}()
}

// outside gives, for each of the times at which a server was serving, how long it had left to live.
func (o *outages) outside(times []time.Time) (left []time.Duration) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, at := range times {
		next := slices.IndexFunc(o.spans, func(span outage) bool { return at.Before(span.to) })
		switch {
		case next < 0:
			left = append(left, time.Since(at))
		case at.Before(o.spans[next].from):
			left = append(left, o.spans[next].from.Sub(at)+overtaken)
		}
	}
	return left
}
