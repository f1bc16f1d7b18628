package media

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/media/udp"
	"github.com/pion/rtp"
)

// vowel is a voice that holds one note.
func vowel(length time.Duration, hertz float64) []byte {
	var codes []byte
	for _, sample := range audio.Chord(int(length/sampleTime), -20, hertz, 2*hertz, 3*hertz, 5*hertz) {
		codes = append(codes, audio.EncodeMuLaw(sample))
	}
	return codes
}

// onFakeClock is a jitter buffer as a source.
type onFakeClock struct {
	jitterBuffer
	now time.Time
}

func (f *onFakeClock) ReadFrame(frame *audio.Frame) bool    { return f.read(frame, f.now) }
func (f *onFakeClock) Mend(frame *audio.Frame) *audio.Frame { return f.mend(frame) }

// earAndTape plays packets through a patch panel to a listener and a recorder, and trims what precedes the sound.
func earAndTape(sent []delivery) (ear, tape collector) {
	var panel patchPanel
	line := &onFakeClock{}
	panel.set("call", newBridge([]Route{{&ear, []Feed{{Source: line, Mended: true}}}, {&tape, []Feed{{Source: line}}}}))
	for now, last := time.Duration(0), sent[len(sent)-1].at+time.Second; now < last; now += audio.FramePeriod {
		for line.now = time.Unix(1, 0).Add(now); len(sent) > 0 && sent[0].at < now; sent = sent[1:] {
			line.put(&sent[0].packet, time.Unix(1, 0).Add(sent[0].at))
		}
		panel.moveFrame()
	}
	start := slices.IndexFunc(tape, func(s int16) bool { return s != 0 }) / audio.FrameSamples * audio.FrameSamples
	return ear[start:], tape[start:]
}

// fidelity is the power of a sound over that of another's difference from it, in dB.
func fidelity(want, got []int16) float64 {
	var signal, noise float64
	for i, sample := range want {
		signal += math.Pow(float64(sample), 2)
		noise += math.Pow(float64(sample)-float64(got[i]), 2)
	}
	return 10 * math.Log10(signal/noise)
}

func TestALostPacketizConcealedFromTheEarButNotTheTape(t *testing.T) {
	for _, size := range []int{80, 160} {
		for _, hertz := range []float64{85, 123, 210, 330} {
			codes := vowel(2*time.Second, hertz)
			ear, tape := earAndTape(slices.Delete(packetize(codes, size), 50, 51))
			want, from, to := linear(codes), 50*size, 51*size
			if got := fidelity(want[from:to+80], ear[from:]); got < 12 {
				t.Errorf("%v Hz in packets of %d: the gap is only %.0f dB from the voice", hertz, size, got)
			}
			if !slices.Equal(ear[:from], want[:from]) || !slices.Equal(ear[to+80:len(want)], want[to+80:]) {
				t.Errorf("%v Hz in packets of %d: sound that came was changed", hertz, size)
			}
			if clear(want[from:to]); !slices.Equal(tape[:len(want)], want) {
				t.Errorf("%v Hz in packets of %d: the tape is not just what came", hertz, size)
			}
		}
	}
}

func TestALongGapFadesToSilenceIn60ms(t *testing.T) {
	ear, _ := earAndTape(slices.Delete(packetize(vowel(2*time.Second, 200), 160), 50, 58))
	gap := ear[50*160 : 58*160]
	first, second, third := slices.Max(gap[:160]), slices.Max(gap[160:320]), slices.Max(gap[320:480])
	if rest := gap[480:]; first <= second || second <= third || third == 0 || slices.Max(rest) != 0 || slices.Min(rest) != 0 {
		t.Errorf("peaks of %d, %d, %d and %d", first, second, third, slices.Max(rest))
	}
}

// rough is talk whose packets each take up to 60 ms longer than the quickest, and of which 3% are lost.
// Those sent in the stall, if it is not zero, all come at its end.
func rough(length time.Duration, pauses bool, stallAt, stall time.Duration, seed uint64) (sent []delivery) {
	random := rand.New(rand.NewPCG(seed, 1))
	for _, d := range talk(length, pauses, 0) {
		if d.at += time.Duration(random.Int64N(int64(60 * ms))); d.at >= stallAt && d.at < stallAt+stall {
			d.at = stallAt + stall
		}
		if random.Float64() >= 0.03 {
			sent = append(sent, d)
		}
	}
	return sent
}

// lag is how long after it was sent a packet of talk was played.
type lag struct{ at, delay time.Duration }

func lags(sent []delivery) (played []lag, loud int) {
	for _, d := range sent {
		if d.packet.Payload[0] != audio.EncodeMuLaw(0) {
			loud++
		}
	}
	playOut(sent, func(now time.Duration, frame *audio.Frame) {
		if frame[0] != 0 { // a packet carries its number, less a multiple of 32
			behind := (int(now/audio.FramePeriod) - 1 - int(audio.EncodeMuLaw(frame[0]))) % 32
			played = append(played, lag{now, time.Duration(behind) * audio.FramePeriod})
		}
	})
	return played, loud
}

type roughFigures struct {
	median, peak, recovery time.Duration
	unplayed               float64 // the share of the speech that came, before the stall
}

func measureRough(pauses bool, stall time.Duration, seed uint64) (f roughFigures) {
	const stallAt = 60200 * ms // in mid-speech
	played, loud := lags(rough(time.Minute, pauses, 0, 0, seed))
	var delays []time.Duration
	for _, l := range played {
		delays = append(delays, l.delay)
	}
	slices.Sort(delays)
	f.median, f.unplayed, f.recovery = delays[len(delays)/2], 1-float64(len(played))/float64(loud), time.Minute
	played, _ = lags(rough(2*time.Minute, pauses, stallAt, stall, seed))
	for _, l := range played {
		if l.at > stallAt+stall+audio.FramePeriod {
			if f.peak = max(f.peak, l.delay); l.delay <= f.median+audio.FramePeriod {
				f.recovery = l.at - stallAt - stall
				break
			}
		}
	}
	return f
}

func TestARoughLineIsPlayedPromptlyAndRecoversFromAStall(t *testing.T) {
	for seed := range uint64(5) {
		for _, stall := range []time.Duration{200 * ms, 400 * ms, time.Second} {
			if f := measureRough(true, stall, seed); f.median > 100*ms || f.unplayed > 0.01 || f.recovery > 8*time.Second {
				t.Errorf("seed %d, stall of %v: %+v", seed, stall, f)
			}
		}
	}
}

// BenchmarkRoughLine runs on a fake clock, so only its own metrics mean anything. Each is the worst of 20 lines.
func BenchmarkRoughLine(b *testing.B) {
	for _, pauses := range []bool{true, false} {
		for _, stall := range []time.Duration{200 * ms, 400 * ms, time.Second} {
			b.Run(fmt.Sprint("pauses=", pauses, "/stall=", stall), func(b *testing.B) {
				var worst roughFigures
				for b.Loop() {
					for seed := range uint64(20) {
						f := measureRough(pauses, stall, seed)
						worst = roughFigures{max(worst.median, f.median), max(worst.peak, f.peak), max(worst.recovery, f.recovery), max(worst.unplayed, f.unplayed)}
					}
				}
				b.ReportMetric(float64(worst.median/ms), "delay-ms")
				b.ReportMetric(100*worst.unplayed, "unplayed-%")
				b.ReportMetric(float64(worst.peak/ms), "peak-ms")
				b.ReportMetric(worst.recovery.Seconds(), "recovery-s")
			})
		}
	}
}

// BenchmarkReceiving is the audio clock's work for one packet from a line with a listener, without the system call.
func BenchmarkReceiving(b *testing.B) {
	for _, every := range []int{math.MaxInt, 33} {
		b.Run(map[bool]string{true: "lossy", false: "clean"}[every == 33], func(b *testing.B) {
			s, line, codes := newScripted(Path{Addr: loopback(2)}), &onFakeClock{}, vowel(20*ms, 200)
			data := append(packetOf(1, 0, 0, 0), codes...)
			var packet rtp.Packet
			var frame audio.Frame
			for i := 1; b.Loop(); i++ {
				line.now = s.now.Add(time.Duration(i) * audio.FramePeriod)
				_, _ = rtp.Header{Version: 2, SequenceNumber: uint16(i), Timestamp: uint32(160 * i)}.MarshalTo(data)
				if i%every != 0 && s.admit(udp.Packet{Data: data, From: s.far.signaled, Arrived: line.now}, &packet) {
					line.put(&packet, line.now)
				}
				line.ReadFrame(&frame)
				line.Mend(&frame)
			}
		})
	}
}
