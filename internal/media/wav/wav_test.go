package wav

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestMain(m *testing.M) {
	testkit.SeedProperties()
	os.Exit(m.Run())
}

// soxTone reads half a second of a sine at half scale, as sox streams it.
func soxTone(t *testing.T, hertz, layout string) []int16 {
	t.Helper()
	args := strings.Fields("-R -n " + layout + " -t wav - synth 0.5 sine " + hertz + " vol 0.5")
	file, err := exec.Command(testkit.Program(t, "sox", "sox"), args...).Output()
	if err != nil {
		t.Fatal(err)
	}
	samples, err := Read(bytes.NewReader(file))
	if err != nil || len(samples) < 3999 || len(samples) > 4001 {
		t.Fatalf("%s: %d samples, %v", layout, len(samples), err)
	}
	return samples
}

// misfit is the RMS difference from a sine, away from the ends.
func misfit(samples []int16, hertz, amplitude float64) float64 {
	sum := 0.0
	for i := 500; i < 3500; i++ {
		sum += math.Pow(float64(samples[i])-amplitude*math.Sin(2*math.Pi*hertz*float64(i)/audio.Rate), 2)
	}
	return math.Sqrt(sum / 3000)
}

func TestOrdinaryFilesAreRead(t *testing.T) {
	for _, layout := range []string{
		"-r 8000 -b 16", "-r 8000 -b 8", "-r 8000 -e mu-law", "-r 8000 -e a-law -c 2", "-r 6000 -b 16",
		"-r 11025 -b 16", "-r 16000 -b 24", "-r 22050 -e signed -b 32", "-r 44100 -b 16 -c 2",
		"-r 48000 -e float -b 32 -c 6", "-r 96000 -e float -b 64",
	} {
		if off := misfit(soxTone(t, "1800", layout), 1800, 16384); off > 250 {
			t.Errorf("%s: off by %.0f", layout, off)
		}
	}
}

func TestResamplingKeepsTheVoiceBandAndNothingAbove(t *testing.T) {
	if off := misfit(soxTone(t, "3400", "-r 44100 -b 16"), 3400, 16384); off > 20 {
		t.Errorf("3400 Hz is off by %.0f", off)
	}
	for _, hertz := range []string{"4100", "6600", "15000"} {
		if alias := misfit(soxTone(t, hertz, "-r 44100 -b 16"), 0, 0); alias > 5 {
			t.Errorf("%s Hz left an alias of %.0f", hertz, alias)
		}
	}
}

func written(samples []int16) []byte {
	var file bytes.Buffer
	if err := Write(&file, samples); err != nil {
		panic(err)
	}
	return file.Bytes()
}

func patched(file []byte, at int, value uint32) []byte {
	file = slices.Clone(file)
	binary.LittleEndian.PutUint32(file[at:], value)
	return file
}

func TestWhatIsWrittenIsRead(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		samples := rapid.SliceOfN(rapid.Int16(), 1, 3000).Draw(t, "samples")
		file, odd := written(samples), []byte("LIST\x03\x00\x00\x00abc\x00")
		for name, variant := range map[string][]byte{
			"plain":           file,
			"extra chunks":    slices.Concat(file[:12], odd, file[12:36], odd, file[36:], odd),
			"length zero":     patched(file, 40, 0),
			"length unknown":  patched(file, 40, math.MaxUint32),
			"cut in a sample": append(patched(file, 40, 1<<20), 7),
		} {
			if got, err := Read(bytes.NewReader(variant)); err != nil || !slices.Equal(got, samples) {
				t.Fatalf("%s: %v, %v", name, got, err)
			}
		}
	})
}

func TestBadFilesAreRefusedWithTheCause(t *testing.T) {
	file := written(make([]int16, 100))
	for cause, bad := range map[string][]byte{
		"too short":             nil,
		"RIFF":                  []byte("ID3 and then some MP3"),
		"no data chunk":         file[:36],
		"no format chunk":       slices.Concat(file[:12], file[36:]),
		"format chunk is too":   patched(file, 16, 8),
		"encoding (0x0031":      patched(file, 20, 0x10031),
		"0 channels":            patched(file, 20, 1),
		"sample rate is 0":      patched(file, 24, 0),
		"limit of 120 minutes":  patched(file, 40, 2*maxSamples+2),
		"larger than the limit": patched(file, 40, MaxBytes+1),
	} {
		if _, err := Read(bytes.NewReader(bad)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("wanted %q, got %v", cause, err)
		}
	}
	broken := errors.New("the disk broke")
	for _, length := range []int{5, 25, 60} {
		if _, err := Read(io.MultiReader(bytes.NewReader(file[:length]), iotest.ErrReader(broken))); !errors.Is(err, broken) {
			t.Errorf("a failure after %d bytes gave %v", length, err)
		}
	}
}

func TestDamagedFilesGiveAnErrorOrBoundedSound(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		file := written(make([]int16, 200))
		for range rapid.IntRange(1, 4).Draw(t, "changes") {
			file[rapid.IntRange(12, headerBytes).Draw(t, "at")] = rapid.Byte().Draw(t, "byte")
		}
		if samples, err := Read(bytes.NewReader(file)); err == nil && len(samples) > len(file)*audio.Rate/minRate {
			t.Fatalf("%d samples from %d bytes", len(samples), len(file))
		}
	})
}
