package trunk

import (
	"strings"
	"time"

	"github.com/answerpoint/answerpoint/internal/media"
	"github.com/answerpoint/answerpoint/internal/media/audio"
	"github.com/answerpoint/answerpoint/internal/trunk/ani"
	"github.com/answerpoint/answerpoint/internal/trunk/mf"
)

// maxSpill is longer than the longest form, which has 26 signals.
const maxSpill = 30

// spill is the MF heard so far on a trunk that passes the line's audio through.
type spill struct {
	symbols string
	callOff func() // the wait for more
}

// mfSink listens for MF on the mixer's clock.
type mfSink struct {
	receiver *mf.Receiver
	heard    func(string)
}

func (s *mfSink) WriteFrame(frame *audio.Frame) {
	if symbols := s.receiver.Feed(frame); symbols != "" {
		s.heard(symbols)
	}
}

// wink sends 183, which tells the gateway that we are ready for the spill.
func (z *seizure) wink() {
	leg := z.leg.sip
	z.spill = &spill{callOff: func() {}}
	sink := &mfSink{mf.NewReceiver(), func(symbols string) { leg.Do(func() { z.hear(symbols) }) }}
	z.options.Mixer.SetBridge(bridgeOf(leg), []media.Route{
		{To: leg.Audio().Tap(sink)},
		{To: leg.Audio()},
	})
	leg.Progress(true)
	z.await(z.options.timers.spill)
}

func (z *seizure) await(wait time.Duration) {
	z.spill.callOff()
	z.spill.callOff = z.leg.sip.After(wait, z.spillEnded)
}

func (z *seizure) hear(symbols string) {
	for _, symbol := range symbols {
		s := z.spill
		if s == nil {
			return
		}
		// One stray signal before KP is noise. More are a spill that lost its start.
		if symbol == '*' && len(s.symbols) == 1 {
			s.symbols = ""
		}
		s.symbols += string(symbol)
		switch {
		case len(s.symbols) == 1 && symbol != '*':
		case s.symbols == ani.Dialed:
			z.leg.sip.Progress(true) // the second wink
			z.await(z.options.timers.spill)
		case ani.Complete(s.symbols), strings.ContainsRune(s.symbols, mf.Doubtful), len(s.symbols) > maxSpill:
			z.spillEnded()
		default:
			z.await(z.options.timers.symbol)
		}
	}
}

func (z *seizure) spillEnded() {
	s := z.spill
	if s == nil {
		return
	}
	z.spill = nil
	s.callOff()
	z.options.Mixer.SetBridge(bridgeOf(z.leg.sip), nil)
	z.identified(ani.AreaCodes(z.plan().NPD).Spill(s.symbols))
}
