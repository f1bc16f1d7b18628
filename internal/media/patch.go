package media

import (
	"fmt"
	"log/slog"
	"math"
	"reflect"
	"runtime/debug"
	"slices"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// patchPanel is the mixer's routing in the form that a tick walks.
type patchPanel struct {
	bridges map[string]*bridge
	inputs  map[audio.Source]*input
	outputs map[audio.Sink]*output

	// The order is steady, so that each party's packet leaves at the same point of every tick.
	order []*bridge

	tick  uint64
	sum   [audio.FrameSamples]float32
	mixed audio.Frame
}

type bridge struct {
	routes  []Route
	lease   *lease // nil unless it is a waiting one
	taps    []*Tap
	outputs []*output
}

type cord struct {
	from   *input
	gain   float32
	mended bool
	of     *bridge
}

type input struct {
	source             audio.Source
	holds, ears        int    // cords, and those of them that are mended
	readAt             uint64 // the tick
	speaking, panicked bool
	frame              audio.Frame

	mender Mender       // nil if the source is not one
	mended *audio.Frame // nil unless this tick's frame had gaps
}

type output struct {
	sink      audio.Sink
	holds     int
	writtenAt uint64
	cords     []cord
	panicked  bool
}

// newBridge copies routes, leaving out what would stop the clock by being no map key.
func newBridge(routes []Route) *bridge {
	b := &bridge{}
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

func (b *bridge) empty() bool { return len(b.routes)+len(b.taps) == 0 }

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
	if b.empty() {
		p.remove(name)
		return
	}
	if p.bridges == nil {
		p.bridges, p.inputs, p.outputs = map[string]*bridge{}, map[audio.Source]*input{}, map[audio.Sink]*output{}
	}
	p.plugIn(b)
	if old := p.bridges[name]; old != nil {
		p.unplug(old)
		p.order[slices.Index(p.order, old)] = b
	} else {
		p.order = append(p.order, b)
	}
	p.bridges[name] = b
}

func (p *patchPanel) remove(name string) {
	if old := p.bridges[name]; old != nil {
		p.unplug(old)
		delete(p.bridges, name)
		place := slices.Index(p.order, old)
		p.order = slices.Delete(p.order, place, place+1)
	}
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
				p.inputs[feed.Source].mender, _ = feed.Source.(Mender)
			}
			in := p.inputs[feed.Source]
			in.holds++
			out.cords = append(out.cords, cord{in, float32(math.Pow(10, -feed.CutDB/20)), feed.Mended, b})
			if feed.Mended {
				in.ears++
			}
		}
	}
}

func (p *patchPanel) unplug(b *bridge) {
	for _, out := range b.outputs {
		for _, c := range out.cords {
			if c.of != b {
				continue
			}
			if c.mended {
				c.from.ears--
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

func (p *patchPanel) moveFrame() {
	p.tick++
	for _, b := range p.order {
		p.serve(b)
	}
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
		return last.sound()
	default:
		p.addUp(cords)
	}
	return &p.mixed
}

func (c cord) heard() bool {
	return c.gain != 0 && (c.from.speaking || c.mended && c.from.mended != nil)
}

func (c cord) sound() *audio.Frame {
	if c.mended && c.from.mended != nil {
		return c.from.mended
	}
	return &c.from.frame
}

func (p *patchPanel) addUp(cords []cord) {
	clear(p.sum[:])
	for _, c := range cords {
		if c.heard() {
			for i, sample := range c.sound() {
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
	in.speaking, in.mended = false, nil
	in.speaking = in.source.ReadFrame(&in.frame)
	if in.ears > 0 && in.mender != nil {
		in.mended = in.mender.Mend(&in.frame)
	}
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
