package media

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/udp"
	"github.com/pion/rtp"
	"pgregory.net/rapid"
)

const (
	ms         = time.Millisecond
	sampleTime = time.Second / audio.Rate
)

type delivery struct {
	at     time.Duration
	packet rtp.Packet
}

// unbroken is mu-law that never falls quiet, like a modem's tone, and shows any slip.
func unbroken(length time.Duration) []byte {
	random, codes := rand.New(rand.NewPCG(1, 1)), make([]byte, length/sampleTime)
	for i := range codes {
		codes[i] = byte(random.IntN(64))
	}
	return codes
}

// packetize sends each packet as its last sample is spoken. Both counters soon wrap.
func packetize(codes []byte, sizes ...int) []delivery {
	var sent []delivery
	for at := 0; at < len(codes); {
		end := min(len(codes), at+sizes[len(sent)%len(sizes)])
		header := rtp.Header{SSRC: 1, SequenceNumber: uint16(len(sent) - 20), Timestamp: uint32(at - 5000)}
		sent = append(sent, delivery{time.Duration(end)*sampleTime + 3*ms, rtp.Packet{Header: header, Payload: codes[at:end]}})
		at = end
	}
	return sent
}

// playOut runs a buffer on a fake clock until a second after the last packet.
func playOut(sent []delivery, hear func(now time.Duration, frame *audio.Frame)) {
	slices.SortStableFunc(sent, func(a, b delivery) int { return cmp.Compare(a.at, b.at) })
	var buffer jitterBuffer
	var frame audio.Frame
	start := time.Unix(1, 0)
	for now, last := time.Duration(0), sent[len(sent)-1].at+time.Second; now < last; now += audio.FramePeriod {
		for ; len(sent) > 0 && sent[0].at < now; sent = sent[1:] {
			buffer.put(&sent[0].packet, start.Add(sent[0].at))
		}
		if !buffer.read(&frame, start.Add(now)) {
			clear(frame[:])
		}
		hear(now, &frame)
	}
}

// heard is the output without the silence before and after it.
func heard(sent []delivery) []int16 {
	var samples []int16
	playOut(sent, func(_ time.Duration, frame *audio.Frame) { samples = append(samples, frame[:]...) })
	for len(samples) > 0 && samples[len(samples)-1] == 0 {
		samples = samples[:len(samples)-1]
	}
	return samples[max(0, slices.IndexFunc(samples, func(s int16) bool { return s != 0 })):]
}

func linear(codes []byte) []int16 {
	samples := make([]int16, len(codes))
	for i, code := range codes {
		samples[i] = audio.DecodeMuLaw(code)
	}
	return samples
}

func withoutSilence(samples []int16) []int16 {
	return slices.DeleteFunc(samples, func(s int16) bool { return s == 0 })
}

func TestAnyPacketSizePlaysUnbroken(t *testing.T) {
	codes := unbroken(30 * time.Second)
	for _, size := range []int{80, 160, 240, 320} {
		for phase := time.Duration(0); phase < audio.FramePeriod; phase += 3 * ms {
			sent := packetize(codes, size)
			for i := range sent {
				sent[i].at += phase
			}
			if !slices.Equal(heard(sent), linear(codes)) {
				t.Errorf("packets of %d samples at phase %v were changed", size, phase)
			}
		}
	}
}

func TestPacketSizeChangingMidCallLosesNothing(t *testing.T) {
	codes := unbroken(5 * time.Second)
	rapid.Check(t, func(t *rapid.T) {
		sizes := rapid.SliceOfN(rapid.SampledFrom([]int{80, 160, 240, 320}), 1, 50).Draw(t, "sizes")
		got := heard(packetize(codes, sizes...))
		if stretch := len(got) - len(codes); stretch > 3*audio.FrameSamples || !slices.Equal(withoutSilence(got), linear(codes)) {
			t.Fatalf("sound was lost, or stretched by %d samples", stretch)
		}
	})
}

func TestLostDoubledAndReorderedPacketsKeepTheTimeline(t *testing.T) {
	codes := unbroken(4 * time.Second)
	rapid.Check(t, func(t *rapid.T) {
		want, clean := linear(codes), packetize(codes, 160)
		var sent []delivery
		for i, d := range clean {
			fate := rapid.IntRange(0, 9).Draw(t, "fate")
			if i < 2 || i == len(clean)-1 {
				fate = 0
			}
			switch fate {
			case 7:
				clear(want[i*160:][:160])
				continue
			case 8:
				sent = append(sent, delivery{d.at + time.Duration(rapid.IntRange(0, 500).Draw(t, "again"))*ms, d.packet})
			case 9:
				d.at = clean[i-1].at - ms
			}
			sent = append(sent, d)
		}
		if !slices.Equal(heard(sent), want) {
			t.Fatal("the timeline moved")
		}
	})
}

func TestASenderThatStartsAfreshLosesNothing(t *testing.T) {
	codes := unbroken(4 * time.Second)
	for name, change := range map[string]func(*rtp.Header){
		"new SSRC":         func(h *rtp.Header) { h.SSRC, h.SequenceNumber, h.Timestamp = 2, h.SequenceNumber-9, h.Timestamp-999 },
		"timestamp ahead":  func(h *rtp.Header) { h.Timestamp += 1 << 30 },
		"timestamp behind": func(h *rtp.Header) { h.Timestamp -= 800 },
		"sequence ahead":   func(h *rtp.Header) { h.SequenceNumber += 20000 },
	} {
		sent := packetize(codes, 160)
		for i := 100; i < len(sent); i++ {
			change(&sent[i].packet.Header)
		}
		if !slices.Equal(heard(sent), linear(codes)) {
			t.Errorf("%s: the sound was changed", name)
		}
	}
}

func TestSequenceNumbersGoingBackCostOnePacket(t *testing.T) {
	codes := unbroken(4 * time.Second)
	sent := packetize(codes, 160)
	for i := 100; i < len(sent); i++ {
		sent[i].packet.SequenceNumber -= 20000
	}
	if !slices.Equal(withoutSilence(heard(sent)), slices.Delete(linear(codes), 100*160, 101*160)) {
		t.Error("more than the first renumbered packet was lost")
	}
}

func TestDelayGrowsToCoverJitter(t *testing.T) {
	codes, random := unbroken(time.Minute), rand.New(rand.NewPCG(1, 1))
	sent := packetize(codes, 160)
	for i := range sent {
		sent[i].at += time.Duration(random.IntN(80)) * ms
	}
	got, settled := heard(sent), 55*audio.Rate
	if !slices.Equal(got[len(got)-settled:], linear(codes[len(codes)-settled:])) {
		t.Error("sound was still broken after 5 s")
	}
}

// talk is packets that each carry their own number, in spurts of a second if there are pauses.
func talk(length time.Duration, pauses bool, drift float64) []delivery {
	sent := make([]delivery, length/audio.FramePeriod)
	loud, quiet := make([][]byte, 64), slices.Repeat([]byte{audio.EncodeMuLaw(0)}, 160)
	for code := range loud {
		loud[code] = slices.Repeat([]byte{byte(code)}, 160)
	}
	for i := range sent {
		packet := rtp.Packet{Header: rtp.Header{SequenceNumber: uint16(i), Timestamp: uint32(i * 160)}, Payload: loud[i%32]}
		if pauses && i%75 >= 50 {
			packet.Payload = quiet
		}
		sent[i] = delivery{time.Duration(float64(i+1) * float64(audio.FramePeriod) * (1 + drift)), packet}
	}
	return sent
}

// delays gives how long each loud packet of talk waited, and how many never came out.
func delays(sent []delivery) (waits []time.Duration, dropped int) {
	loud := slices.DeleteFunc(slices.Clone(sent), func(d delivery) bool { return d.packet.Payload[0] == audio.EncodeMuLaw(0) })
	playOut(sent, func(now time.Duration, frame *audio.Frame) {
		for ; frame[0] != 0; dropped++ {
			next := loud[0]
			if loud = loud[1:]; audio.DecodeMuLaw(next.packet.Payload[0]) == frame[0] {
				waits = append(waits, now-next.at)
				return
			}
		}
	})
	return waits, dropped
}

func TestAnHourOfClockDriftAddsNoDelay(t *testing.T) {
	for _, drift := range []float64{-200e-6, 0, 200e-6} {
		for _, pauses := range []bool{true, false} {
			waits, dropped := delays(talk(time.Hour, pauses, drift))
			surplus := 0
			if !pauses && drift < 0 {
				surplus = int(math.Ceil(-drift * float64(time.Hour/audio.FramePeriod)))
			}
			if longest := slices.Max(waits); longest > 40*ms || dropped > surplus {
				t.Errorf("drift %v, pauses %v: delay up to %v, %d frames dropped", drift, pauses, longest, dropped)
			}
		}
	}
}

func TestDelayFromAStallIsGivenBack(t *testing.T) {
	for _, pauses := range []bool{true, false} {
		sent := talk(30*time.Second, pauses, 0)
		for i := 80; i < 85; i++ {
			sent[i].at = sent[85].at
		}
		waits, dropped := delays(sent)
		if last := waits[len(waits)-1]; last > 40*ms || pauses && dropped > 0 {
			t.Errorf("pauses %v: delay ends at %v, %d frames dropped", pauses, last, dropped)
		}
	}
}

func TestNoDelayBuildsUpWhileNobodyReads(t *testing.T) {
	var buffer jitterBuffer
	var frame audio.Frame
	for i, d := range talk(10*time.Second, false, 0) {
		now := time.Unix(1, 0).Add(d.at)
		buffer.put(&d.packet, now)
		if reading := i < 100 || i >= 300; reading && buffer.read(&frame, now.Add(ms)) && frame[0] != 0 {
			if behind := (i - int(audio.EncodeMuLaw(frame[0]))) % 32; behind > 1 {
				t.Fatalf("frame %d is %d frames behind", i, behind)
			}
		} else if i > 305 {
			t.Fatalf("frame %d is silent", i)
		}
	}
}

func TestAStallOfTheWholeServerAddsAtMostAFrame(t *testing.T) {
	var buffer jitterBuffer
	var frame audio.Frame
	sent := talk(3*time.Second, true, 0)
	for i, d := range sent {
		now := time.Unix(1, 0).Add(d.at)
		if i >= 30 && i < 40 {
			now = time.Unix(1, 0).Add(sent[40].at)
		}
		buffer.put(&d.packet, now)
		buffer.read(&frame, now.Add(ms))
		if waiting := distance(buffer.play, buffer.end); waiting > 2*audio.FrameSamples {
			t.Fatalf("%d samples wait after frame %d", waiting, i)
		}
	}
}

// FuzzPackets checks that no run of packets stops a stream from playing the good ones after it.
func FuzzPackets(f *testing.F) {
	f.Add([]byte("\x80\x00\x00\x01\x00\x00\x00\xA0\x00\x00\x00\x01abc"), []byte("\x80\x65\x00\x02\x7F\x00\x00\xA0\x00\x00\x00\x01\x05\x8A\x01\x00"))
	f.Fuzz(func(t *testing.T, first, second []byte) {
		codes := unbroken(time.Second)
		sent := packetize(codes, 160)
		var keys keyListener
		for i, data := range [][]byte{first, second} {
			var packet rtp.Packet
			if len(data) <= udp.MaxPacket && isRTP(data) && packet.Unmarshal(data) == nil {
				keys.hear(&packet)
				sent = append(sent, delivery{sent[5+i].at, packet})
			}
		}
		// A false sequence number can shadow at most the numbers that are remembered.
		later := packetize(unbroken(4*time.Second), 160)[len(codes)/160:]
		got, want := heard(append(sent, later...)), linear(later[len(later)-1].packet.Payload)
		if !slices.Equal(got[max(0, len(got)-len(want)):], want) {
			t.Fatal("the stream did not recover")
		}
	})
}
