package recording

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media/audio"
)

// take is blocks that follow one another, each filled with one code.
func take(id uint32, firstBlock int, codes ...byte) (file []byte) {
	for index, code := range codes {
		b := (*block)(bytes.Repeat([]byte{code}, blockBytes))
		b.seal(header{id, (firstBlock + index) * blockFrames, blockFrames})
		file = append(file, b[:]...)
	}
	return file
}

func TestACopyGrowsByWholeBlocksUntilItDiverges(t *testing.T) {
	const name = "2030-01-02/call.rec"
	a, theirs := NewArchive(t.TempDir(), 0), take(1, 0, 1, 2, 3, 4)
	path, _ := a.File(name)
	for _, size := range []int{10, blockBytes + 10, 3 * blockBytes, 3 * blockBytes, 4 * blockBytes} {
		offset, err := a.Overlap(name)
		if err := errors.Join(err, a.Extend(name, theirs[offset:size])); err != nil {
			t.Fatal(err)
		}
		if ours, _ := os.ReadFile(path); !bytes.Equal(ours, theirs[:size-size%blockBytes]) {
			t.Fatalf("of %d bytes, the copy has %d", size, len(ours))
		}
	}
	if err := a.Extend(name, take(2, 5, 9, 9)); !errors.Is(err, ErrDiverged) {
		t.Errorf("another take gave %v", err)
	}
	for _, hostile := range []string{"../answerpoint.db", "2030-01-02/../../a.rec", "/2030-01-02/a.rec"} {
		if _, err := a.File(hostile); err == nil {
			t.Errorf("%s passed for a recording", hostile)
		}
	}
}

func TestUnitingLosesNoSoundAndBothServersAgree(t *testing.T) {
	const silence = 0xff
	cutOff := take(1, 0, 1, silence, 3, silence, silence, silence)
	successor := slices.Concat(take(1, 0, 1), take(2, 4, 5, 6))
	want := slices.Concat(take(1, 0, 1, silence, 3, silence), take(2, 4, 5, 6))
	for _, pair := range [][2][]byte{{cutOff, successor}, {successor, cutOff}, {cutOff, want}, {want, want}} {
		if got := unite(pair[0], pair[1]); !bytes.Equal(got, want) {
			t.Errorf("got %d blocks, and want %d", len(got)/blockBytes, len(want)/blockBytes)
		}
	}
}

func TestCopiesOfOneSizeThatDifferInTheMiddleAreToldApart(t *testing.T) {
	const day, name, silence = "2030-01-02", "2030-01-02/call.rec", 0xff
	// The call moved away and back. The first server recorded a block of silence while it was cut off.
	files := [][]byte{slices.Concat(take(1, 0, 1, silence), take(3, 2, 3)), slices.Concat(take(1, 0, 1), take(2, 1, 2), take(3, 2, 3))}
	var archives []*Archive
	var splices []*Splices
	for _, file := range files {
		a := NewArchive(t.TempDir(), 0)
		if err := errors.Join(a.Extend(name, file), a.Extend(day+"/plain.rec", take(1, 0, 1, 2))); err != nil {
			t.Fatal(err)
		}
		archives, splices = append(archives, a), append(splices, NewSplices(a))
	}
	if archives[0].Sizes(day)[name] != archives[1].Sizes(day)[name] {
		t.Fatal("the sizes alone tell them apart")
	}
	if a, b := splices[0].Sums(day), splices[1].Sums(day); len(a) != 1 || a[name] == b[name] {
		t.Fatalf("the sums are %v and %v", a, b)
	}
	path, _ := archives[0].File(name)
	if err := errors.Join(archives[0].Unite(name, files[1]), archives[1].Unite(name, files[0]), os.Chtimes(path, time.Time{}, time.Unix(1, 0))); err != nil {
		t.Fatal(err)
	}
	if a, b := splices[0].Sums(day), splices[1].Sums(day); a[name] != b[name] {
		t.Errorf("once united, the sums are %v and %v", a, b)
	}
}

func TestSoundLeavesTheReserveToTheJournal(t *testing.T) {
	a, call := NewArchive(t.TempDir(), 1<<20), &calls.Call{ID: "call", StartedAt: time.Now()}
	free := uint64(maxReserve - 1)
	a.measure = func(string) (uint64, uint64, error) { return free, 1 << 40, nil }
	tape := a.Record(call)
	tape.Caller.WriteFrame(&audio.Frame{})
	tape.Others.WriteFrame(&audio.Frame{})
	tape.End()
	_, refusal := a.write()
	for _, err := range []error{refusal, a.Extend(a.Name(call), take(1, 0, 1)), a.Unite(a.Name(call), take(1, 0, 1))} {
		if !errors.Is(err, ErrReserved) || a.Has(call) {
			t.Errorf("a write into the reserve gave %v", err)
		}
	}
	if held := a.Unsaved()[a.Name(call)]; len(held) != blockBytes {
		t.Errorf("%d bytes wait in memory", len(held))
	}
	free++
	if _, err := a.write(); err != nil || !a.Has(call) || len(a.Unsaved()) != 0 {
		t.Errorf("with room again, the write gave %v", err)
	}
}
