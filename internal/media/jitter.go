package media

import (
	"math"
	"sync"
	"time"

	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/pion/rtp"
)

// A packet's slack is the time from its arrival to the tick that needs it. The buffer moves in
// whole frames to keep the least recent slack between lowSlack and highSlack.
const (
	startSlack = 13 * time.Millisecond
	lowSlack   = 10 * time.Millisecond
	highSlack  = 35 * time.Millisecond // over a frame above startSlack, so that a slow first packet costs no cut
	// Beyond this, delay is worse than a cut in the sound.
	intolerableSlack = 150 * time.Millisecond
	noSlackSeen      = time.Duration(math.MaxInt64 / 2)

	slackWindow = 100 // frames; the last two windows count
	patience    = 750 // frames for which spare delay waits for a pause
	pauseFrames = 5   // longer than the gaps within an MF spill or a dialed number

	ringSamples  = 4096
	timestampGap = audio.Rate / 5 // a larger step is a new timeline, not loss
	quietPower   = 50 * 50        // about -50 dBm0
)

// jitterBuffer lays packets on a timeline by their timestamps, so that packet size does not
// matter and a lost packet leaves silence of exactly its length. Stretching the timeline garbles
// a modem's character, so delay changes in pauses unless audio is being lost.
type jitterBuffer struct {
	mu        sync.Mutex
	sequence  sequencer
	play, end uint32 // on the timeline: the next sample out, and past the last in
	offset    uint32 // from RTP timestamps to the timeline
	anchored  bool
	lastRead  time.Time

	leastSlack [2]time.Duration // this window and the one before
	frames     int              // into this window
	tooLate    bool             // a packet has missed its turn
	spareFor   int              // frames for which there has been delay to spare
	quietFor   int
	loudest    float64 // recent power, fading

	// ring is zero wherever nothing waits. It marks a sample that has come by its lowest bit, which G.711 never sets.
	ring [ringSamples]int16

	missing   gaps       // of the frame last read
	concealer *concealer // made for the first listener
}

// put takes a G.711 packet.
func (j *jitterBuffer) put(packet *rtp.Packet, now time.Time) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.lastRead.IsZero() {
		// A new call's first sound waits for its bridge, whose first read may come at once.
		j.lastRead = now.Add(-audio.FramePeriod)
	}
	order := j.sequence.place(&packet.Header)
	if order == repeated || len(packet.Payload) == 0 || j.unread(now) {
		return
	}
	if order != overtaken || !j.anchored {
		j.follow(packet, order, now)
	}
	at := packet.Timestamp + j.offset
	ahead := distance(j.play, at)
	if ahead < -ringSamples || ahead+len(packet.Payload) > ringSamples {
		return
	}
	j.tooLate = j.tooLate || ahead < 0
	// Slack below zero is the mixer running late, which more delay would not cure.
	j.leastSlack[0] = min(j.leastSlack[0], max(0, j.slack(max(ahead, 0), now)))

	samples := Codec(packet.PayloadType).samples()
	for i := max(0, -ahead); i < len(packet.Payload); i++ {
		j.ring[(at+uint32(i))%ringSamples] = samples[packet.Payload[i]] | 1
	}
	if end := at + uint32(len(packet.Payload)); distance(j.end, end) > 0 {
		j.end = end
	}
}

// follow moves the timeline, if need be, so that the sender's newest packet is played.
func (j *jitterBuffer) follow(packet *rtp.Packet, order arrival, now time.Time) {
	at := packet.Timestamp + j.offset
	step := distance(j.end, at)
	if j.anchored && order == newest && step >= -len(packet.Payload)/2 && step <= timestampGap &&
		distance(j.play, at) >= 0 && distance(j.play, at)+len(packet.Payload) <= ringSamples {
		return
	}
	ahead := distance(j.play, j.end)
	if ahead+len(packet.Payload) > ringSamples {
		j.empty()
		ahead = 0
	}
	for ahead == 0 && j.slack(0, now) < startSlack || ahead > 0 && j.slack(ahead, now) < 0 {
		ahead += audio.FrameSamples
	}
	j.offset, j.anchored = j.play+uint32(ahead)-packet.Timestamp, true
	j.leastSlack, j.frames = [2]time.Duration{noSlackSeen, startSlack}, 0
}

func (j *jitterBuffer) read(frame *audio.Frame, now time.Time) bool {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.unread(now) {
		j.empty()
	}
	j.lastRead = now
	if j.frames++; j.frames >= slackWindow && j.leastSlack[0] != noSlackSeen {
		j.leastSlack, j.frames = [2]time.Duration{noSlackSeen, j.leastSlack[0]}, 0
	}
	if j.tooLate || j.least() < lowSlack && j.quietFor >= pauseFrames {
		j.tooLate = false
		j.addSlack(audio.FramePeriod)
		clear(frame[:])
		j.missing = gaps{true, true}
		return false
	}
	heard := j.take(frame)
	for j.shouldSkip() {
		j.addSlack(-audio.FramePeriod)
		heard = j.take(frame)
	}
	return heard
}

// mend covers the gaps in the frame that was just read.
func (j *jitterBuffer) mend(frame *audio.Frame) *audio.Frame {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.concealer == nil {
		j.concealer = new(concealer)
	}
	return j.concealer.mend(frame, j.missing)
}

// shouldSkip decides whether to drop the frame just taken.
func (j *jitterBuffer) shouldSkip() bool {
	if j.least() < highSlack {
		j.spareFor = 0
		return false
	}
	if j.least() > intolerableSlack {
		j.spareFor = patience
	}
	j.spareFor++
	return j.play != j.end && (j.quietFor >= pauseFrames || j.spareFor > patience)
}

func (j *jitterBuffer) take(frame *audio.Frame) bool {
	heard := j.play != j.end
	var energy int64
	for block := range j.missing {
		j.missing[block] = j.ring[(j.play+uint32(block*concealBlock+concealBlock/2))%ringSamples] == 0
	}
	if clear(frame[:]); heard {
		for i := range frame {
			slot := &j.ring[(j.play+uint32(i))%ringSamples]
			frame[i], *slot = *slot&^1, 0
			energy += int64(frame[i]) * int64(frame[i])
		}
	}
	if j.play += audio.FrameSamples; distance(j.play, j.end) < 0 {
		j.end = j.play
	}

	// On a noisy line a pause is 20 dB below the speech or tones around it.
	power := float64(energy) / audio.FrameSamples
	j.loudest = max(power, j.loudest*0.98)
	if j.quietFor++; power > max(quietPower, j.loudest/100) {
		j.quietFor = 0
	}
	return heard
}

// unread reports that nobody is listening, so that audio kept now would only be delay later.
func (j *jitterBuffer) unread(now time.Time) bool {
	return now.Sub(j.lastRead) > longestStall+audio.FramePeriod
}

func (j *jitterBuffer) empty() {
	clear(j.ring[:])
	j.concealer = nil // what it remembers may be from another conversation
	j.end, j.anchored, j.tooLate = j.play, false, false
}

func (j *jitterBuffer) slack(ahead int, now time.Time) time.Duration {
	return time.Duration(1+ahead/audio.FrameSamples)*audio.FramePeriod - now.Sub(j.lastRead)
}

func (j *jitterBuffer) least() time.Duration { return min(j.leastSlack[0], j.leastSlack[1]) }

func (j *jitterBuffer) addSlack(change time.Duration) {
	for i, slack := range j.leastSlack {
		if slack != noSlackSeen {
			j.leastSlack[i] += change
		}
	}
}

// distance is to-from on a clock that wraps.
func distance(from, to uint32) int { return int(int32(to - from)) }
