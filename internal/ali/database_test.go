package ali_test

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/answerpoint/answerpoint/internal/ali"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/port"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

// center runs a database against the simulated host and keeps all that it reports.
type center struct {
	*ali.Database
	t    *testing.T
	mu   sync.Mutex
	news []string
}

func newHost(t *testing.T) *sim.ALIHost {
	host, err := sim.NewALIHost(func(number string) (sim.Subscriber, bool) {
		return sim.Subscriber{Class: "RESD", HouseNumber: number[:3], Street: "CÔTE RD", State: "VT"}, number != "8025550199"
	})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(host.Close)
	return host
}

func newCenter(t *testing.T, o ali.Options, links ...string) *center {
	c := &center{t: t}
	for _, link := range links {
		address, err := port.Parse(link)
		if err != nil {
			t.Fatal(err)
		}
		o.Links = append(o.Links, address)
	}
	o.Answered = func(call string, record calls.ALI) { c.note(call, record.Status, record.Address()) }
	o.LinkChanged = func(link string, up bool, _ string) { c.note(link, up) }
	o.Broadcast = func(text string, _ bool) { c.note(text) }
	c.Database = ali.New(o)
	ctx, stop := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { c.Run(ctx) })
	t.Cleanup(func() { stop(); running.Wait() })
	return c
}

func (c *center) note(words ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.news = append(c.news, strings.TrimSpace(fmt.Sprintln(words...)))
}

// await takes one report off the list once it has come.
func (c *center) await(want string) {
	c.t.Helper()
	testkit.Eventually(c.t, want, func() bool {
		c.mu.Lock()
		defer c.mu.Unlock()
		index := slices.Index(c.news, want)
		if index >= 0 {
			c.news = slices.Delete(c.news, index, index+1)
		}
		return index >= 0
	})
}

func (c *center) ask(call, number string) {
	c.Ask(ali.Request{Call: call, ANI: calls.ANI{Number: number, Status: calls.ANIOK}, Trunk: 1})
}

func TestOverTCP(t *testing.T) {
	t.Parallel()
	host := newHost(t)
	c := newCenter(t, ali.Options{}, host.Links()...)
	c.ask("early", "8025550142")
	c.ask("unknown", "8025550199")
	for _, want := range []string{"A true", "B true", "early found 802 CÔTE RD", "unknown not_found"} {
		c.await(want)
	}
	host.Broadcast("WORK AT 2 AM")
	c.await("WORK AT 2 AM")

	host.SetLinkBroken(0, true)
	c.await("A false")
	c.ask("one link", "6035550142")
	c.await("one link found 603 CÔTE RD")
	host.SetLinkBroken(1, true)
	c.await("B false")
	c.ask("no link", "6035550142")
	c.await("no link failed")

	host.SetLinkBroken(0, false)
	c.await("A true")
	c.ask("mended", "5185550142")
	c.await("mended found 518 CÔTE RD")
	if got := c.Links(); !slices.Equal(got, []string{"A", "B"}) {
		t.Errorf("the links are named %q", got)
	}
}

func TestBurstOverTCP(t *testing.T) {
	t.Parallel()
	c := newCenter(t, ali.Options{}, newHost(t).Links()...)
	for area := 200; area < 450; area++ {
		c.ask(fmt.Sprint(area), fmt.Sprint(area, "5550142"))
	}
	for area := 200; area < 450; area++ {
		c.await(fmt.Sprintf("%d found %d CÔTE RD", area, area))
	}
}

func TestOverSerialWithEightDigits(t *testing.T) {
	t.Parallel()
	socat, host, device := testkit.Program(t, "socat", "socat"), newHost(t), filepath.Join(t.TempDir(), "tty")
	plugIn := func() (unplug func()) {
		cable := exec.CommandContext(t.Context(), socat, "pty,rawer,link="+device, "tcp:"+strings.TrimPrefix(host.Links()[0], "tcp://"))
		if err := cable.Start(); err != nil {
			t.Fatal(err)
		}
		return func() { _ = os.Remove(device); _ = cable.Process.Kill(); _ = cable.Wait() }
	}
	c := newCenter(t, ali.Options{Digits: 8, NPD: map[int]string{0: "802", 1: "603"}}, "serial://"+device+"?baud=1200")
	c.await("A false")
	for _, call := range []string{"first", "second"} {
		unplug := plugIn()
		c.await("A true")
		c.ask(call, "6035550142")
		c.await(call + " found 603 CÔTE RD")
		unplug()
		c.await("A false")
	}
	if got := host.Requests()[0]; got != "1555014200010" {
		t.Errorf("the host was asked %q", got)
	}
}

func TestAskNeverBlocks(t *testing.T) {
	refused := make(chan calls.ALI, 2000)
	stalled := ali.New(ali.Options{Answered: func(_ string, record calls.ALI) { refused <- record }})
	for range cap(refused) {
		stalled.Ask(ali.Request{})
	}
	if got := <-refused; got.Status != calls.ALIFailed {
		t.Fatalf("got %+v", got)
	}
}
