package recording

import (
	"bytes"
	"errors"
	"os"
	"slices"
	"testing"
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
