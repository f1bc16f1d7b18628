package recording

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

const callerHertz, othersHertz = 710, 1170

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

func must(t testkit.Failer, err error) {
	t.Helper()
	if err != nil {
		t.Fatalf("%v", err)
	}
}

func newCall() *calls.Call { return &calls.Call{ID: "one", StartedAt: time.Now().Round(0)} }

func running(t *testing.T, dir string, bufferBytes int) (a *Archive, stop func()) {
	a = NewArchive(dir, bufferBytes)
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan struct{})
	go func() { a.Run(ctx); close(done) }()
	return a, func() { cancel(); <-done }
}

// talk stands in for the audio clock.
func talk(tape *Tape, length time.Duration) {
	caller, others := audio.Tone(callerHertz, -20), audio.Tone(othersHertz, -20)
	var left, right audio.Frame
	for frame := range framesIn(length) {
		caller.ReadFrame(&left)
		others.ReadFrame(&right)
		if frame%2 == 0 { // the mixer promises no order
			tape.Caller.WriteFrame(&left)
		}
		tape.Others.WriteFrame(&right)
		if frame%2 == 1 {
			tape.Caller.WriteFrame(&left)
		}
		time.Sleep(audio.FramePeriod)
	}
}

func open(t *testing.T, a *Archive, call *calls.Call) *Recording {
	t.Helper()
	r, err := a.Open(call)
	must(t, err)
	t.Cleanup(func() { must(t, r.Close()) })
	return r
}

// onDisk is what another process would find.
func onDisk(t *testing.T, dir string, call *calls.Call) *Recording {
	t.Helper()
	return open(t, NewArchive(dir, 0), call)
}

func bytesOf(t *testing.T, r *Recording) []byte {
	data, err := io.ReadAll(r.WAV())
	must(t, err)
	return data
}

// expect checks the length and the gaps, and that each side has its own tone everywhere else.
func expect(t *testing.T, r *Recording, length time.Duration, gaps ...Gap) {
	t.Helper()
	if r.Length() != length || !slices.Equal(r.Gaps(), gaps) {
		t.Fatalf("got %v with gaps %v, want %v with %v", r.Length(), r.Gaps(), length, gaps)
	}
	at := time.Duration(0)
	for frame := range slices.Chunk(bytesOf(t, r)[wavHeaderBytes:], wavFrameBytes) {
		var sides [2][]int16
		for index := range len(frame) / 2 {
			sides[index%2] = append(sides[index%2], int16(binary.LittleEndian.Uint16(frame[2*index:])))
		}
		sounds := !slices.ContainsFunc(gaps, func(g Gap) bool { return g.From <= at && at < g.To })
		for side, own := range []float64{callerHertz, othersHertz} {
			if heard, leak := audio.ToneLevel(sides[side], own), audio.ToneLevel(sides[1-side], own); heard > -21 != sounds || leak > -50 {
				t.Fatalf("at %v side %d has its tone at %.0f dBm0, and the other has it at %.0f", at, side, heard, leak)
			}
		}
		at += audio.FramePeriod
	}
}

func TestTheDiskIsNeverASecondBehind(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		dir, call := t.TempDir(), newCall()
		a, stop := running(t, dir, 1<<20)
		defer stop()
		tape := a.Record(call)
		talk(tape, time.Second)
		for range 60 {
			talk(tape, audio.FramePeriod)
			synctest.Wait()
			if behind := time.Since(call.StartedAt) - onDisk(t, dir, call).Length(); behind > 700*time.Millisecond {
				t.Fatalf("a crash would lose %v", behind)
			}
		}
		tape.End()
		expect(t, open(t, a, call), 2200*time.Millisecond)
		time.Sleep(time.Second)
		expect(t, onDisk(t, dir, call), 2200*time.Millisecond)
		if len(a.currentTapes()) > 0 || a.buffered.Load() != 0 {
			t.Error("the ended call is still in memory")
		}
	})
}

func TestARestartGoesOnInTheSameFile(t *testing.T) {
	for name, c := range map[string]struct {
		clockStep time.Duration
		gap       Gap
	}{
		"with a true clock":       {0, Gap{time.Second, 4 * time.Second}},
		"with the clock set back": {time.Hour, Gap{time.Second, time.Second + audio.FramePeriod}},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				dir, call := t.TempDir(), newCall()
				a, stop := running(t, dir, 1<<20)
				talk(a.Record(call), time.Second)
				stop()
				before, err := os.ReadFile(a.path(call))
				must(t, err)
				before = append(before[:2*blockBytes], before[:100]...) // killed in the middle of a write
				must(t, os.WriteFile(a.path(call), before, 0o600))
				time.Sleep(3 * time.Second)

				call.StartedAt = call.StartedAt.Add(c.clockStep)
				a, stop = running(t, dir, 1<<20)
				talk(a.Record(call), time.Second)
				stop()
				expect(t, onDisk(t, dir, call), c.gap.To+time.Second, c.gap)
				if after, _ := os.ReadFile(a.path(call)); !bytes.HasPrefix(after, before) {
					t.Error("the file was not only appended to")
				}
			})
		})
	}
}

func TestAStalledAudioClockKeepsTimeTrue(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a, call := NewArchive(t.TempDir(), 1<<20), newCall()
		tape := a.Record(call)
		talk(tape, 700*time.Millisecond)
		time.Sleep(2 * time.Second)
		talk(tape, 300*time.Millisecond)
		tape.End()
		expect(t, open(t, a, call), 3*time.Second, Gap{700 * time.Millisecond, 2700 * time.Millisecond})
	})
}

// breakDisk puts a file where the folder belongs, which stops even root.
func breakDisk(t *testing.T, a *Archive) (mend func()) {
	must(t, os.RemoveAll(a.dir))
	must(t, os.WriteFile(a.dir, nil, 0o600))
	return func() { must(t, os.Remove(a.dir)) }
}

func expectCondition(t *testing.T, a *Archive, want Condition) {
	t.Helper()
	if got := a.Condition(); got != want {
		t.Fatalf("the condition is %d, want %d", got, want)
	}
}

func TestAFailingDiskCatchesUpFromABoundedBuffer(t *testing.T) {
	const room = 3 * time.Second
	for _, c := range []struct {
		outage time.Duration
		worst  Condition
		gaps   []Gap
	}{{2 * time.Second, Waiting, nil}, {5200 * time.Millisecond, Losing, []Gap{{room, 5 * time.Second}}}} {
		synctest.Test(t, func(t *testing.T) {
			dir, call := t.TempDir(), newCall()
			a, stop := running(t, dir, framesIn(room)/blockFrames*blockBytes)
			defer stop()
			mend, tape := breakDisk(t, a), a.Record(call)
			talk(tape, c.outage)
			tape.End()
			expectCondition(t, a, c.worst)
			expect(t, open(t, a, call), c.outage, c.gaps...) // recall works meanwhile
			synctest.Wait()
			mend()
			time.Sleep(time.Second)
			expectCondition(t, a, Working)
			expect(t, onDisk(t, dir, call), c.outage, c.gaps...)
		})
	}
}

func TestAnIdleDiskIsWatchedToo(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a, stop := running(t, t.TempDir(), 1<<20)
		defer stop()
		time.Sleep(time.Second)
		synctest.Wait()
		expectCondition(t, a, Working)
		mend := breakDisk(t, a)
		time.Sleep(probePeriod)
		synctest.Wait()
		expectCondition(t, a, Waiting)
		mend()
		time.Sleep(time.Second)
		expectCondition(t, a, Working)
	})
}

func TestAHangingDiskIsTrouble(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a := NewArchive(t.TempDir(), 1<<20)
		a.writing.do(func() error {
			talk(a.Record(newCall()), writePatience+time.Second)
			expectCondition(t, a, Waiting)
			return nil
		})
		expectCondition(t, a, Working)
	})
}

func recorded(t *testing.T, length time.Duration) (dir string, call *calls.Call) {
	dir = t.TempDir()
	synctest.Test(t, func(t *testing.T) {
		call = newCall()
		a, stop := running(t, dir, 1<<20)
		talk(a.Record(call), length)
		stop()
	})
	return dir, call
}

func TestDamageSpoilsOnlyItsOwnBlock(t *testing.T) {
	dir, call := recorded(t, 2*time.Second)
	path := NewArchive(dir, 0).path(call)
	whole, err := os.ReadFile(path)
	must(t, err)
	rapid.Check(t, func(rt *rapid.T) {
		at, damaged := rapid.IntRange(0, 4*blockBytes-1).Draw(rt, "at"), slices.Clone(whole)
		damaged[at] ^= rapid.ByteRange(1, 255).Draw(rt, "bits")
		must(rt, os.WriteFile(path, append(damaged, damaged[:2*blockBytes]...), 0o600)) // blocks that come twice count once
		from := lengthOf(at / blockBytes * blockFrames)
		expect(t, onDisk(t, dir, call), 2*time.Second, Gap{from, from + lengthOf(blockFrames)})
	})
}

func TestAnyRangeAgreesWithTheWhole(t *testing.T) {
	dir, call := recorded(t, 1300*time.Millisecond)
	r := onDisk(t, dir, call)
	whole := bytesOf(t, r)
	if mono, err := wav.Read(bytes.NewReader(whole)); err != nil || len(mono) != 1300*audio.Rate/1000 {
		t.Fatalf("the WAV reads as %d samples: %v", len(mono), err)
	}
	rapid.Check(t, func(rt *rapid.T) {
		from := rapid.IntRange(0, len(whole)-1).Draw(rt, "from")
		part := bytes.Repeat([]byte{0xAA}, rapid.IntRange(1, len(whole)-from).Draw(rt, "length"))
		_, err := r.WAV().ReadAt(part, int64(from))
		if err != nil || !bytes.Equal(part, whole[from:][:len(part)]) {
			rt.Fatalf("the range differs: %v", err)
		}
	})
	r.Cut(720 * time.Millisecond)
	expect(t, r, 720*time.Millisecond)
}

func TestPeaksFollowEachSide(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		a, call := NewArchive(t.TempDir(), 1<<20), newCall()
		tape := a.Record(call)
		for _, loud := range [][2]int16{{-8000, 0}, {0, 0}, {0, 2000}} {
			tape.Caller.WriteFrame(&audio.Frame{7: loud[0]})
			tape.Others.WriteFrame(&audio.Frame{7: loud[1]})
		}
		tape.End()
		caller, others, err := open(t, a, call).Peaks(6)
		must(t, err)
		if !slices.Equal(caller, []int16{7932, 7932, 0, 0, 0, 0}) || !slices.Equal(others, []int16{0, 0, 0, 0, 1980, 1980}) {
			t.Errorf("got %v and %v", caller, others)
		}
	})
}

func TestACallIDCannotLeaveTheFolder(t *testing.T) {
	a, call := NewArchive(t.TempDir(), 0), &calls.Call{ID: "../../answerpoint"}
	if _, err := a.Open(call); !errors.Is(err, ErrNone) || filepath.Dir(filepath.Dir(a.path(call))) != a.dir {
		t.Errorf("got %s and %v", a.path(call), err)
	}
}

// BenchmarkOneSecondOf200Calls is all the recorder's work: encoding, writing and waiting for the disk.
func BenchmarkOneSecondOf200Calls(b *testing.B) {
	a := NewArchive(b.TempDir(), 128<<20)
	var tapes []*Tape
	for index := range 200 {
		tapes = append(tapes, a.Record(&calls.Call{ID: calls.CallID(fmt.Sprint(index)), StartedAt: time.Now()}))
	}
	var frame audio.Frame
	audio.Tone(callerHertz, -20).ReadFrame(&frame)
	for b.Loop() {
		for tick := range framesIn(time.Second) {
			for _, tape := range tapes {
				tape.Caller.WriteFrame(&frame)
				tape.Others.WriteFrame(&frame)
			}
			if (tick+1)%framesIn(writePeriod) == 0 {
				_, err := a.write()
				must(b, err)
			}
		}
		must(b, a.sync())
	}
}
