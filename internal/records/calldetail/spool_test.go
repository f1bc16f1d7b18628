package calldetail

import (
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/port"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/store"
)

// office is a real store that calls end in, and the alarm of the output under test.
type office struct {
	*testing.T
	db    *store.Store
	seq   int64
	alarm atomic.Value
}

func newOffice(t *testing.T) *office {
	db, err := store.Open(t.Context(), t.TempDir())
	o := &office{T: t, db: db}
	o.must(err)
	t.Cleanup(func() { o.must(db.Close()) })
	o.trouble("")
	return o
}

func (o *office) must(err error) {
	o.Helper()
	if err != nil {
		o.Fatal(err)
	}
}

func (o *office) trouble(problem string) { o.alarm.Store(problem) }

func (o *office) expectAlarm(words string) {
	o.Helper()
	if got := o.alarm.Load().(string); !strings.Contains(got, words) || words == "" && got != "" {
		o.Fatalf("the alarm is %q, want %q", got, words)
	}
}

func (o *office) commit(call *calls.Call, event calls.Event) {
	o.seq++
	o.must(o.db.Append(o.Context(), []store.Batch{{Entries: []calls.Entry{{Seq: o.seq, At: time.Now(), Event: event}}, Ended: []*calls.Call{call}}}))
}

func (o *office) abandon(id calls.CallID, status calls.ALIStatus) *calls.Call {
	call := &calls.Call{ID: id, State: calls.Ended, Abandoned: true, StartedAt: time.Now(), Since: time.Now(), Parties: make([]calls.Party, 1)}
	call.ALI.Status = status
	o.commit(call, calls.CallEnded{About: calls.About{Call: id}})
	return call
}

// run starts work, and gives the way to stop it.
func (o *office) run(work func(context.Context)) (stop func()) {
	ctx, cancel := context.WithCancel(o.Context())
	var running sync.WaitGroup
	running.Go(func() { work(ctx) })
	stop = func() { cancel(); running.Wait() }
	o.Cleanup(stop)
	return stop
}

func (o *office) daily() (Daily, string) {
	daily := Daily{o.db, filepath.Join(o.TempDir(), "call-detail"), time.UTC, o.trouble}
	return daily, filepath.Join(daily.Folder, "2000-01-01.txt") // the fake clock's first day
}

func (o *office) expectFile(path, want string, after time.Duration) {
	o.Helper()
	time.Sleep(after)
	synctest.Wait()
	if got, _ := os.ReadFile(path); string(got) != want {
		o.Fatalf("the file holds\n%s\nwant\n%s", got, want)
	}
}

func TestRecordWaitsForLateALIButNotForEver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := newOffice(t)
		daily, path := o.daily()
		late := o.abandon("late", calls.ALIPending)
		o.run(daily.Run)
		o.expectFile(path, "", 5*time.Second)
		late.ALI = calls.ALI{Status: calls.ALIFound, Raw: "22 MILL ST"}
		o.commit(late, calls.ALIReceived{About: calls.About{Call: "late"}})
		never := o.abandon("never", calls.ALIPending)
		o.expectFile(path, Record(late, time.UTC), time.Second)
		o.expectFile(path, Record(late, time.UTC)+Record(never, time.UTC), aliPatience)
	})
}

func TestEachCallIsInTheFileOnceWhereverACrashFell(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := newOffice(t)
		daily, path := o.daily()
		first := Record(o.abandon("a", calls.ALIFailed), time.UTC)
		whole := first + Record(o.abandon("b", calls.ALIFailed), time.UTC)
		o.must(os.Mkdir(daily.Folder, 0o700))
		for _, cut := range []int{0, 4, 60, len(first) - 2, len(first) - 1, len(first), len(first) + 1, len(first) + 60, len(whole) - 1, len(whole)} {
			for _, zeros := range []int{0, min(9, len(whole)-cut)} {
				o.must(os.WriteFile(path, []byte(whole[:cut]+strings.Repeat("\x00", zeros)), 0o600))
				o.must(o.db.SaveCursor(t.Context(), "call detail file", 0))
				stop := o.run(daily.Run)
				o.expectFile(path, whole, time.Second)
				stop()
			}
		}
	})
}

func TestRecordsWaitWhileTheFileCannotBeWritten(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := newOffice(t)
		daily, path := o.daily()
		o.must(os.WriteFile(daily.Folder, nil, 0o600)) // a file stands where the folder belongs
		o.run(daily.Run)
		want := Record(o.abandon("a", calls.ALIFailed), time.UTC) + Record(o.abandon("b", calls.ALIFailed), time.UTC)
		o.expectFile(path, "", 3*time.Second)
		o.expectAlarm("not a directory")
		o.must(os.Remove(daily.Folder))
		o.expectFile(path, want, 3*time.Second)
		o.expectAlarm("")
	})
}

// paper is what a device has been sent.
type paper struct {
	mu   sync.Mutex
	text strings.Builder
}

func (p *paper) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.text.Write(data)
}

func (p *paper) String() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return strings.ReplaceAll(p.text.String(), "\r\n", "\n")
}

func (o *office) signal(device io.Writer, signal byte) {
	_, err := device.Write([]byte{signal})
	o.must(err)
}

func TestPrinterSpoolOutlastsAJamAndARestart(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := newOffice(t)
		o.abandon("before the printer was set up", calls.ALIFailed)
		printer := Printer{Store: o.db, Name: "hall", Zone: time.UTC, Trouble: o.trouble}
		connect := func() (device net.Conn, stop func()) {
			waiting, err := openSpool(t.Context(), o.db, "printer hall", o.seq)
			o.must(err)
			device, ours := net.Pipe()
			return device, o.run(func(ctx context.Context) {
				defer context.AfterFunc(ctx, func() { _ = ours.Close() })()
				_ = withFlow(ctx, ours, func(ctx context.Context, f *flow) error { return printer.follow(ctx, f, waiting) })
			})
		}
		device, stop := connect()
		want := Record(o.abandon("a", calls.ALIFailed), time.UTC) + Record(o.abandon("b", calls.ALIFailed), time.UTC)
		var jammed, fresh paper
		_, err := io.CopyN(&jammed, device, burst)
		o.must(err)
		o.signal(device, xoff)
		synctest.Wait()
		go func() { _, _ = io.Copy(&jammed, device) }()
		time.Sleep(jamLimit + time.Second)
		o.expectAlarm("jam")
		if got := jammed.String(); len(got) > 2*burst || !strings.HasPrefix(want, got) {
			t.Fatalf("the jammed printer was sent %q", got)
		}

		stop()
		second, _ := connect()
		o.signal(second, xoff|0x80)
		go func() { _, _ = io.Copy(&fresh, second) }()
		if time.Sleep(time.Minute); fresh.String() != "" {
			t.Fatalf("after XOFF it was sent %q", fresh.String())
		}
		o.signal(second, xon)
		if time.Sleep(time.Minute); fresh.String() != repeatNotice+want {
			t.Fatalf("it printed\n%s", fresh.String())
		}
		o.expectAlarm("")
	})
}

func TestSerialPrinterGetsWhatEndedWhileItWasUnplugged(t *testing.T) {
	socat := testkit.Program(t, "socat", "socat")
	o := newOffice(t)
	device := filepath.Join(t.TempDir(), "tty")
	link, err := port.Parse("serial://" + device + "?baud=1200")
	o.must(err)
	o.run(Printer{Store: o.db, Name: "hall", Link: link, Zone: time.UTC, Trouble: o.trouble}.Run)
	want := Record(o.abandon("a", calls.ALIFailed), time.UTC)
	testkit.Eventually(t, "the alarm", func() bool { return o.alarm.Load() != "" })

	var printed paper
	cable := exec.CommandContext(t.Context(), socat, "-u", "pty,raw,echo=0,link="+device, "-")
	cable.Stdout = &printed
	o.must(cable.Start())
	t.Cleanup(func() { _ = cable.Wait() })
	testkit.Eventually(t, "the record, and no alarm", func() bool { return printed.String() == want && o.alarm.Load() == "" })
}

func TestAStalledLivePortNeverBlocksAndSaysWhatItLost(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		o := newOffice(t)
		live := NewLive(port.Address{}, o.trouble)
		live.Tell("STALE\n")
		device, ours := net.Pipe()
		o.run(func(ctx context.Context) { _ = withFlow(ctx, ours, live.follow) })
		o.signal(device, xoff)
		synctest.Wait()
		for range 1 + liveBacklog + 5 { // the first is already being sent
			live.Tell("HOLD\n")
			synctest.Wait()
		}
		o.expectAlarm("being lost")
		var sent paper
		go func() { _, _ = io.Copy(&sent, device) }()
		o.signal(device, xon)
		time.Sleep(time.Second)
		if got := sent.String(); got != fmt.Sprint(strings.Repeat("HOLD\n", 1+liveBacklog), "LOST 5 EVENTS\n") {
			t.Errorf("it sent %d bytes, ending %q", len(got), got[max(0, len(got)-30):])
		}
		o.expectAlarm("")
	})
}
