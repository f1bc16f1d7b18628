package body_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/trunk/body"
	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	m.Run()
}

const mixed = "multipart/mixed; boundary=b"

func TestSplit(t *testing.T) {
	for name, c := range map[string]struct{ contentType, data, want string }{
		"plain":           {"Application/SDP; charset=utf-8", "v=0", "v=0 [] false"},
		"no type":         {"", "v=0", "v=0 [] false"},
		"bare line feeds": {mixed, "--b\nContent-Type: application/sdp\n\nv=0\n--b--\n", "v=0 [] false"},
		"never closed":    {mixed, "preamble\r\n--b \r\ncontent-type: a/b;x=y\r\ncontent-id: <i>\r\n\r\nhi", " [{a/b i hi}] false"},
		"odd boundary":    {"multipart/mixed;boundary==_a/b", "--=_a/b\r\nContent-Type: a/b\r\n\r\nhi\r\n--=_a/b--", " [{a/b  hi}] false"},
		"longer boundary": {mixed, "--b\r\nContent-Type: a/b\r\n\r\n--bb\r\n--b--", " [{a/b  --bb}] false"},
		"base 64":         {mixed, "--b\r\nContent-Type: a/b\r\nContent-Transfer-Encoding: BASE64\r\n\r\naGk=\r\n--b--", " [{a/b  hi}] false"},
		"broken part":     {mixed, "--b\r\n<xml>\r\n--b\r\nContent-Type: application/sdp\r\n\r\nv=0\r\n--b--", "v=0 [] true"},
		"wrong boundary":  {mixed, "--c\r\n\r\nhi\r\n--c--", " [] true"},
	} {
		got := body.Split(c.contentType, "", []byte(c.data))
		if text := fmt.Sprintf("%s %s %v", got.SDP, got.Parts, got.Damaged); text != c.want {
			t.Errorf("%s: got %q, want %q", name, text, c.want)
		}
	}
}

func TestLimitsKeepTheAudio(t *testing.T) {
	deep := "hi"
	for level := range 20 {
		deep = fmt.Sprintf("Content-Type: multipart/mixed;boundary=n%d\r\n\r\n--n%[1]d\r\n%s", level, deep)
	}
	for _, before := range []string{"--b\r\n" + deep + "\r\n", strings.Repeat("--b\r\n\r\nhi\r\n", 100)} {
		got := body.Split(mixed, "", []byte(before+"--b\r\nContent-Type: application/sdp\r\n\r\nv=0\r\n--b--"))
		if string(got.SDP) != "v=0" || !got.Damaged || len(got.Parts) > 64 {
			t.Errorf("got %q, %d parts, damaged %v", got.SDP, len(got.Parts), got.Damaged)
		}
	}
}

func TestSplitUndoesJoin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		want := body.Contents{SDP: []byte("v=0\r\n")}
		for range rapid.IntRange(0, 4).Draw(t, "parts") {
			want.Parts = append(want.Parts, body.Part{
				ContentType: "application/pidf+xml", ContentID: rapid.StringMatching(`[a-z@.]{0,9}`).Draw(t, "id"),
				Body: append([]byte("x"), rapid.SliceOf(rapid.SampledFrom([]byte("\r\n- \x00\xff"))).Draw(t, "body")...),
			})
		}
		contentType, data := body.Join(want.SDP, want.Parts)
		if got := body.Split(contentType, "", data); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %+v, want %+v", got, want)
		}
	})
}

func FuzzSplit(f *testing.F) {
	f.Add(mixed, []byte("--b\r\nContent-Type: multipart/x;boundary=\"c\"\r\n\r\n--c\r\nContent-ID: <i>\r\n\r\nhi\r\n--c--\r\n--b--"))
	f.Fuzz(func(t *testing.T, contentType string, data []byte) {
		got := body.Split(contentType, "", data)
		size := len(got.SDP)
		for _, part := range got.Parts {
			size += len(part.Body)
			if strings.HasPrefix(strings.ToLower(part.ContentType), "multipart/") {
				t.Fatal("a part is still nested")
			}
		}
		if size > len(data) {
			t.Fatalf("%d bytes came out of %d", size, len(data))
		}
	})
}
