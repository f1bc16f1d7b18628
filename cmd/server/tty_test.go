package main

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media/wav"
)

func runTTY(t *testing.T, args ...string) (string, error) {
	t.Helper()
	var out strings.Builder
	err := run(t.Context(), append([]string{"tty"}, args...), strings.NewReader(""), &out)
	return out.String(), err
}

func TestTTYCommandsReadWhatTheyWrite(t *testing.T) {
	path := filepath.Join(t.TempDir(), "call.wav")
	if out, err := runTTY(t, "encode", "--out", path, "Fire at #12 Oakx\b ga"); err != nil || !strings.Contains(out, `lacks "#"`) {
		t.Fatalf("encode: %q, %v", out, err)
	}
	if out, err := runTTY(t, "decode", path); err != nil || out != "FIRE AT $12 OAK GA\n" {
		t.Errorf("decode: %q, %v", out, err)
	}
	if out, err := runTTY(t, "detect", path); err != nil || !regexp.MustCompile(`^baudot 0\.\d\d\n$`).MatchString(out) {
		t.Errorf("detect: %q, %v", out, err)
	}
}

func TestTTYCommandsOnSilenceAndBadInput(t *testing.T) {
	var file bytes.Buffer
	if err := wav.Write(&file, make([]int16, 8001)); err != nil {
		t.Fatal(err)
	}
	quiet, notes := filepath.Join(t.TempDir(), "quiet.wav"), filepath.Join(t.TempDir(), "notes.txt")
	for path, content := range map[string][]byte{quiet: file.Bytes(), notes: []byte("these are only some notes")} {
		if err := os.WriteFile(path, content, 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if out, err := runTTY(t, "detect", quiet); err != nil || out != "none\n" {
		t.Errorf("detect: %q, %v", out, err)
	}
	for cause, args := range map[string][]string{
		"notes.txt: not a WAV file": {"decode", notes},
		"nothing that Baudot":       {"encode", "--out", quiet, "火"},
		"at most 2000":              {"encode", "--out", quiet, strings.Repeat("A", 2001)},
	} {
		if _, err := runTTY(t, args...); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("wanted %q, got %v", cause, err)
		}
	}
}
