package tty

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media/wav"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

// minimodem's own tdd preset insists on two stop bits, which would be unfair to it.
const minimodemBaudot = "--baudot --stopbits 1.5 -M 1400 -S 1800 45.45"

// BenchmarkLines measures errors, not time. Run it with -benchtime 40x for 40 messages a line.
func BenchmarkLines(b *testing.B) {
	for _, l := range lines() {
		b.Run(l.name, func(b *testing.B) {
			rates := l.errorRates(b, b.N, ourReading,
				func(s sound) string { return minimodemReads(b, s, minimodemBaudot) },
				func(s sound) string { return spandspReads(b, s) })
			for i, reader := range []string{"ours", "minimodem", "spandsp"} {
				b.ReportMetric(rates[i], "%"+reader)
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}

func spandspReads(t testing.TB, s sound) string {
	t.Helper()
	text := string(pipe(t, s.raw(t), "python3", "-S", "testdata/spandsp.py"))
	if text == "missing" {
		testkit.Program(t, "libspandsp.so.2", "libspandsp2") // skips, or fails in CI
	}
	return text
}

func minimodemReads(t testing.TB, s sound, settings string) string {
	t.Helper()
	var file bytes.Buffer
	path := filepath.Join(t.TempDir(), "ours.wav")
	if err := wav.Write(&file, s.pcm()); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, file.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return string(pipe(t, nil, "minimodem", append([]string{"--rx", "-q", "-f", path}, strings.Fields(settings)...)...))
}

func minimodemSends(t *testing.T, text, settings string) sound {
	t.Helper()
	path := filepath.Join(t.TempDir(), "theirs.wav")
	pipe(t, []byte(text), "minimodem", append([]string{"--tx", "-v", "0.2", "-f", path}, strings.Fields(settings)...)...)
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	samples, err := wav.Read(file)
	if err != nil {
		t.Fatal(err)
	}
	return slices.Concat(fromPCM(samples), silence(0.5))
}

func TestPeersReadOurBaudot(t *testing.T) {
	const text = "THE QUICK BROWN FOX, 12 345 JUMPS (OVER) 6789-0 LAZY DOGS? GA"
	for _, settings := range []string{"tdd", minimodemBaudot} {
		if got := minimodemReads(t, fromPCM(Encode(text)), settings); got != text {
			t.Errorf("minimodem %s read %q", settings, got)
		}
	}
	if got := spandspReads(t, fromPCM(Encode(text))); got != text {
		t.Errorf("spandsp read %q", got)
	}
}

func TestWeReadMinimodemsBaudot(t *testing.T) {
	const text = "THE QUICK BROWN FOX JUMPS OVER LAZY DOGS 12 345, (6789-0)?"
	for _, settings := range []string{"tdd", "--baudot --stopbits 1 -M 1400 -S 1800 50"} {
		if got := ourReading(minimodemSends(t, text, settings)); got != text {
			t.Errorf("from %s, read %q", settings, got)
		}
	}
}

func TestBell103WithMinimodem(t *testing.T) {
	const text = "Smoke at 12 Oak St, flat #3 {rear}. GA"
	l := loop{ear: newEar()}
	if l.run(minimodemSends(t, text, "300")); l.mode != ASCII || l.received != text {
		t.Errorf("read %q in mode %q", l.received, l.mode)
	}
	l.say(t, text)
	l.run(silence(2))
	if got := minimodemReads(t, l.out, "-M 2225 -S 2025 300"); got != text {
		t.Errorf("minimodem read %q", got)
	}
	var withParity []byte
	for _, char := range []byte(text) {
		withParity = append(withParity, char|0x80)
	}
	if got := ourReading(minimodemSends(t, string(withParity), "300")); got != text {
		t.Errorf("with mark parity, read %q", got)
	}
}
