package tty

import (
	"slices"

	"github.com/answerpoint/answerpoint/internal/audio"
)

const (
	heldTime = 12 * second // how long a character waits for others to confirm it
	heldMost = 16

	// The summed quality of like characters that proves a TTY.
	proof         = 2.1
	proofExpected = 0.9
)

// baudotReceiver reads Baudot in three stages: the bank measures the tones, the framer finds the
// characters and the reader measures each. Characters are held until enough of them agree on a
// sender; then the sound is read again from before the first, tuned to that sender.
type baudotReceiver struct {
	history history
	bank    bank
	framer  framer
	reader  reader
	echo    echoGuard
	decoder decoder

	expected  bool
	sender    profile
	held      []reading
	last      reading // the last character delivered
	doubted   reading // the last one taken for our echo
	rereading bool
	lastSpace int // the tick at which the far end was last heard in mid-character
	text      string
}

func newBaudotReceiver() *baudotReceiver {
	r := &baudotReceiver{lastSpace: -second}
	r.restart(0)
	return r
}

func (r *baudotReceiver) restart(from int) {
	r.bank.restart(from / tick)
	r.framer = framer{tilt: 1}
	r.tune()
}

func (r *baudotReceiver) tune() {
	if r.sender.known() {
		r.bank.favour(r.sender.hertz())
		r.framer.tilt, r.framer.length = r.sender.tilt(), float64(bitLength(r.sender.length()))/tick
	}
}

// write listens to a frame and returns any text that it completes.
func (r *baudotReceiver) write(frame *audio.Frame) string {
	r.text = ""
	r.history.write(frame, r.sender.hertz())
	r.echo.cancelHold(&r.history)
	r.catchUp()
	r.noteSpace()
	return r.text
}

func (r *baudotReceiver) catchUp() {
	for r.bank.advance(&r.history) {
		r.framer.step(&r.bank)
		if r.bank.now%(windowTicks/2) != 0 {
			continue
		}
		if c := r.framer.next(&r.bank); c != nil {
			r.consider(c)
		}
	}
}

func (r *baudotReceiver) consider(c *candidate) {
	if r.sender.known() {
		if read := r.reader.read(&r.history, &r.bank, c, r.sender); r.fromSender(&read) {
			if r.echo.explains(&r.bank, &read) {
				r.doubted = read
			} else {
				r.deliver(&read)
			}
			return
		}
	}
	if r.rereading {
		return
	}
	read := r.reader.read(&r.history, &r.bank, c, profile{})
	if read.quality() > 0.1 && !r.echo.explains(&r.bank, &read) {
		r.hold(&read)
	}
}

// fromSender reports whether a reading is the known sender's rather than speech or noise.
// The more it has of the sender's level, and of a carrier before it, the more damage is forgiven.
func (r *baudotReceiver) fromSender(read *reading) bool {
	own := &read.profile
	level := ramp(max(apart(own.level[mark], r.sender.level[mark]/r.sender.weight),
		apart(own.level[space], r.sender.level[space]/r.sender.weight)), 3, 1.4)
	score := read.quality() + level*(0.35*ramp(read.ripple, 0.6, 0.25)+0.35*ramp(read.leak, 0.7, 0.3))
	if read.lead > 0.4 {
		score += 0.15 * level
	}
	if r.last.length > 0 && read.start-r.last.end() < 2*read.length {
		score += 0.2 + 0.3*level
	}
	return score > 0.8
}

func (r *baudotReceiver) deliver(read *reading) {
	// A turn begins with a shift, which looks just like the echo of ours until something else follows it.
	if d := &r.doubted; d.start > r.last.start && read.start-d.end() < 2*read.length && !r.echo.heard {
		if code := d.code(&r.decoder); code == codeLetters || code == codeFigures {
			r.decoder.text(code)
		}
	}
	r.text += r.decoder.text(read.code(&r.decoder))
	r.last, r.held = *read, nil
	r.sender.learn(&read.profile)
	r.tune()
}

// hold keeps a character of an unknown sender, and adopts the sender once it is proved.
func (r *baudotReceiver) hold(read *reading) {
	r.held = slices.DeleteFunc(r.held, func(old reading) bool { return read.start-old.start > heldTime })
	r.held = append(r.held[max(0, len(r.held)-heldMost+1):], *read)
	var sender profile
	var evidence float64
	first, brisk := read.start, false
	for i := range r.held {
		if old := &r.held[i]; old.profile.resembles(&read.profile) {
			sender.learn(&old.profile)
			evidence += old.quality()
			first, brisk = min(first, old.start), brisk || old.brisk()
		}
	}
	if r.expected && evidence >= proofExpected || brisk && evidence >= proof {
		r.adopt(sender, first)
	}
}

// adopt reads the recent sound again as the given sender's.
func (r *baudotReceiver) adopt(sender profile, first int) {
	const before = 3 * second // where characters too damaged to hold may lie
	r.sender, r.held, r.rereading = sender, nil, true
	r.restart(max(0, first-before, r.history.end-historySamples+second))
	r.framer.decided = (r.last.end() - r.last.length) / tick
	r.catchUp()
	r.rereading = false
}

func (r *baudotReceiver) noteSpace() {
	m := r.bank.at(r.bank.now - 1)
	level, purity := m.level[space], 0.85
	floor := float64(faintest)
	if r.sender.known() {
		floor, purity = r.sender.level[space]/r.sender.weight/2, 0.4
	}
	if level > floor && square(level) > purity*m.band {
		r.lastSpace = r.bank.now
	}
}

// busy reports whether the far end seems to be sending, or has not yet dropped its carrier.
func (r *baudotReceiver) busy() bool {
	return (r.bank.now-r.lastSpace)*tick < holdTime
}
