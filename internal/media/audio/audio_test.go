package audio

import (
	"bytes"
	"encoding/binary"
	"math"
	"os/exec"
	"slices"
	"testing"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

type law struct {
	name   string
	encode func(int16) byte
	decode func(byte) int16
}

func laws() []law { return []law{{"ul", EncodeMuLaw, DecodeMuLaw}, {"al", EncodeALaw, DecodeALaw}} }

func TestG711DecodesAsSoxDoes(t *testing.T) {
	codes := make([]byte, 256)
	for i := range codes {
		codes[i] = byte(i)
	}
	for _, law := range laws() {
		sox := exec.Command(testkit.Program(t, "sox", "sox"), "-t", law.name, "-r", "8000", "-c", "1", "-", "-t", "s16", "-L", "-")
		sox.Stdin = bytes.NewReader(codes)
		out, err := sox.Output()
		if err != nil || len(out) != 2*len(codes) {
			t.Fatalf("sox gave %d bytes: %v", len(out), err)
		}
		for i, code := range codes {
			if want := int16(binary.LittleEndian.Uint16(out[2*i:])); law.decode(code) != want {
				t.Errorf("%s %#x: %d, want %d", law.name, code, law.decode(code), want)
			}
		}
	}
}

func TestG711KeepsEverySampleWithinHalfAStep(t *testing.T) {
	for _, law := range laws() {
		for sample := math.MinInt16; sample <= math.MaxInt16; sample++ {
			got := law.decode(law.encode(int16(sample)))
			if math.Abs(float64(got)-float64(sample)) > 8+math.Abs(float64(sample))/32 {
				t.Fatalf("%s: %d became %d", law.name, sample, got)
			}
			if again := law.decode(law.encode(got)); again != got {
				t.Fatalf("%s: a second trip turned %d into %d", law.name, got, again)
			}
		}
	}
}

func record(source Source, frames int) []int16 {
	var samples []int16
	for frame := new(Frame); frames > 0 && source.ReadFrame(frame); frames-- {
		samples = append(samples, frame[:]...)
	}
	return samples
}

func TestProgressTones(t *testing.T) {
	for name, c := range map[string]struct {
		source          Source
		low, high, dBm0 float64
		on, off         int
	}{
		"ringback": {Ringback(), 440, 480, -19, 16000, 32000},
		"busy":     {Busy(), 480, 620, -24, 4000, 4000},
		"reorder":  {Reorder(), 480, 620, -24, 2000, 2000},
		"dial":     {DialTone(), 350, 440, -13, 8000, 0},
	} {
		second := record(c.source, 600)[c.on+c.off:]
		for _, hertz := range []float64{c.low, c.high} {
			if level := ToneLevel(second[:c.on], hertz); math.Abs(level-c.dBm0) > 0.1 {
				t.Errorf("%s: %v Hz at %.1f dBm0", name, hertz, level)
			}
		}
		if slices.ContainsFunc(second[c.on:c.on+c.off], func(s int16) bool { return s != 0 }) {
			t.Errorf("%s sounds in its gap", name)
		}
	}
}

func TestZipEnds(t *testing.T) {
	if samples := record(Zip(), 100); len(samples) != 15*FrameSamples || ToneLevel(samples, 440) < -17 {
		t.Errorf("%d samples at %.1f dBm0", len(samples), ToneLevel(samples, 440))
	}
}

func TestToneLevel(t *testing.T) {
	samples := record(Tone(1004, -10), 50)
	clear(samples[800:2400])
	if level := ToneLevel(samples, 1004); math.Abs(level+10) > 0.1 {
		t.Errorf("the tone measures %.1f dBm0", level)
	}
	if level := ToneLevel(samples, 1100); level > -60 {
		t.Errorf("its neighbor measures %.1f dBm0", level)
	}
	if ToneLevel(nil, 1004) != levelFloor || ToneLevel(make([]int16, 100), 1004) != levelFloor {
		t.Error("silence has a level")
	}
}

func TestPlayAndLoop(t *testing.T) {
	if got := record(Play([]int16{1, 2, 3}), 5); !slices.Equal(got, (&Frame{1, 2, 3})[:]) {
		t.Errorf("played %v", got)
	}
	if got := record(Loop([]int16{1, 2, 3}), 3); !slices.Equal(got, slices.Repeat([]int16{1, 2, 3}, FrameSamples)) {
		t.Errorf("looped %v", got)
	}
	if got := record(Loop(nil), 1); got != nil {
		t.Errorf("an empty loop gave %v", got)
	}
}
