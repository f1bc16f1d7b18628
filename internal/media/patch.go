package media

import (
	"fmt"
	"log/slog"
	"math"
	"reflect"
	"runtime/debug"
	"slices"
	"time"

	"github.com/answerpoint/answerpoint/internal/audio"
)

// patchPanel is the mixer's routing in the form that a tick walks.
type patchPanel struct {
	bridges map[string]*bridge
	inputs  map[audio.Source]*input
	outputs map[audio.Sink]*output

	// The order is steady, so that each party's packet leaves at the same point of every tick.
	attended, waiting []*bridge
	nextWaiting       int // where the last tick ran out of time

	tick  uint64
	sum   [audio.FrameSamples]float32
	mixed audio.Frame
}

type bridge struct {
	routes  []Route
	waiting bool
	taps    []*Tap
	outputs []*output
}

type cord struct {
	from *input
	gain float32
	of   *bridge
}

type input struct {
	source             audio.Source
	holds              int
	readAt             uint64 // the tick
	speaking, panicked bool
	frame              audio.Frame
}

type output struct {
	sink      audio.Sink
	holds     int
	writtenAt uint64
	cords     []cord
	panicked  bool
}

// newBridge copies routes, leaving out what would stop the clock by being no map key.
func newBridge(routes []Route, waiting bool) *bridge {
	b := &bridge{waiting: waiting}
	for _, route := range routes {
		if tap, isTap := route.To.(*Tap); isTap && tap != nil {
			b.taps = append(b.taps, tap)
		} else if usable(route.To) {
			feeds := slices.DeleteFunc(slices.Clone(route.From), func(feed Feed) bool { return !usable(feed.Source) })
			b.routes = append(b.routes, Route{route.To, feeds})
		}
	}
	return b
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

// set puts a bridge in the place of the one with its name. An empty one only removes that.
func (p *patchPanel) set(name string, b *bridge) {
	if p.bridges == nil {
		p.bridges, p.inputs, p.outputs = map[string]*bridge{}, map[audio.Source]*input{}, map[audio.Sink]*output{}
	}
	p.plugIn(b)
	old, empty := p.bridges[name], len(b.routes)+len(b.taps) == 0
	p.bridges[name] = b
	if empty {
		delete(p.bridges, name)
	}
	if old != nil {
		p.unplug(old)
		order := p.orderOf(old)
		place := slices.Index(*order, old)
		if !empty && old.waiting == b.waiting {
			(*order)[place] = b
			return
		}
		*order = slices.Delete(*order, place, place+1)
	}
	if !empty {
		*p.orderOf(b) = append(*p.orderOf(b), b)
	}
}

func (p *patchPanel) orderOf(b *bridge) *[]*bridge {
	if b.waiting {
		return &p.waiting
	}
	return &p.attended
}

func (p *patchPanel) plugIn(b *bridge) {
	for _, route := range b.routes {
		if p.outputs[route.To] == nil {
			p.outputs[route.To] = &output{sink: route.To}
		}
		out := p.outputs[route.To]
		out.holds++
		b.outputs = append(b.outputs, out)
		for _, feed := range route.From {
			if p.inputs[feed.Source] == nil {
				p.inputs[feed.Source] = &input{source: feed.Source}
			}
			in := p.inputs[feed.Source]
			in.holds++
			out.cords = append(out.cords, cord{in, float32(math.Pow(10, -feed.CutDB/20)), b})
		}
	}
}

func (p *patchPanel) unplug(b *bridge) {
	for _, out := range b.outputs {
		for _, c := range out.cords {
			if c.of != b {
				continue
			}
			if c.from.holds--; c.from.holds == 0 {
				delete(p.inputs, c.from.source)
			}
		}
		out.cords = slices.DeleteFunc(out.cords, func(c cord) bool { return c.of == b })
		if out.holds--; out.holds == 0 {
			delete(p.outputs, out.sink)
		}
	}
}

// taps lists those of attended calls first.
func (p *patchPanel) taps() []*Tap {
	taps := make([]*Tap, 0, len(p.bridges))
	for _, order := range [...][]*bridge{p.attended, p.waiting} {
		for _, b := range order {
			taps = append(taps, b.taps...)
		}
	}
	return taps
}

// moveFrame serves every attended bridge, and waiting ones in turn until the deadline. It reports whether all were served.
func (p *patchPanel) moveFrame(deadline time.Time) bool {
	p.tick++
	for _, b := range p.attended {
		p.serve(b)
	}
	for served := range p.waiting {
		place := (p.nextWaiting + served) % len(p.waiting)
		// A few are served whatever the time, so that a moment's stall costs a small centre nothing.
		if served > 0 && served%32 == 0 && time.Until(deadline) < 0 {
			p.nextWaiting = place
			return false
		}
		p.serve(p.waiting[place])
	}
	return true
}

func (p *patchPanel) serve(b *bridge) {
	for _, out := range b.outputs {
		if out.writtenAt != p.tick {
			out.writtenAt = p.tick
			out.write(p.mix(out.cords))
		}
	}
}

// mix reads those of the sources that this tick has not yet, and gives what a listener to them hears.
func (p *patchPanel) mix(cords []cord) *audio.Frame {
	var last cord
	speakers := 0
	for _, c := range cords {
		if c.from.readAt != p.tick {
			c.from.readAt = p.tick
			c.from.read()
		}
		if c.heard() {
			last = c
			speakers++
		}
	}
	switch {
	case speakers == 0:
		clear(p.mixed[:])
	case speakers == 1 && last.gain == 1:
		return &last.from.frame
	default:
		p.addUp(cords)
	}
	return &p.mixed
}

func (c cord) heard() bool { return c.from.speaking && c.gain != 0 }

func (p *patchPanel) addUp(cords []cord) {
	clear(p.sum[:])
	for _, c := range cords {
		if c.heard() {
			for i, sample := range &c.from.frame {
				p.sum[i] += c.gain * float32(sample)
			}
		}
	}
	for i, sum := range &p.sum {
		p.mixed[i] = int16(max(math.MinInt16, min(math.MaxInt16, int32(sum))))
	}
}

func (in *input) read() {
	defer survive(&in.panicked, in.source)
	in.speaking = false
	in.speaking = in.source.ReadFrame(&in.frame)
}

func (out *output) write(frame *audio.Frame) {
	defer survive(&out.panicked, out.sink)
	out.sink.WriteFrame(frame)
}

// survive, deferred, keeps one party's panic from the others and logs it the first time.
func survive(logged *bool, party any) {
	if cause := recover(); cause != nil && !*logged {
		*logged = true
		slog.Error("panic in media", "in", fmt.Sprintf("%T", party), "cause", cause, "stack", string(debug.Stack()))
	}
}
