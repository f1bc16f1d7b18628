package recording

import (
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// named is a member as a source and a sink.
type named calls.Member

func (named) ReadFrame(*audio.Frame) bool { return false }

func (named) WriteFrame(*audio.Frame) {}

func byName(member calls.Member) audio.Source { return named(member) }

func talkingCall() *calls.Call {
	return &calls.Call{
		State: calls.Talking, Position: 1, Seats: []calls.Seat{{Position: 1, Part: calls.Owner}},
		Parties: []calls.Party{{State: calls.PartyConnected}},
	}
}

func TestASupervisorLeavesNoTrace(t *testing.T) {
	tape := NewArchive("", 0).Record(newCall())
	rapid.Check(t, func(t *rapid.T) {
		floor, call := calls.NewFloor(calls.Rules{}), talkingCall()
		floor.Desks[1], floor.Desks[9] = &calls.Desk{Muted: rapid.Bool().Draw(t, "muted")}, &calls.Desk{}
		call.TTY.Mode = rapid.SampledFrom(calls.TextModes()).Draw(t, "mode")
		if call.State = rapid.SampledFrom([]calls.State{calls.Talking, calls.Held, calls.Ringing}).Draw(t, "state"); call.State != calls.Talking {
			call.Seats = nil
		}
		states := rapid.SampledFrom([]calls.PartyState{calls.PartyDialing, calls.PartyConnected, calls.PartyEnded})
		call.Parties = []calls.Party{{State: states.Draw(t, "caller")}, {Via: calls.ByBridge, State: states.Draw(t, "agency")}}
		alone := tape.Routes(call, floor.Paths(call), byName)

		part := rapid.SampledFrom([]calls.Part{calls.Monitoring, calls.Whispering}).Draw(t, "part")
		call.Seats = append(call.Seats, calls.Seat{Position: 9, Part: part})
		for side, watched := range tape.Routes(call, floor.Paths(call), byName) {
			if !reflect.DeepEqual(watched.From, alone[side].From) {
				t.Fatalf("side %d records %v, but %v with no supervisor", side, watched.From, alone[side].From)
			}
		}
	})
}

func TestWarningToneMeetsTheStandard(t *testing.T) {
	var warning Warning
	var sounding []int
	var samples []int16
	for tick := range 25 * 50 {
		if frame := (audio.Frame{}); warning.ReadFrame(&frame) {
			sounding, samples = append(sounding, tick*20), append(samples, frame[:]...)
		}
	}
	if len(sounding) != 20 || sounding[9]-sounding[0] != 180 || sounding[10]-sounding[0] != 15000 || audio.ToneLevel(samples, 1400) < -21 {
		t.Errorf("it sounds at these milliseconds: %v", sounding)
	}
}

func TestWarningToneKeepsOffTextCalls(t *testing.T) {
	var warning Warning
	tape := NewArchive("", 0).Record(newCall())
	routes := warning.Routes(talkingCall(), tape, byName)
	for _, listener := range []audio.Sink{tape.Others, named{Kind: calls.OutsideParty}} {
		if !slices.ContainsFunc(routes, func(r media.Route) bool { return r.To == listener && r.From[0].Source == &warning }) {
			t.Errorf("%T does not get the tone on a voice call", listener)
		}
	}
	for name, change := range map[string]func(*calls.Call){
		"a detected TTY":    func(c *calls.Call) { c.TTY.Detected = "baudot" },
		"a TTY mode":        func(c *calls.Call) { c.TTY.Mode = calls.VCOMode },
		"a query going out": func(c *calls.Call) { c.TTY.Waiting = "911 GA" },
		"a query gone out":  func(c *calls.Call) { c.TTY.Lines = []calls.Line{{Text: "911 GA"}} },
		"a silent caller":   func(c *calls.Call) { c.Quiet = true },
		"a call that rings": func(c *calls.Call) { c.State = calls.Ringing },
		"a transfer dialed": func(c *calls.Call) { c.Parties = append(c.Parties, calls.Party{State: calls.PartyDialing}) },
	} {
		call := talkingCall()
		if change(call); warning.Routes(call, tape, byName) != nil {
			t.Errorf("the tone sounds with %s", name)
		}
	}
}
