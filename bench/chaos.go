package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"net/http"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"sync/atomic"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

const audioTarget = time.Second

// SIPp's callers who wait for an answer, and those who hang up while it rings.
// A cluster needs many, since it takes a second call from one number for the trunk's second try.
var talkers, quitters = numbers(220, 5000), numbers(320, 2000)

func numbers(firstArea, count int) (all []string) {
	for index := range count {
		all = append(all, fmt.Sprintf("%d55501%02d", firstArea+index/100, index%100))
	}
	return all
}

type chaos struct {
	Kills   int      `help:"How many times to kill the server (default 200, or 12 with --quick)."`
	Cluster bool     `help:"Run a cluster in network namespaces, and cause two faults at a time."`
	Faults  int      `help:"How many faults to cause in a cluster (default 200, or 2 with --quick)."`
	Only    []string `placeholder:"FAULT" help:"Draw a cluster's faults from these alone, such as \"kill,slow link\"."`
	Logs    string   `type:"existingdir" placeholder:"FOLDER" help:"Keep SIPp's messages, and what a cluster's members print, here."`
}

func (c chaos) Run(b *bench) error {
	if c.Kills == 0 {
		c.Kills = map[bool]int{false: 200, true: 12}[b.quick]
	}
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		return err
	}
	var restore func()
	b.interrupted, restore = signal.NotifyContext(context.Background(), os.Interrupt)
	defer restore()
	if c.Cluster {
		c.Faults = cmp.Or(c.Faults, map[bool]int{false: 200, true: 2}[b.quick])
		return c.runOnCluster(b, chromium)
	}
	site := rig.Start(b, b.program, rig.Options{Phones: true, Trunks: "1-90"})
	phone, browser := standingCalls(b, site, chromium)
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	for index, seat := range []*rig.Seat{site.Seat("taker3", 3), site.Seat("super", 9)} {
		go takeCalls(ctx, seat.Token, func() string { return seat.URL }, rand.New(rand.NewPCG(b.seed, uint64(index+1))))
	}
	callers := []*sipp{startSIPp(b, site.SIP, "talk", talkers[:1], 3, "-rtp_echo"), startSIPp(b, site.SIP, "quit", quitters[:1], 1, "-rtp_echo")}

	random := rand.New(rand.NewPCG(b.seed, 0))
	upTo := func(most time.Duration) { time.Sleep(time.Duration(random.Int64N(int64(most)))) }
	down := &outages{}
	for kill := 1; kill <= c.Kills; kill++ {
		if b.interrupted.Err() != nil {
			c.Kills = kill // this is the last
		}
		down.begin()
		site.Server.Kill()
		time.Sleep(150 * time.Millisecond) // the far ends play out what they hold
		upTo(300 * time.Millisecond)
		started, stolen := time.Now(), rig.StealMeter(b)
		site.Launch()
		down.endOnceServing(site)
		if kill < c.Kills && random.IntN(5) == 0 { // the next kill lands in the middle of this recovery
			upTo(200 * time.Millisecond)
			continue
		}
		phone.measure(b, started)
		browser.measure(b, started)
		if took := time.Since(started); took > audioTarget*3/4 {
			b.Logf("kill %d: audio was back after %v, while the machine's host took %.0f %% of its time", kill, took.Round(time.Millisecond), stolen())
		}
		upTo(time.Second)
	}

	outcomes := map[string]string{}
	var unanswered []time.Duration
	for _, caller := range callers {
		caller.stopDialing()
	}
	for _, caller := range callers {
		unanswered = append(unanswered, caller.finish(outcomes, down)...)
	}
	slices.Sort(unanswered)
	b.Logf("%d requests went unanswered though they came over %v before a kill: %v", len(unanswered), overtaken, unanswered)
	stop()
	accounted := audit(b, site.DataDir, outcomes, func() { site.Server.Stop(b) })
	b.figure = fmt.Sprintf("%d kills, seed %d: %d of %d calls accounted for; audio back after %s by desk phone and %s by browser",
		c.Kills, b.seed, accounted, len(outcomes), phone.verdict(b), browser.verdict(b))
	return nil
}

// standingCalls sets up two calls that last through every kill: one at a desk phone, and one in a browser.
func standingCalls(b *bench, site *rig.Site, chromium string) (phone, browser *gaps) {
	first := site.Call(deskCaller)
	site.Seat("taker1", 1).Answer(first.Name)
	desk := site.Dialed("1")
	console := rig.OpenBrowser(b, chromium, nil).SignIn(site.URL, "taker2", rig.Password, 2)
	second := site.Call(browserCaller)
	console.Press("F1")
	phone = &gaps{name: "desk phone", ears: []*ear{listen(first, desk.Hertz), listen(desk, first.Hertz)}}
	browser = &gaps{name: "browser", ears: []*ear{listen(second, rig.MicrophoneHertz)}}
	testkit.Eventually(b, "the standing calls to talk", func() bool { return first.Hears(desk.Hertz) && second.Hears(rig.MicrophoneHertz) })
	return phone, browser
}

// ear notes when a tone last came back after a silence.
type ear struct {
	hertz    float64
	absent   int // frames
	returned atomic.Pointer[time.Time]
}

func listen(party *rig.Party, hertz float64) *ear {
	e := &ear{hertz: hertz}
	e.returned.Store(&time.Time{})
	party.Use(audio.Tone(party.Hertz, rig.ToneDBm0), e)
	return e
}

func (e *ear) WriteFrame(frame *audio.Frame) {
	if audio.ToneLevel(frame[:], e.hertz) < -32 {
		e.absent++
		return
	}
	if e.absent >= 5 {
		e.returned.Store(new(time.Now()))
	}
	e.absent = 0
}

// gaps are the times from a process starting until every ear hears its tone again.
type gaps struct {
	name  string
	ears  []*ear
	times []time.Duration
}

func (g *gaps) measure(b *bench, started time.Time) {
	var slowest time.Duration
	for _, e := range g.ears {
		testkit.Eventually(b, "audio at the "+g.name, func() bool { return e.returned.Load().After(started) })
		slowest = max(slowest, e.returned.Load().Sub(started))
	}
	g.times = append(g.times, slowest)
}

func (g *gaps) verdict(b *bench) string {
	slices.Sort(g.times)
	median, worst := g.times[len(g.times)/2], slices.Max(g.times)
	if worst > audioTarget {
		b.miss("audio at the %s took %v; the target is %v", g.name, worst.Round(time.Millisecond), audioTarget)
	}
	return fmt.Sprintf("%d ms (worst %d)", median.Milliseconds(), worst.Milliseconds())
}

// takeCalls answers, holds, retrieves and releases SIPp's calls. An order that meets a dead server is simply lost.
func takeCalls(ctx context.Context, token string, server func() string, random *rand.Rand) {
	ask := func(method, path string, into any) {
		ctx, cancel := context.WithTimeout(ctx, 2*time.Second) // the server may be frozen
		defer cancel()
		request, _ := http.NewRequestWithContext(ctx, method, server()+"/api/v1/calls"+path, nil)
		request.Header.Set("Authorization", "Bearer "+token)
		if reply, err := http.DefaultClient.Do(request); err == nil {
			_ = json.NewDecoder(reply.Body).Decode(into)
			_ = reply.Body.Close()
		}
	}
	actions := map[string][]string{"ringing": {"answer"}, "talking": {"hold", "release", "rebid"}, "held": {"retrieve"}}
	for ; ctx.Err() == nil; time.Sleep(150 * time.Millisecond) {
		var live []rig.Call
		ask(http.MethodGet, "", &live)
		live = slices.DeleteFunc(live, func(call rig.Call) bool { return !slices.Contains(talkers, call.ANI) || actions[call.State] == nil })
		if len(live) > 0 {
			call := live[random.IntN(len(live))]
			choices := actions[call.State]
			ask(http.MethodPost, "/"+call.ID+"/"+choices[random.IntN(len(choices))], new(any))
		}
	}
}
