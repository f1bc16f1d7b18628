package main

import (
	"encoding/json"
	"fmt"
	"net/http"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
)

const (
	deskCaller, browserCaller = "8025550142", "8025550129"
	// standingPatience is how long after a cluster is whole again a call may stay silent.
	standingPatience = 15 * time.Second
	consoleState     = `JSON.stringify([location.href, document.getElementById("cues")?.dataset, document.body.innerText.slice(0, 300)])`
)

// standing are the two calls that are to last through every fault of a cluster: one at a desk phone, and one in a browser.
type standing struct {
	bench   *bench
	cluster *rig.Cluster
	seat    *rig.Seat
	console *rig.Browser
	desk    *rig.Party
	callers map[string]*rig.Party

	rangAgain, lost int
}

func newStanding(b *bench, c *rig.Cluster, chromium string) *standing {
	s := &standing{bench: b, cluster: c, seat: c.Seat("taker1", 1), callers: map[string]*rig.Party{}}
	s.callers[deskCaller] = c.Call(deskCaller)
	s.seat.Answer(deskCaller)
	s.desk = c.Dialed("1")
	flags := rig.Flags{"host-resolver-rules": "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE 10.*", "ignore-certificate-errors": true}
	s.console = rig.OpenBrowser(b, chromium, flags).SignIn(c.URL, "taker2", rig.Password, 2)
	s.callers[browserCaller] = c.Call(browserCaller)
	s.console.Press("F1")
	s.check(c.East, "the start")
	return s
}

func (s *standing) talks(number string) bool {
	if number == browserCaller {
		return s.callers[number].Hears(rig.MicrophoneHertz)
	}
	if again := s.cluster.LastDialed("1"); again != nil {
		s.desk = again
	}
	return s.callers[number].Hears(s.desk.Hertz) && s.desk.Hears(s.callers[number].Hertz)
}

// check waits for both calls to talk. It answers one that rings again, and replaces one that is lost.
func (s *standing) check(active *rig.Node, after string) {
	s.cluster.Use(active, s.seat)
	for _, number := range []string{deskCaller, browserCaller} {
		if s.revive(number, after) {
			continue
		}
		s.lost++
		s.bench.miss("the standing call from %s was silent after %s, and is %q", number, after, s.find(number).State)
		s.bench.Logf("the console shows %s", rig.Evaluate[string](s.console, consoleState))
		s.callers[number].HangUp()
		time.Sleep(time.Second)
		if call := s.find(number); call.ID != "" {
			s.seatOf(number).Try(http.MethodPost, "/api/v1/calls/"+call.ID+"/release", nil)
		}
		s.callers[number] = s.cluster.Call(number)
		s.revive(number, "")
	}
}

func (s *standing) revive(number, after string) bool {
	for deadline := time.Now().Add(standingPatience); !s.talks(number); time.Sleep(100 * time.Millisecond) {
		if time.Now().After(deadline) {
			return false
		}
		call := s.find(number)
		if call.State != "ringing" {
			continue
		}
		if call.RingReason != "" && after != "" {
			s.rangAgain++
			s.bench.Logf("the standing call from %s rang again after %s: %s", number, after, call.RingReason)
			after = ""
		}
		s.seatOf(number).Try(http.MethodPost, "/api/v1/calls/"+call.ID+"/answer", nil)
	}
	return true
}

func (s *standing) seatOf(number string) *rig.Seat {
	if number == deskCaller {
		return s.seat
	}
	ticket := rig.Evaluate[string](s.console, `fetch("/api/v1/cluster/ticket").then((reply) => reply.json()).catch(() => "")`)
	return &rig.Seat{URL: s.seat.URL, Token: ticket, T: s.bench}
}

func (s *standing) find(number string) rig.Call {
	var live []rig.Call
	_, reply := s.seat.Try(http.MethodGet, "/api/v1/calls", nil)
	_ = json.Unmarshal(reply, &live) // a refusal lists none
	if index := slices.IndexFunc(live, func(call rig.Call) bool { return call.ANI == number }); index >= 0 {
		return live[index]
	}
	return rig.Call{}
}

func (s *standing) verdict() string {
	return fmt.Sprintf("the standing calls were lost %d times and rang again %d times", s.lost, s.rangAgain)
}
