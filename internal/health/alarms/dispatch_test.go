package alarms

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
)

// pager is a receiver that can be out of reach, and the disk that outlasts a restart.
type pager struct {
	*room
	dispatcher *Dispatcher
	stop       func()

	mu         sync.Mutex
	down       bool
	got        []string
	remembered []calls.Alarm
}

func (p *pager) locked(work func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	work()
}

func (p *pager) send(_ context.Context, notice Notice) (err error) {
	p.locked(func() {
		if p.down {
			err = errors.New("out of reach")
		} else {
			p.got = append(p.got, notice.State+" "+notice.Key)
		}
	})
	return err
}

func (p *pager) start() {
	p.dispatcher = NewDispatcher("Millbrook", []Receiver{{"pager", p.send}}, p.remembered)
	ctx, cancel := context.WithCancel(p.t.Context())
	var running sync.WaitGroup
	running.Go(func() {
		p.dispatcher.Run(ctx, p.do, func(_ context.Context, believed []calls.Alarm) error {
			p.remembered = believed
			return nil
		})
	})
	p.stop = func() { cancel(); running.Wait() }
}

// active sets the alarms, and lets seconds pass.
func (p *pager) active(seconds time.Duration, keys ...string) {
	active := map[string]calls.Alarm{}
	for _, key := range keys {
		active[key] = calls.Alarm{Key: key, Severity: calls.Major, Text: key}
	}
	p.dispatcher.Update(active, time.Now())
	time.Sleep(seconds * time.Second)
	synctest.Wait()
}

func (p *pager) received(want ...string) {
	p.t.Helper()
	p.locked(func() {
		if !slices.Equal(p.got, want) {
			p.t.Errorf("the receiver got %q, want %q", p.got, want)
		}
		p.got = nil
	})
}

func withPager(t *testing.T, test func(*pager)) {
	synctest.Test(t, func(t *testing.T) {
		p := &pager{room: newRoom(t)}
		p.start()
		defer func() { p.stop() }()
		test(p)
	})
}

func TestABouncingAlarmIsSentOnce(t *testing.T) {
	withPager(t, func(p *pager) {
		for range 10 {
			p.active(0, "ALI")
			p.active(2)
		}
		p.received("raised ALI")
		p.active(4)
		p.received("cleared ALI")
	})
}

func TestAFailingReceiverIsAnAlarmAndCatchesUpInOrder(t *testing.T) {
	withPager(t, func(p *pager) {
		p.locked(func() { p.down = true })
		p.active(2, "ALI")
		p.expect()
		p.active(600)
		p.active(1, "disk")
		p.expect("minor receiver pager")
		p.locked(func() { p.down = false })
		p.active(30, "disk")
		p.received("raised ALI", "cleared ALI", "raised disk")
		p.expect()
	})
}

func TestARestartLeavesNoAlarmBehind(t *testing.T) {
	withPager(t, func(p *pager) {
		p.active(1, "ALI")
		p.active(1, "ALI", "disk")
		p.received("raised ALI", "raised disk")
		p.locked(func() { p.down = true })
		p.active(60, "disk") // the clearing of ALI is still in the queue when the server dies
		p.stop()
		p.down = false
		p.start()
		p.active(10, "disk")
		p.received("raised disk", "cleared ALI")
		p.stop()
		p.start()
		p.active(10)
		p.received("cleared disk")
		p.stop()
		p.start()
		p.active(10)
		p.received()
	})
}

func TestAFullQueueKeepsTheLastWordOnEachAlarm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		o, want, got := &outlet{}, map[string]Notice{}, map[string]Notice{}
		keys := rapid.SliceOfN(rapid.IntRange(0, 60), 1, 40).Draw(t, "keys")
		for index := range maxWaiting + 20 {
			notice := Notice{Key: "bouncing", Text: fmt.Sprint(index)}
			if index < len(keys) {
				notice.Key = fmt.Sprint(keys[index])
			}
			o.add(notice)
			want[notice.Key] = notice
		}
		for _, notice := range o.waiting() {
			got[notice.Key] = notice
		}
		if len(o.waiting()) != maxWaiting || !maps.Equal(got, want) {
			t.Fatalf("%d are waiting, ending in %v, want %v", len(o.waiting()), got, want)
		}
	})
}
