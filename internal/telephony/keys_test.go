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

func TestTheListenerFollowsACallerToTheTrunksSecondTry(t *testing.T) {
	var listener callerListener
	first, second := unconnectedLine(t), unconnectedLine(t)
	if tap := listener.tapOn(first); listener.tapOn(first) != tap || listener.tapOn(second) == tap {
		t.Error("rerouting made a new tap, or a new line did not")
	}
}

func TestAKeyThatComesAsTonesAndIsSignaledCountsOnce(t *testing.T) {
	var keys string
	listener := callerListener{modem: tty.NewModem(tty.Listener{}), pressed: func(key rune) { keys += string(key) }}
	listener.tapOn(unconnectedLine(t))
	for _, key := range "551" {
		for frame := range slices.Chunk(append(audio.KeyTone(key, 800, -12), make([]int16, 800)...), audio.FrameSamples) {
			listener.WriteFrame((*audio.Frame)(frame))
		}
		if !listener.heardAlready(key) {
			keys += string(key)
		}
	}
	if keys != "551" {
		t.Errorf("counted %q", keys)
	}
}
