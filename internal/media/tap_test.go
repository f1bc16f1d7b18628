package media

import (
	"cmp"
	"slices"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/tty"
	"github.com/pion/rtp"
)

type collector []int16

func (c *collector) WriteFrame(frame *audio.Frame) { *c = append(*c, frame[:]...) }

// tapped runs a tap on a fake clock until a second after the last packet.
func tapped(sent []delivery) []int16 {
	slices.SortStableFunc(sent, func(a, b delivery) int { return cmp.Compare(a.at, b.at) })
	var samples collector
	tap := &Tap{listener: &samples}
	for now, last := time.Duration(0), sent[len(sent)-1].at+time.Second; now < last; now += audio.FramePeriod {
		for ; len(sent) > 0 && sent[0].at < now; sent = sent[1:] {
			tap.put(&sent[0].packet)
		}
		tap.WriteFrame(nil)
	}
	return samples
}

func TestATapIsNotStretchedByLatePackets(t *testing.T) {
	codes := unbroken(6 * time.Second)
	sent, want := packetize(codes, 160, 80, 240), linear(codes)
	for i := 50; i < 62; i++ { // a stall, then a burst
		sent[i].at = sent[62].at
	}
	sent[100].at += 40 * ms
	for i := 200; i < len(sent); i++ {
		sent[i].packet.SSRC, sent[i].packet.Timestamp = 2, sent[i].packet.Timestamp+99999
	}
	clear(want[150*160:][:160])
	sent = append(slices.Delete(sent, 150, 151), sent[20])

	got := tapped(sent)
	if !slices.Equal(got[:len(want)], want) {
		t.Error("the sound was stretched, cut or changed")
	}
	if after := len(got) - len(want); after < audio.Rate/2 || after > audio.Rate {
		t.Errorf("%d samples of silence followed in a second, which a modem needs to finish a character", after)
	}
}

func TestAModemKnowsItsEchoThroughATapWhilePacketsStall(t *testing.T) {
	for _, startsAt := range []int{0, 3, 20, 100} {
		var read string
		modem := tty.NewModem(tty.Listener{Received: func(text string) { read += text }})
		tap := &Tap{listener: modem}
		var onTheWay []rtp.Packet
		for tick := range 700 {
			if tick == startsAt {
				modem.Expect()
				_ = modem.Send("WHAT ADDRESS TO SEND HELP Q GA 911 WHAT IS YOUR NAME")
			}
			var frame audio.Frame
			var payload [audio.FrameSamples]byte
			modem.ReadFrame(&frame)
			PCMU.encode(&payload, &frame)
			onTheWay = append(onTheWay, rtp.Packet{Header: rtp.Header{SequenceNumber: uint16(tick), Timestamp: uint32(tick * len(payload))}, Payload: payload[:]})
			// The network holds packets back; or our own clock is late, and finds more of them waiting.
			stalled, inFlight := tick%70 > 58, 10
			if tick%70 == 30 {
				inFlight = 2
			}
			for ; !stalled && len(onTheWay) > inFlight; onTheWay = onTheWay[1:] {
				tap.put(&onTheWay[0])
			}
			tap.WriteFrame(nil)
		}
		if read != "" {
			t.Errorf("sending from frame %d, the echo was read as %q", startsAt, read)
		}
	}
}

type lossCounter struct {
	collector
	missed int
}

func (l *lossCounter) Missed(samples int) { l.missed += samples }

func TestATapTellsLossFromASilenceThatWasLeftOut(t *testing.T) {
	for name, c := range map[string]struct {
		absent         int // frames of sound, from the 50th on
		numbered, keys bool
		want           bool
	}{
		"nothing": {}, "one lost": {1, true, false, true}, "an outage": {100, true, false, true},
		"a short silence": {5, false, false, false}, "a long silence": {100, false, false, false}, "a key press": {10, true, true, false},
	} {
		var listener lossCounter
		tap, sequence := &Tap{listener: &listener}, uint16(65500)
		for i := range 200 {
			absent := i >= 50 && i < 50+c.absent
			if !absent || c.numbered {
				sequence++
			}
			packet := rtp.Packet{Header: rtp.Header{SequenceNumber: sequence, Timestamp: uint32(160 * i)}, Payload: unbroken(20 * ms)}
			if !absent {
				tap.put(&packet)
			} else if c.keys {
				tap.pass(&packet.Header)
			}
			tap.WriteFrame(nil)
		}
		if want := map[bool]int{true: c.absent * audio.FrameSamples}[c.want]; listener.missed != want {
			t.Errorf("%s: %d samples were said to be lost, want %d", name, listener.missed, want)
		}
	}
}
