package media

import (
	"fmt"
	"log/slog"
	"math"
	"reflect"
	"runtime/debug"

	"github.com/answerpoint/answerpoint/internal/audio"
)

// patchPanel is the mixer's routing in the form that a tick walks.
type patchPanel struct {
	bridges map[string]bridge
	inputs  roster[audio.Source, input]
	outputs roster[audio.Sink, output]
}

type bridge struct {
	routes []Route
	cords  []cord
}

type cord struct {
	from *input
	to   *output
	gain float32
}

type input struct {
	frame              audio.Frame
	speaking, panicked bool
}

type output struct {
	sum      [audio.FrameSamples]float32
	frame    audio.Frame
	panicked bool
}

// set takes the new routes before it lets go of the old, so that a party in both keeps its turn.
func (p *patchPanel) set(name string, routes []Route) {
	var cords []cord
	for _, route := range routes {
		to := p.outputs.hold(route.To)
		for _, feed := range route.From {
			cords = append(cords, cord{p.inputs.hold(feed.Source), to, float32(math.Pow(10, -feed.CutDB/20))})
		}
	}
	for _, route := range p.bridges[name].routes {
		p.outputs.release(route.To)
		for _, feed := range route.From {
			p.inputs.release(feed.Source)
		}
	}
	if len(routes) == 0 {
		delete(p.bridges, name)
		return
	}
	if p.bridges == nil {
		p.bridges = map[string]bridge{}
	}
	p.bridges[name] = bridge{routes, cords}
}

func (p *patchPanel) moveFrame() {
	for _, in := range p.inputs.order {
		in.state.read(in.key)
	}
	for _, b := range p.bridges {
		for _, c := range b.cords {
			c.carry()
		}
	}
	// Listening for tones is most of a tick's work, so no packet waits for it.
	for _, taps := range [...]bool{false, true} {
		for _, out := range p.outputs.order {
			if _, isTap := out.key.(*Tap); isTap == taps {
				out.state.write(out.key)
			}
		}
	}
}

func (in *input) read(source audio.Source) {
	defer survive(&in.panicked, source)
	in.speaking = false
	in.speaking = source.ReadFrame(&in.frame)
}

func (c cord) carry() {
	if !c.from.speaking {
		return
	}
	sum := &c.to.sum
	for i, sample := range &c.from.frame {
		sum[i] += c.gain * float32(sample)
	}
}

func (out *output) write(sink audio.Sink) {
	defer survive(&out.panicked, sink)
	for i, sum := range &out.sum {
		out.frame[i] = int16(max(math.MinInt16, min(math.MaxInt16, int32(sum))))
	}
	clear(out.sum[:])
	sink.WriteFrame(&out.frame)
}

// survive, deferred, keeps one party's panic from the others and logs it the first time.
func survive(logged *bool, party any) {
	if cause := recover(); cause != nil && !*logged {
		*logged = true
		slog.Error("panic in media", "in", fmt.Sprintf("%T", party), "cause", cause, "stack", string(debug.Stack()))
	}
}

// copyUsable copies routes, leaving out what would stop the clock by being no map key.
func copyUsable(routes []Route) []Route {
	var kept []Route
	for _, route := range routes {
		if !usable(route.To) {
			continue
		}
		feeds := make([]Feed, 0, len(route.From))
		for _, feed := range route.From {
			if usable(feed.Source) {
				feeds = append(feeds, feed)
			}
		}
		kept = append(kept, Route{route.To, feeds})
	}
	return kept
}

func usable(party any) bool {
	if party == nil {
		return false
	}
	if !reflect.ValueOf(party).Comparable() {
		slog.Error("audio source or sink left out: it is not comparable", "type", fmt.Sprintf("%T", party))
		return false
	}
	return true
}

// roster keeps state for each key while anything holds it. The order is steady, so that each
// party's packet leaves at the same point of every tick.
type roster[K comparable, S any] struct {
	byKey map[K]*member[K, S]
	order []*member[K, S]
}

type member[K comparable, S any] struct {
	key          K
	state        S
	holds, index int
}

func (r *roster[K, S]) hold(key K) *S {
	m := r.byKey[key]
	if m == nil {
		if r.byKey == nil {
			r.byKey = map[K]*member[K, S]{}
		}
		m = &member[K, S]{key: key, index: len(r.order)}
		r.byKey[key] = m
		r.order = append(r.order, m)
	}
	m.holds++
	return &m.state
}

func (r *roster[K, S]) release(key K) {
	m := r.byKey[key]
	if m.holds--; m.holds > 0 {
		return
	}
	last := len(r.order) - 1
	r.order[m.index] = r.order[last]
	r.order[m.index].index = m.index
	r.order[last] = nil
	r.order = r.order[:last]
	delete(r.byKey, key)
}
