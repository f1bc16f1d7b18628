package load

import (
	"bytes"
	"fmt"
	"os/exec"
	"slices"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/wav"
)

// script is what every line says, each from a different point.
const script = `There has been a crash on the bridge by the old mill. Two cars, and one is in the water.
	Is anybody hurt? I think so, the driver is not moving. Please hurry, it is seventy five Quarry Road.
	Stay on the line with me. Help is on the way. Can you tell me your name and the number you are calling from?`

// synthesize gives frames of mu-law speech in several voices, since what TTY detection costs depends on the sound.
// Its pauses are left out: a voice makes its own, and knows that those are not losses.
func synthesize() (frames [][]byte, err error) {
	for _, speaker := range []string{"en-us", "en-us+f2", "en-gb+m3", "en-us+f4"} {
		file, err := exec.Command("espeak-ng", "--stdout", "-v", speaker, script).Output()
		if err != nil {
			return nil, fmt.Errorf("running espeak-ng: %w", err)
		}
		samples, err := wav.Read(bytes.NewReader(file))
		if err != nil {
			return nil, fmt.Errorf("reading espeak-ng's speech: %w", err)
		}
		for frame := range slices.Chunk(samples, audio.FrameSamples) {
			if len(frame) < audio.FrameSamples || float64(slices.Max(frame)) < audio.Amplitude(-15) {
				continue
			}
			codes := make([]byte, len(frame))
			for index, sample := range frame {
				codes[index] = audio.EncodeMuLaw(sample / 4)
				if codes[index] == 0x7F { // the mixer knows only one of mu-law's two zeros
					codes[index] = silenceCode
				}
			}
			frames = append(frames, codes)
		}
	}
	return frames, nil
}
