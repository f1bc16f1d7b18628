package media

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// slowEar takes a fixed time over each frame, and notes when each came.
type slowEar struct {
	cost  time.Duration
	times []time.Time
}

func (e *slowEar) WriteFrame(*audio.Frame) {
	e.times = append(e.times, time.Now())
	time.Sleep(e.cost)
}

func runFor(t *testing.T, mixer *Mixer, ticks int) {
	ctx, cancel := context.WithTimeout(t.Context(), time.Duration(ticks)*audio.FramePeriod+time.Millisecond)
	defer cancel()
	mixer.run(ctx, time.Sleep)
}

func (e *slowEar) wantEveryFrameOnTime(t *testing.T, ticks int) {
	t.Helper()
	for i, at := range e.times {
		if late := at.Sub(e.times[0]) - time.Duration(i)*audio.FramePeriod; late != 0 {
			t.Fatalf("frame %d was %v late", i, late)
		}
	}
	if len(e.times) != ticks {
		t.Errorf("%d of %d frames", len(e.times), ticks)
	}
}

func TestTooManyWaitingCallsShareTheLossAndCostAConversationNothing(t *testing.T) {
	for count, overloaded := range map[int]bool{100: false, 1000: true} {
		synctest.Test(t, func(t *testing.T) {
			mixer, talker, waiting := NewMixer(), &slowEar{}, make([]*slowEar, count)
			for i := range waiting {
				waiting[i] = &slowEar{cost: 50 * time.Microsecond}
				mixer.SetWaitingBridge(fmt.Sprint(i), []Route{hears(waiting[i])})
			}
			mixer.SetBridge("talking", []Route{hears(talker)})
			runFor(t, mixer, 100)

			talker.wantEveryFrameOnTime(t, 100)
			var frames []int
			for _, e := range waiting {
				frames = append(frames, len(e.times))
			}
			least, most := slices.Min(frames), slices.Max(frames)
			if most-least > 1 || least < 30 || (least < 100) != overloaded || mixer.LastShed().IsZero() == overloaded {
				t.Errorf("%d waiting calls got %d to %d frames; last shed at %v", count, least, most, mixer.LastShed())
			}
		})
	}
}

func TestASlowListenerAtATapDelaysNoFrameButShowsInTheClocksHealth(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mixer, talker, modem := NewMixer(), &slowEar{}, &slowEar{cost: 5 * time.Second}
		mixer.SetBridge("call", []Route{hears(&Tap{listener: modem}), hears(talker)})
		time.AfterFunc(3*time.Second, func() {
			if idle := time.Since(mixer.LastTick()); idle < 2*time.Second {
				t.Errorf("the last whole tick was %v ago", idle)
			}
		})
		runFor(t, mixer, 200)
		if talker.wantEveryFrameOnTime(t, 200); len(modem.times) == 0 {
			t.Error("the tap was not driven")
		}
	})
}

func TestNoAudioMovesWhileTheGateIsShut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mixer, talker := NewMixer(), &slowEar{}
		mixer.Gate = func() {
			if len(talker.times) == 3 {
				time.Sleep(time.Minute)
			}
		}
		mixer.SetBridge("call", []Route{hears(talker)})
		runFor(t, mixer, 100)
		talker.wantEveryFrameOnTime(t, 3)
	})
}

// line is one call's line, which notes what it hears and whether two goroutines ever wrote to it at once.
type line struct {
	writing, clashed atomic.Bool
	heard            []int16
}

func (l *line) WriteFrame(frame *audio.Frame) {
	if l.writing.Swap(true) {
		l.clashed.Store(true)
		return
	}
	l.heard = append(l.heard, frame[0])
	time.Sleep(time.Millisecond)
	l.writing.Store(false)
}

func TestACallGoesBetweenWaitingAndTalkingCleanly(t *testing.T) {
	const ringback, speech = 1, 2
	for _, crowd := range []int{0, 45} {
		for moment := range 60 {
			synctest.Test(t, func(t *testing.T) {
				mixer, caller := NewMixer(), &line{}
				for i := range crowd {
					mixer.SetWaitingBridge(fmt.Sprint(i), []Route{hears(&slowEar{cost: time.Millisecond})})
				}
				mixer.SetBridge("call", []Route{hears(caller, &party{says: speech})})
				time.AfterFunc(110*time.Millisecond, func() { mixer.SetWaitingBridge("call", []Route{hears(caller, &party{says: ringback})}) })
				time.AfterFunc(time.Second+time.Duration(moment)*5*time.Millisecond, func() {
					mixer.SetBridge("call", []Route{hears(caller, &party{says: speech})})
				})
				runFor(t, mixer, 100)

				order := slices.Compact(slices.Clone(caller.heard))
				if caller.clashed.Load() || !slices.Equal(order, []int16{speech, ringback, speech}) || crowd == 0 && len(caller.heard) != 100 {
					t.Errorf("among %d: %d frames in the order %v; two writers at once: %v", crowd, len(caller.heard), order, caller.clashed.Load())
				}
			})
		}
	}
}

func TestAnEndedCallLeavesNothingInTheMixer(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		mixer := NewMixer()
		talk, wait := mixer.SetBridge, mixer.SetWaitingBridge
		for call, stages := range [][]func(string, []Route){{wait}, {talk}, {wait, wait, talk}, {talk, wait}} {
			go func() {
				for _, set := range stages {
					set(fmt.Sprint(call), []Route{hears(&party{}, &party{}), hears(&Tap{listener: &party{}})})
					time.Sleep(3 * audio.FramePeriod)
				}
				mixer.SetBridge(fmt.Sprint(call), nil)
			}()
		}
		runFor(t, mixer, 20)
		left := []int{len(mixer.leases), len(mixer.background.attendedTaps)}
		for _, p := range []*patchPanel{&mixer.patch, &mixer.background.patch} {
			left = append(left, len(p.bridges), len(p.order), len(p.inputs), len(p.outputs))
		}
		if slices.Max(left) > 0 {
			t.Errorf("left: %v", left)
		}
	})
}
