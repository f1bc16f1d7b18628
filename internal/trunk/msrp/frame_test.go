package msrp

import (
	"bytes"
	"strings"
	"testing"
	"testing/iotest"

	"go.uber.org/goleak"
	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	goleak.VerifyTestMain(m)
}

func (r reader) whole() (*frame, error) {
	f, err := r.head()
	if err == nil {
		err = r.rest(f, func(int) bool { return true })
	}
	return f, err
}

func TestAnyBodyIsReadBackAsItWasWritten(t *testing.T) {
	// These come as near to the end line as a body can.
	pieces := []string{"\r\n", "\n", "\r", "-------", "\r\n-------abcd", "\r\n-------abcd?\r\n", "\r\n-------abcde$\r\n", "x-------abcd$\r\n", "\x00ñ", strings.Repeat("y", maxLine-1)}
	rapid.Check(t, func(t *rapid.T) {
		var stream []byte
		var sent []*frame
		for range rapid.IntRange(1, 3).Draw(t, "frames") {
			body := strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 6).Draw(t, "body"), "")
			f := &frame{id: "abcd", method: "SEND", headers: []header{{"To-Path", "a"}}, body: []byte(body), flag: rapid.SampledFrom([]byte("$+#")).Draw(t, "flag")}
			stream, sent = append(stream, f.bytes()...), append(sent, f)
		}
		r := newReader(iotest.HalfReader(bytes.NewReader(stream)))
		for _, want := range sent {
			if got, err := r.whole(); err != nil || !bytes.Equal(got.body, want.body) || got.flag != want.flag || got.get("to-path") != "a" {
				t.Fatalf("got %+v (%v), want %+v", got, err, want)
			}
		}
	})
}

func TestChunksInAnyOrderMakeTheirMessageAndNeverLess(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		message := rapid.SliceOfN(rapid.Byte(), 1, 60).Draw(t, "message")
		var chunks [][2]int
		for at := 0; at < len(message); {
			end := rapid.IntRange(at+1, min(at+9, len(message))).Draw(t, "end")
			chunks, at = append(chunks, [2]int{rapid.IntRange(max(0, at-3), at).Draw(t, "overlap"), end}), end
		}
		p, covered := &partial{length: -1}, make([]byte, len(message))
		for _, chunk := range rapid.Permutation(append(chunks, chunks[0])).Draw(t, "order") {
			p.add(chunk[0], message[chunk[0]:chunk[1]], chunk[1] == len(message))
			copy(covered[chunk[0]:chunk[1]], bytes.Repeat([]byte{1}, len(message)))
			if got, whole := p.whole(); whole == bytes.Contains(covered, []byte{0}) || whole && !bytes.Equal(got, message) {
				t.Fatalf("with %v covered, got %v, %v", covered, got, whole)
			}
		}
	})
}

// FuzzFrames feeds a stream to a session, as a connection would.
func FuzzFrames(f *testing.F) {
	const paths = "To-Path: msrp://127.0.0.1:2855/ours;tcp\r\nFrom-Path: msrp://[::1]:9/theirs;tcp\r\n"
	f.Add([]byte("MSRP abcd SEND\r\n" + paths + "Message-ID: m\r\nByte-Range: 3-4/4\r\n\r\nlp\r\n-------abcd$\r\n" +
		"MSRP abce SEND\r\n" + paths + "Message-ID: m\r\nByte-Range: 1-*/*\r\nSuccess-Report: yes\r\nContent-Type: text/plain\r\n\r\nhe\r\n-------abce+\r\n"))
	f.Add([]byte("MSRP abcd NICKNAME\n" + paths + "Use-Nickname: \"A\"\n-------abcd$\nMSRP abcd 200 OK\r\n" + paths + "-------abcd$\r\n"))
	f.Add([]byte("MSRP abcd REPORT\r\n" + paths + "Message-ID: m\r\nStatus: 000 408 Late\r\n-------abcd$\r\n"))
	f.Fuzz(func(t *testing.T, stream []byte) {
		e, _ := Listen(Config{}) // with no address it opens no socket
		defer e.Close()
		s := e.Open(quiet(func(m Message) (int, string) {
			if len(m.Body) > len(stream) {
				t.Fatalf("%d bytes came of %d", len(m.Body), len(stream))
			}
			return StatusOK, ""
		}))
		e.sessions["ours"] = s
		c, r := &conn{endpoint: e, sessions: map[*Session]struct{}{}}, newReader(bytes.NewReader(stream))
		for len(c.unwritten) < maxUnwritten/2 {
			if request, err := r.head(); err != nil || c.take(r, request) != nil {
				break
			}
		}
		if s.Close(); e.budget.used.Load() != 0 {
			t.Fatalf("%d bytes of the budget were never given back", e.budget.used.Load())
		}
		if lone := bytes.ReplaceAll(c.unwritten, []byte("\r\n"), nil); bytes.ContainsAny(lone, "\r\n") {
			t.Fatalf("a line was broken in %q", c.unwritten)
		}
	})
}
