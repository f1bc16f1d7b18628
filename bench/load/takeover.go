package load

import (
	"encoding/json"
	"fmt"
	"net/http"
	"sync"
	"syscall"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

// takeover times every console coming back at once, each with a call, when a cluster's active server is killed or frozen.
func (r *Run) takeover() {
	m := &room{stage: r.newStage(), run: r}
	defer m.end()
	staffed := pick(r, positions, 10)
	cluster := rig.StartCluster(m, r.Program, nil, m.options(staffed, staffed))
	m.site, m.audio, m.gateway = cluster.Site, newNetwork(m), newGateway(m, cluster.SIP)
	for position := 1; position <= staffed; position++ {
		m.consoles = append(m.consoles, newConsole(m, m.site, m.audio, position))
	}
	if !m.fill(staffed) {
		r.Fatalf("a call was not answered")
	}
	for _, fault := range []struct {
		name   string
		signal syscall.Signal
	}{{"killed", syscall.SIGKILL}, {"frozen", syscall.SIGSTOP}} {
		var last timings
		for range pick(r, 5, 1) {
			active := cluster.AwaitWhole()
			time.Sleep(time.Second)
			last = append(last, m.comeBack(cluster.Other(active), func() { active.Signal(fault.signal) }))
			active.Kill()
			active.Start()
		}
		r.judge(fmt.Sprintf("%d consoles, server %s: the last one's audio (median %.0f ms of %d), worst", staffed, fault.name, last.ms(50), len(last)), last.ms(100), 2000, " ms")
	}
}

// comeBack has each console do as a browser does. It gives the time from the fault until the last talks with its caller both ways.
func (m *room) comeBack(standby *rig.Node, cause func()) (slowest time.Duration) {
	var coming sync.WaitGroup
	for index, old := range m.consoles {
		old.expectsLoss.Store(true)
		coming.Go(func() {
			await(never, func() bool { return claims(standby.URL) })
			_ = old.socket.CloseNow() // it may be closed already
			old.headset.close()
			c := connectConsole(m, standby.URL, old.token, m.audio)
			c.call, m.consoles[index] = old.call, c
			m.audio.converse(c.headset, c.call.line)
		})
	}
	began := time.Now()
	cause()
	coming.Wait()
	for _, c := range m.consoles {
		await(never, func() bool { return !m.audio.bothHeard(c.headset, c.call.line).IsZero() })
		slowest = max(slowest, between(began, m.audio.bothHeard(c.headset, c.call.line)))
	}
	return slowest
}

// claims waits up to a second for a server to say that it is active.
func claims(url string) bool {
	reply, err := http.Get(url + "/cluster/claim?known=false")
	if err != nil {
		return false
	}
	defer reply.Body.Close()
	var claim struct{ Active bool }
	return json.NewDecoder(reply.Body).Decode(&claim) == nil && claim.Active
}
