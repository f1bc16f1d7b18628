package media

import (
	"context"
	"fmt"
	"math"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}

// party says one value over and over, or nothing if that is 0.
type party struct {
	says, heard   int16
	reads, writes int
}

func (p *party) ReadFrame(frame *audio.Frame) bool {
	p.reads++
	for i := range frame {
		frame[i] = p.says
	}
	if p.says == 0 {
		frame[0] = 1234 // must not be heard
	}
	return p.says != 0
}

func (p *party) WriteFrame(frame *audio.Frame) { p.writes, p.heard = p.writes+1, frame[0] }

func hears(to audio.Sink, from ...audio.Source) Route {
	route := Route{To: to}
	for _, source := range from {
		route.From = append(route.From, Feed{Source: source})
	}
	return route
}

func TestEachSinkHearsTheClippedSumOfItsFeeds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		anyone := rapid.SampledFrom([]*party{{says: 0}, {says: 7}, {says: -300}, {says: 30000}, {says: -30000}})
		route := rapid.Custom(func(t *rapid.T) Route {
			r := hears(anyone.Draw(t, "to"))
			for _, p := range rapid.SliceOfN(anyone, 0, 3).Draw(t, "from") {
				r.From = append(r.From, Feed{Source: p})
			}
			return r
		})
		mixer, bridges := NewMixer(), map[string][]Route{}
		set, patch := mixer.SetBridge, &mixer.patch
		if rapid.Bool().Draw(t, "waiting") {
			set, patch = mixer.SetWaitingBridge, &mixer.background.patch
		}
		for range 20 {
			name := rapid.SampledFrom([]string{"a", "b", "c"}).Draw(t, "bridge")
			bridges[name] = rapid.SliceOfN(route, 0, 3).Draw(t, "routes")
			set(name, bridges[name])
			sums, speakers := map[*party]int{}, map[*party]bool{}
			for _, routes := range bridges {
				for _, r := range routes {
					to := r.To.(*party)
					to.writes = 0
					sums[to] += 0
					for _, feed := range r.From {
						from := feed.Source.(*party)
						from.reads, speakers[from] = 0, true
						sums[to] += int(from.says)
					}
				}
			}
			mixer.tick()
			mixer.background.follow(<-mixer.ticks)
			for p, sum := range sums {
				if p.writes != 1 || p.heard != audio.Clip(float64(sum)) {
					t.Fatalf("written %d times with %d, want once with %d", p.writes, p.heard, sum)
				}
			}
			for p := range speakers {
				if p.reads != 1 {
					t.Fatalf("read %d times", p.reads)
				}
			}
			if len(patch.inputs) != len(speakers) || len(patch.outputs) != len(sums) {
				t.Fatal("a party that no route names is still held")
			}
		}
	})
}

func TestCut(t *testing.T) {
	mixer, p := NewMixer(), &party{says: 10000}
	mixer.SetBridge("call", []Route{{To: p, From: []Feed{{Source: p, CutDB: 20}}}})
	if mixer.tick(); math.Abs(float64(p.heard)-1000) > 1 {
		t.Errorf("heard %d", p.heard)
	}
}

type sinkFunc func(*audio.Frame)

func (f sinkFunc) WriteFrame(frame *audio.Frame) { f(frame) }

func TestABrokenPartyHarmsNoOther(t *testing.T) {
	mixer, good := NewMixer(), &party{says: 5}
	var panics *party
	mixer.SetBridge("call", []Route{hears(panics, good), hears(nil, good), hears(sinkFunc(nil), good), hears(good, panics, nil, good)})
	mixer.tick()
	if mixer.tick(); good.writes != 2 || good.heard != 5 {
		t.Errorf("written %d times with %d", good.writes, good.heard)
	}
}

func TestTheClockMakesUpAShortStallAndSkipsALongOne(t *testing.T) {
	for stall, want := range map[time.Duration]int64{0: 3000, 207 * time.Millisecond: 3000, 10 * time.Second: 2501} {
		synctest.Test(t, func(t *testing.T) {
			var ticks atomic.Int64
			sink := sinkFunc(func(*audio.Frame) {
				if ticks.Add(1) == 100 {
					time.Sleep(stall)
				}
				time.Sleep(3 * time.Millisecond)
			})
			mixer := NewMixer()
			mixer.SetBridge("call", []Route{hears(&sink)})
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute+10*time.Millisecond)
			defer cancel()
			mixer.run(ctx, time.Sleep)
			if ticks.Load() != want || time.Since(mixer.LastTick()) > 2*audio.FramePeriod {
				t.Errorf("stall of %v: %d ticks, the last %v ago", stall, ticks.Load(), time.Since(mixer.LastTick()))
			}
		})
	}
}

func TestSetBridgeDoesNotWaitForATick(t *testing.T) {
	mixer := NewMixer()
	sink := sinkFunc(func(*audio.Frame) { mixer.SetBridge("call", nil) })
	mixer.SetBridge("call", []Route{hears(&sink)})
	mixer.tick()
	if mixer.tick(); len(mixer.patch.bridges) != 0 {
		t.Error("the bridge is still there")
	}
}

// busyCenter has 200 recorded calls: 100 talking to a headset and 100 hearing ringback.
func busyCenter() *Mixer {
	mixer := NewMixer()
	for call := range 200 {
		caller, taker := &party{says: 100}, &party{says: 200}
		routes := []Route{hears(&party{}, caller), hears(caller, taker), hears(&party{}, taker), hears(taker, caller)}
		if call >= 100 {
			routes = []Route{routes[0], hears(caller, audio.Ringback())}
		}
		mixer.SetBridge(fmt.Sprint(call), routes)
	}
	mixer.tick()
	return mixer
}

func TestATickAllocatesNothing(t *testing.T) {
	mixer, stream := busyCenter(), openStream(t)
	stream.SetPeer(Peer{Path: Path{Addr: newPhone(t, stream.Port()).addr()}})
	mixer.SetBridge("real", []Route{hears(stream, stream)})
	if allocations := testing.AllocsPerRun(50, mixer.tick); allocations != 0 {
		t.Errorf("%v allocations a tick", allocations)
	}
}

func BenchmarkMixerTick(b *testing.B) {
	mixer := busyCenter()
	b.ReportAllocs()
	for b.Loop() {
		mixer.tick()
	}
}
