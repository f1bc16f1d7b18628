package telephony

import (
	"net/netip"
	"slices"
	"testing"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/tty"
)

func unconnectedLine(t *testing.T) *media.Stream {
	line, err := media.NewPorts(netip.MustParseAddr("127.0.0.1"), 0, 0).Open()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(line.Close)
	return line
}

func TestTheEarFollowsACallerToTheTrunksSecondTry(t *testing.T) {
	var ear callerEar
	first, second := unconnectedLine(t), unconnectedLine(t)
	if tap := ear.tapOn(first); ear.tapOn(first) != tap || ear.tapOn(second) == tap {
		t.Error("rerouting made a new tap, or a new line did not")
	}
}

func TestAKeyThatComesAsTonesAndIsSignaledCountsOnce(t *testing.T) {
	var keys string
	ear := callerEar{modem: tty.NewModem(tty.Listener{}), pressed: func(key rune) { keys += string(key) }}
	ear.tapOn(unconnectedLine(t))
	for _, key := range "551" {
		for frame := range slices.Chunk(append(audio.KeyTone(key, 800, -12), make([]int16, 800)...), audio.FrameSamples) {
			ear.WriteFrame((*audio.Frame)(frame))
		}
		if !ear.heardAlready(key) {
			keys += string(key)
		}
	}
	if keys != "551" {
		t.Errorf("counted %q", keys)
	}
}
