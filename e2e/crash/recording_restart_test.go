package crash

import (
	"slices"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestRecordingGoesOnAfterACrash(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	taker, caller := site.Seat("taker1", 1), site.Call(suite.Dana)
	call, answered := taker.Answer(suite.Dana), time.Now()
	suite.AwaitRecorded(t, taker, call, 0, caller.Hertz, 15)
	site.Restart()
	restarted := time.Since(answered).Milliseconds()
	before := suite.RecordedTenths(suite.Page(t, taker, suite.RecordingPath(call)), caller.Hertz)[0]
	suite.AwaitRecorded(t, taker, call, 0, caller.Hertz, before+10)

	var waveform struct {
		Length int64              `json:"length_ms"`
		Gaps   []map[string]int64 `json:"gaps"`
	}
	taker.Get("calls/"+call.ID+"/waveform", &waveform)
	marked := slices.ContainsFunc(waveform.Gaps, func(gap map[string]int64) bool { return gap["from_ms"] >= 1000 })
	if before < 10 || !marked || waveform.Length < restarted {
		t.Errorf("%d tenths of a second outlived a restart at %d ms, and then came %+v", before, restarted, waveform)
	}
	_, err := site.Command("", "audit", "verify")
	rig.Must(t, err)
}
