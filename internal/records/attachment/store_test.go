package attachment

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"math/rand/v2"
	"path"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

var call = &calls.Call{ID: "c1", StartedAt: time.Date(2026, 3, 1, 12, 0, 0, 0, time.UTC)}

func newStore(t *testing.T) *Store { return NewStore(t.TempDir(), func() error { return nil }) }

func pictures(t testing.TB) map[string][]byte {
	var j, p, g bytes.Buffer
	picture := image.NewRGBA(image.Rect(0, 0, 8, 8))
	if err := errors.Join(jpeg.Encode(&j, picture, nil), png.Encode(&p, picture), gif.Encode(&g, picture, nil)); err != nil {
		t.Fatal(err)
	}
	return map[string][]byte{"image/jpeg": j.Bytes(), "image/png": p.Bytes(), "image/gif": g.Bytes()}
}

func mustSave(t *testing.T, s *Store, call *calls.Call, name string, data []byte) calls.Attachment {
	t.Helper()
	kept, err := s.Save(call.ID, call.StartedAt, name, data)
	if err != nil {
		t.Fatal(err)
	}
	return kept
}

func TestOnlyThreeKindsOfPictureAreShownAndByTheirContent(t *testing.T) {
	s := newStore(t)
	for kind, data := range pictures(t) {
		kept := mustSave(t, s, call, "notes.txt", data)
		file, err := s.Open(call, kept.ID)
		if err != nil {
			t.Fatal(err)
		}
		read, _ := io.ReadAll(file)
		if file.Close(); kept.Type != kind || !kept.IsPicture() || !bytes.Equal(read, data) {
			t.Errorf("a %s was kept as %+v", kind, kept)
		}
	}
	huge := slices.Clone(pictures(t)["image/gif"])
	binary.LittleEndian.PutUint32(huge[6:], 0xffffffff)
	for what, data := range map[string]string{
		"a page": "<html><script>1</script>", "a drawing": `<svg xmlns="http://www.w3.org/2000/svg"/>`, "a program": "MZ\x90\x00", "nothing": "",
		"only a signature": "\x89PNG\r\n\x1a\n<html>", "WebP": "RIFF\x00\x00\x00\x00WEBPVP8 ", "four billion pixels": string(huge),
	} {
		if kept := mustSave(t, s, call, "photo\u202egpj.exe", []byte(data)); kept.IsPicture() || path.Ext(FileName(kept)) != ".dat" || kept.Name != "photogpj.exe" {
			t.Errorf("%s was kept as %+v, to be called %s", what, kept, FileName(kept))
		}
	}
}

func TestWhatIsNotKeptSaysWhy(t *testing.T) {
	s := newStore(t)
	refused := func(data []byte, cause error, words string) {
		t.Helper()
		kept, err := s.Save(call.ID, call.StartedAt, "", data)
		if !errors.Is(err, cause) || kept.ID != "" || !strings.Contains(kept.Fault, words) || kept.Size != int64(len(data)) {
			t.Errorf("got %+v, %v", kept, err)
		}
	}
	refused(make([]byte, MaxSize+1), ErrTooLarge, "10 MB")
	for number := range MaxCallFiles {
		mustSave(t, s, call, "", fmt.Append(nil, number))
	}
	mustSave(t, s, call, "", []byte("0")) // sent again
	mustSave(t, s, &calls.Call{ID: "c11", StartedAt: call.StartedAt}, "", []byte("another call's"))
	refused([]byte("one more"), ErrTooLarge, "100 files")

	full := errors.New("full")
	s = NewStore(t.TempDir(), func() error { return full })
	refused([]byte("x"), full, "disk")
}

func TestAFileOpensOnlyAsItsOwnCalls(t *testing.T) {
	s := newStore(t)
	kept := mustSave(t, s, call, "", []byte("x"))
	other := &calls.Call{ID: "c2", StartedAt: call.StartedAt}
	for _, id := range []string{kept.ID, "/../c1." + kept.ID, ""} {
		if _, err := s.Open(other, id); !errors.Is(err, ErrNone) {
			t.Errorf("%q: %v", id, err)
		}
	}
}

func TestOnlyAWholeCopyIsAdopted(t *testing.T) {
	theirs, ours := newStore(t), newStore(t)
	mustSave(t, theirs, call, "", []byte("whole"))
	name := theirs.Names(theirs.Days()[0])[0]
	if ours.Adopt(name, []byte("who")) == nil || ours.Adopt("../"+name, []byte("whole")) == nil || ours.Has(name) {
		t.Error("a bad copy was kept")
	}
	if err := ours.Adopt(name, []byte("whole")); err != nil || !ours.Has(name) {
		t.Errorf("the whole copy was not kept: %v", err)
	}
}

func checkType(t *testing.T, data []byte) {
	signatures := map[string]string{"image/jpeg": "\xff\xd8", "image/png": "\x89PNG\r\n\x1a\n", "image/gif": "GIF8"}
	if kind := typeOf(data); strings.HasPrefix(kind, "image/") && (signatures[kind] == "" || !bytes.HasPrefix(data, []byte(signatures[kind]))) {
		t.Errorf("%q passes for %s", data, kind)
	}
}

func TestADamagedPictureNeverPassesForAnotherKind(t *testing.T) {
	random, whole := rand.New(rand.NewPCG(1, 2)), pictures(t)
	for _, kind := range []string{"image/jpeg", "image/png", "image/gif"} {
		for range 1000 {
			data := slices.Clone(whole[kind][:1+random.IntN(len(whole[kind]))])
			data[random.IntN(min(len(data), 40))] = byte(random.Uint32())
			checkType(t, data)
		}
	}
}

func FuzzTypeOf(f *testing.F) {
	for _, data := range pictures(f) {
		f.Add(data)
	}
	f.Fuzz(checkType)
}
