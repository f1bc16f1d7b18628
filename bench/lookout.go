package main

import (
	"context"
	"encoding/json"
	"net/http"
	"net/netip"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// lookout knows which of a cluster's servers say that they are active, as a gateway's pings would tell it.
type lookout struct {
	nodes [2]*rig.Node

	mu     sync.Mutex
	claims [2]claim
	best   int // the active one of the latest activation, or the last that was
}

type claim struct {
	Active     bool
	Activation uint64 `json:"reign"`
}

func watchServers(ctx context.Context, c *rig.Cluster) *lookout {
	l := &lookout{nodes: [2]*rig.Node{c.East, c.West}}
	for index, node := range l.nodes {
		go func() {
			for client := (&http.Client{Timeout: 700 * time.Millisecond}); ctx.Err() == nil; time.Sleep(100 * time.Millisecond) {
				var said claim
				if reply, err := client.Get(node.URL + "/cluster/claim"); err == nil {
					_ = json.NewDecoder(reply.Body).Decode(&said) // else it has made no claim
					_ = reply.Body.Close()
				}
				l.note(index, said)
			}
		}()
	}
	return l
}

func (l *lookout) note(index int, said claim) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.claims[index] = said
	if best, other := l.claims[l.best], l.claims[1-l.best]; other.Active && (!best.Active || other.Activation > best.Activation) {
		l.best = 1 - l.best
	}
}

func (l *lookout) active() *rig.Node {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.nodes[l.best]
}

// choose keeps to a SIP address while its server is active.
func (l *lookout) choose(present netip.AddrPort) netip.AddrPort {
	l.mu.Lock()
	defer l.mu.Unlock()
	for index, node := range l.nodes {
		if node.SIP == present && l.claims[index].Active {
			return present
		}
	}
	return l.nodes[l.best].SIP
}
