package telephony

import (
	"math"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media"
)

const (
	// A line is judged by each stretch of judgeEvery that has fewestPackets.
	judgeEvery    = 5 * time.Second
	fewestPackets = 50
	// It is poor from these on, and good again below half of both.
	poorLoss   = 0.03
	poorJitter = 30 * time.Millisecond
	// farReportLife is how long the far end's last report is believed.
	farReportLife = 20 * time.Second
	// The figures are journaled this often, so that a crash loses little of them.
	keepEvery, keepPoorEvery = time.Minute, 15 * time.Second
)

// lineMeter turns a stream's running totals into the quality of a party's line.
type lineMeter struct {
	before   calls.Quality  // of the party's earlier streams, as in another process
	judged   media.Measures // at the end of the last stretch
	judgedAt time.Time
	keptAt   time.Time
	quality  calls.Quality
	finished bool
}

func newLineMeter(before calls.Quality, now time.Time) *lineMeter {
	return &lineMeter{before: before, quality: before, judgedAt: now, keptAt: now}
}

func (m *lineMeter) due(now time.Time) bool { return !m.finished && now.Sub(m.judgedAt) >= judgeEvery }

// judge ends a stretch, and reports whether the quality is worth an event.
func (m *lineMeter) judge(totals media.Measures, noAudio bool, now time.Time) bool {
	q, trouble := &m.quality, m.quality.Trouble()
	q.Packets, q.Lost, q.NoAudio = m.before.Packets+totals.Packets, m.before.Lost+totals.Lost, noAudio
	packets, lost := totals.Packets-m.judged.Packets, max(0, totals.Lost-m.judged.Lost)
	if packets > 0 && packets+lost >= fewestPackets {
		jitter := (totals.JitterSum - m.judged.JitterSum) / time.Duration(packets)
		q.PoorIn, q.JitterMS = isPoor(q.PoorIn, float64(lost)/float64(packets+lost), jitter), max(q.JitterMS, milliseconds(jitter))
		m.judged = totals
	}
	if far := totals.Far; now.Sub(far.At) < farReportLife {
		q.PoorOut = isPoor(q.PoorOut, far.Loss, far.Jitter)
		q.FarLossPercent = max(q.FarLossPercent, int(math.Round(100*far.Loss)))
		q.FarJitterMS, q.RoundTripMS = max(q.FarJitterMS, milliseconds(far.Jitter)), max(q.RoundTripMS, milliseconds(far.RoundTrip))
	} else {
		q.PoorOut = false
	}
	m.judgedAt = now
	if age := now.Sub(m.keptAt); q.Trouble() == trouble && age < keepEvery && (!q.Poor() || age < keepPoorEvery) {
		return false
	}
	m.keptAt = now
	return true
}

func isPoor(was bool, loss float64, jitter time.Duration) bool {
	if was {
		loss, jitter = 2*loss, 2*jitter
	}
	return loss >= poorLoss || jitter >= poorJitter
}

func milliseconds(d time.Duration) int { return int(d.Round(time.Millisecond).Milliseconds()) }

func (b *bridge) meter(call *calls.Call, party int, now time.Time) *lineMeter {
	line, stream := b.line(party), b.legs[party].Audio()
	if line.metered != stream {
		line.metered, line.meter = stream, newLineMeter(call.Parties[party].Quality, now)
	}
	return line.meter
}

// measureLines reports on the lines of those who are on a call.
func (b *bridge) measureLines(call *calls.Call, now time.Time) {
	for index, leg := range b.legs {
		if index >= len(call.Parties) || call.Parties[index].State != calls.PartyConnected {
			continue
		}
		if meter := b.meter(call, index, now); meter.due(now) {
			noAudio := index != calls.Caller && call.Parties[index].Text != calls.TextOpen && now.Sub(leg.Audio().LastSound()) > judgeEvery
			if meter.judge(leg.Audio().Measures(), noAudio, now) {
				b.board.Post(calls.LineMeasured{About: calls.About{Call: b.id}, Party: index, Quality: meter.quality})
			}
		}
	}
}

// finishLines gives the last figures of the lines that have ended, unless they carried next to nothing.
func (b *bridge) finishLines(call *calls.Call, now time.Time) {
	for index, leg := range b.legs {
		if call.Parties[index].Live() {
			continue
		}
		if meter := b.meter(call, index, now); !meter.finished {
			meter.finished = true
			if meter.judge(leg.Audio().Measures(), meter.quality.NoAudio, now); meter.quality.Packets >= fewestPackets {
				b.board.Post(calls.LineMeasured{About: calls.About{Call: b.id}, Party: index, Quality: meter.quality, Final: true})
			}
		}
	}
}
