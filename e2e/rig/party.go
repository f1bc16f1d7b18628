package rig

import (
	"fmt"
	"slices"
	"sync"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
	"github.com/answerpoint/answerpoint/internal/training/sim"
)

const (
	// ToneDBm0 is the level of each party's tone.
	ToneDBm0 = -20
	// A tone counts as heard above the first level, and as absent below the second.
	heardDBm0, absentDBm0 = -32, -55

	listenSamples = audio.Rate / 2
)

// tones keep clear of the ringing, hold and TTY tones, of a browser's 1000 Hz, and of each other's harmonics.
var tones = []float64{710, 830, 1170, 2330, 2570, 2690, 2830, 3110, 3230, 3370, 3470, 1990, 2090, 2210, 2950, 3590}

// Party is someone on a line to the center. Each hums a tone of their own and remembers what they last heard.
type Party struct {
	*sim.Line
	Name  string
	Hertz float64

	site   *Site
	bridge string
	mu     sync.Mutex
	heard  []int16
}

// Call dials 9-1-1 from a number or a spill.
func (s *Site) Call(from string) *Party { return s.Place(sim.CallSpec{From: from}) }

// Place makes any call to the center.
func (s *Site) Place(spec sim.CallSpec) *Party {
	s.t.Helper()
	line, err := s.exchange.Call(s.SIP, spec)
	Must(s.t, err)
	return s.newParty(spec.From, line)
}

func (s *Site) newParty(name string, line *sim.Line) *Party {
	s.mu.Lock()
	p := &Party{Line: line, Name: name, Hertz: tones[s.parties%len(tones)], site: s, bridge: fmt.Sprint("party", s.parties)}
	s.parties++
	s.mu.Unlock()
	p.Use(audio.Tone(p.Hertz, ToneDBm0), nil)
	return p
}

func (s *Site) pickUp(line *sim.Line) {
	party := s.newParty(line.To(), line)
	switch line.To() {
	case Busy:
		line.Refuse(486)
	case Unanswered:
		line.Ring()
	default:
		line.Answer()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.dialed[line.To()] = party
}

// Dialed waits for the center's next call to a number. A desk phone's number is its position's.
func (s *Site) Dialed(number string) (party *Party) {
	s.t.Helper()
	testkit.Eventually(s.t, "the center to dial "+number, func() bool {
		party = s.LastDialed(number)
		return party != nil
	})
	return party
}

// LastDialed is Dialed without the wait. It gives nil if there has been no new call.
func (s *Site) LastDialed(number string) *Party {
	s.mu.Lock()
	defer s.mu.Unlock()
	defer delete(s.dialed, number)
	return s.dialed[number]
}

// Use replaces the party's tone with another sound, and lets a device listen too. Either may be nil.
func (p *Party) Use(sound audio.Source, listener audio.Sink) {
	line := []media.Feed{{Source: p.Audio()}}
	routes := []media.Route{{To: p.Audio()}, {To: p, From: line}}
	if sound != nil {
		routes[0].From = []media.Feed{{Source: sound}}
	}
	if listener != nil {
		routes = append(routes, media.Route{To: listener, From: line})
	}
	p.site.mixer.SetBridge(p.bridge, routes)
}

// WriteFrame remembers the last half second.
func (p *Party) WriteFrame(frame *audio.Frame) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.heard = append(p.heard[max(0, len(p.heard)+len(frame)-listenSamples):], frame[:]...)
}

// Level is how loudly the party hears a tone now, in dBm0.
func (p *Party) Level(hertz float64) float64 {
	p.mu.Lock()
	defer p.mu.Unlock()
	return audio.ToneLevel(p.heard, hertz)
}

// Hears reports whether a tone is plainly audible.
func (p *Party) Hears(hertz float64) bool { return p.Level(hertz) > heardDBm0 }

// Lacks reports whether a tone is plainly absent.
func (p *Party) Lacks(hertz float64) bool { return p.Level(hertz) < absentDBm0 }

// IsAnswered reports whether the called side has answered.
func (p *Party) IsAnswered() bool { return isClosed(p.Answered()) }

// IsEnded reports whether the line has been hung up.
func (p *Party) IsEnded() bool { return isClosed(p.Ended()) }

// Hearing says whom each party hears. Of the parties in it, each hears no other.
type Hearing map[*Party][]*Party

// Together is a conference in which each party hears all the others.
func Together(parties ...*Party) Hearing {
	hearing := Hearing{}
	for _, party := range parties {
		hearing[party] = slices.DeleteFunc(slices.Clone(parties), func(other *Party) bool { return other == party })
	}
	return hearing
}

// And adds a party who hears the given ones, and whom nobody hears unless that is said too.
func (h Hearing) And(listener *Party, speakers ...*Party) Hearing {
	h[listener] = append(h[listener], speakers...)
	return h
}

// Expect waits until exactly this holds, all at one moment.
func (s *Site) Expect(what string, hearing Hearing) {
	s.t.Helper()
	var wrong string
	defer func() {
		if wrong != "" {
			s.t.Logf("%s", wrong)
		}
	}()
	testkit.Eventually(s.t, what, func() bool {
		for listener, speakers := range hearing {
			for speaker := range hearing {
				if should := slices.Contains(speakers, speaker); should && !listener.Hears(speaker.Hertz) || !should && !listener.Lacks(speaker.Hertz) {
					wrong = fmt.Sprintf("%s hears %s at %.0f dBm0", listener.Name, speaker.Name, listener.Level(speaker.Hertz))
					return false
				}
			}
		}
		wrong = ""
		return true
	})
}

// Mute stops the party's packets altogether, until Use.
func (p *Party) Mute() { p.site.mixer.SetBridge(p.bridge, nil) }
