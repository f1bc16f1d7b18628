package tty

import (
	"math/rand/v2"
	"slices"
	"testing"
)

type fault func(testing.TB, *rand.Rand, sound) sound

func noise(snr float64) fault {
	return func(_ testing.TB, rng *rand.Rand, s sound) sound { return s.noisy(rng, snr) }
}

func loss(share float64) fault {
	return func(_ testing.TB, rng *rand.Rand, s sound) sound { return s.lossy(rng, share) }
}

func echo(seconds, gainDB float64) fault {
	return func(_ testing.TB, _ *rand.Rand, s sound) sound { return s.plus(s, seconds, gainDB) }
}

func room(decay, gainDB float64) fault {
	return func(_ testing.TB, rng *rand.Rand, s sound) sound { return s.inRoom(rng, decay, gainDB) }
}

func codec(kind, quality string) fault {
	return func(t testing.TB, _ *rand.Rand, s sound) sound { return s.coded(t, kind, quality) }
}

func talk(gainDB float64) fault {
	return func(t testing.TB, rng *rand.Rand, s sound) sound {
		return s.plus(speech(t, rng, float64(len(s))/second), 0, gainDB)
	}
}

func clipping(_ testing.TB, _ *rand.Rand, s sound) sound { return s.clipped(callerLevel - 15) }

func hum(_ testing.TB, _ *rand.Rand, s sound) sound {
	return s.plus(tones(float64(len(s))/second, callerLevel+6, 60, 180, 300), 0, 0)
}

// levelStep is a handset that slips in its coupler.
func levelStep(_ testing.TB, _ *rand.Rand, s sound) sound {
	rest := s[len(s)/2:]
	return slices.Concat(s[:len(s)/2], make(sound, len(rest)).plus(rest, 0, -18))
}

// A line is a sender and the faults that its sound meets, with the character errors allowed, in percent.
// Where that is over 3 the line is not read well, and the figure only keeps it from getting worse.
type line struct {
	name    string
	allowed float64
	device  device
	faults  []fault
}

func (l line) carry(t testing.TB, rng *rand.Rand, s sound) sound {
	for _, f := range l.faults {
		s = f(t, rng, s)
	}
	return s
}

func lines() []line {
	with := func(faults ...fault) []fault { return faults }
	return []line{
		{"clean", 0, device{}, nil},
		{"typed, no lead-in", 0, device{typed: true, noLead: true, stop: 2}, nil},
		{"carrier drops after each character", 0, device{typed: true, noLead: true, noHold: true}, nil},
		{"one stop bit", 0, device{stop: 1}, nil},
		{"weak, -45 dBm0", 0, device{level: -45}, nil},
		{"tones +5 %", 0, device{markOff: 0.05, spaceOff: 0.05}, with(noise(20))},
		{"tones -5 %", 0, device{markOff: -0.05, spaceOff: -0.05}, with(noise(20))},
		{"mark +5 %, space -5 %", 0, device{markOff: 0.05, spaceOff: -0.05}, with(noise(20))},
		{"50 baud", 0, device{baud: 50}, nil},
		{"43 baud", 0, device{baud: 43}, nil},
		{"47.6 baud, typed", 0, device{baud: 47.6, typed: true}, nil},
		{"52 baud, one stop bit", 0, device{baud: 52, stop: 1}, nil},
		{"phase jumps", 0, device{jumpy: true}, nil},
		{"twist +12 dB", 0, device{twist: 12}, with(noise(15))},
		{"twist -12 dB", 0, device{twist: -12, typed: true}, with(noise(15))},
		{"clipped by 15 dB", 0, device{}, with(clipping)},
		{"hum", 0, device{}, with(hum)},
		{"level falls 18 dB", 1, device{}, with(levelStep)},
		{"noise, -6 dB", 1, device{}, with(noise(-6))},
		{"noise, -8 dB", 3, device{}, with(noise(-8))},
		{"typed, noise -3 dB", 1, device{typed: true}, with(noise(-3))},
		{"50 baud, tones +3 %, noise -5 dB", 1, device{baud: 50, markOff: 0.03, spaceOff: 0.03}, with(noise(-5))},
		{"3 % packet loss", 2.5, device{}, with(loss(0.03))},
		{"typed, 3 % loss, noise 10 dB", 2.5, device{typed: true}, with(noise(10), loss(0.03))},
		{"3 % loss, then noise 15 dB", 3, device{}, with(loss(0.03), noise(15))},
		{"echo, 40 ms, -6 dB", 0.5, device{}, with(echo(0.04, -6))},
		{"typed, echo, 250 ms, -10 dB", 0.5, device{typed: true, noLead: true, noHold: true}, with(echo(0.25, -10))},
		{"room, 0.3 s, -6 dB", 1, device{}, with(room(0.3, -6))},
		{"typed, room, 0.4 s, -3 dB", 30, device{typed: true}, with(room(0.4, -3))},
		{"GSM", 2, device{}, with(codec("gsm", "0"))},
		{"AMR 12.2", 2, device{}, with(codec("amr-nb", "7"))},
		{"AMR 4.75", 3, device{}, with(codec("amr-nb", "0"))},
		{"typed, equal speech", 3, device{typed: true}, with(talk(0))},
		{"no lead-in, equal speech", 3, device{typed: true, noLead: true, noHold: true}, with(talk(0))},
		{"many faults at once", 15, device{typed: true, noLead: true, baud: 46.5, markOff: -0.02, spaceOff: -0.03, twist: 5, jumpy: true},
			with(room(0.2, -10), noise(8), codec("amr-nb", "7"), loss(0.01))},
		{"no lead-in, AMR 12.2", 1, device{typed: true, noLead: true}, with(noise(25), codec("amr-nb", "7"))},
		{"no lead-in, GSM", 4, device{typed: true, noLead: true}, with(codec("gsm", "0"))},
		{"no lead-in, noise -3 dB", 1, device{typed: true, noLead: true}, with(noise(-3))},
		{"no lead-in, room, 0.2 s, -8 dB", 1, device{typed: true, noLead: true, stop: 2}, with(room(0.2, -8), noise(20))},
	}
}
