package telephony

import (
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/media"
)

func TestALineIsJudgedStretchByStretchAndCarriesOnAfterARestart(t *testing.T) {
	now, totals := time.Unix(1000, 0), media.Measures{}
	meter := newLineMeter(calls.Quality{Packets: 1000, Lost: 1, JitterMS: 2}, now)
	for i, step := range []struct {
		packets, lost, jitterMS int
		farLoss                 float64 // with a new report, unless zero
		in, out, news           bool
	}{
		{packets: 250, lost: 2, jitterMS: 20},
		{packets: 3, lost: 3}, // too few to judge by
		{packets: 230, lost: 20, in: true, news: true},
		{packets: 245, lost: 5, in: true},
		{packets: 250, news: true},
		{packets: 250, jitterMS: 45, farLoss: 0.25, in: true, out: true, news: true},
		{packets: 250, out: true, news: true},
		{packets: 250, out: true},
		{packets: 250, out: true},
		{packets: 250, news: true}, // the report has grown old
	} {
		now = now.Add(judgeEvery)
		totals.Packets, totals.Lost = totals.Packets+step.packets, totals.Lost+step.lost
		if totals.JitterSum += time.Duration(step.packets*step.jitterMS) * time.Millisecond; step.farLoss > 0 {
			totals.Far = media.FarReport{At: now, Loss: step.farLoss, RoundTrip: 80 * time.Millisecond}
		}
		if news := meter.judge(totals, false, now); news != step.news || meter.quality.PoorIn != step.in || meter.quality.PoorOut != step.out {
			t.Errorf("step %d: news %v, %+v", i, news, meter.quality)
		}
	}
	if want := (calls.Quality{Packets: 3228, Lost: 31, JitterMS: 45, FarLossPercent: 25, RoundTripMS: 80}); meter.quality != want {
		t.Errorf("kept %+v, want %+v", meter.quality, want)
	}
}
