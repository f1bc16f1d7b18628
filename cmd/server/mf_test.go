package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media/wav"
	"github.com/answerpoint/answerpoint/internal/trunk/mf"
)

func decodeMFFile(t *testing.T, content []byte) (string, error) {
	path := filepath.Join(t.TempDir(), "spill.wav")
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	err := run(t.Context(), []string{"mf", "decode", path}, nil, &out)
	return out.String(), err
}

func TestMFDecodeReadsARecordingCutAtTheLastTone(t *testing.T) {
	const spill, lastGap = "*408025550142A", 480
	samples := mf.Encode(spill)
	var recording bytes.Buffer
	if err := wav.Write(&recording, samples[:len(samples)-lastGap]); err != nil {
		t.Fatal(err)
	}
	if got, err := decodeMFFile(t, recording.Bytes()); got != spill+"\n" || err != nil {
		t.Errorf("printed %q, error %v", got, err)
	}
}

func TestMFDecodeNamesAFileThatIsNoWAV(t *testing.T) {
	if _, err := decodeMFFile(t, []byte("not sound")); err == nil || !strings.Contains(err.Error(), "spill.wav") {
		t.Errorf("error %v", err)
	}
}
