package crash

import (
	"net/http"
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/e2e/suite"
)

func TestEventsResumeAndSignInsOutliveARestart(t *testing.T) {
	site := suite.Start(t, rig.Options{})
	seat := site.Seat("taker1", 1)
	site.Call(suite.Dana)
	seat.Do("release", seat.Answer(suite.Dana), nil)
	before := suite.EventsUntil(t, seat, 0, suite.OfType("ended"))
	for _, want := range []string{`"presented"`, `"ali_received"`, `"answered","call"`, `"user":"taker1"`} {
		if !strings.Contains(suite.AsText(before), want) {
			t.Errorf("the events lack %s: %s", want, suite.AsText(before))
		}
	}
	suite.PageShows(t, seat, "/history", "(802) 555-0142")

	site.Restart()
	site.Call(suite.Lee)
	middle := before[len(before)/2].Seq
	after := suite.EventsUntil(t, seat, middle, func(e suite.Event) bool { return strings.Contains(string(e.Data), suite.Lee) })
	if got, want := suite.AsText(after[:len(before)-int(middle)]), suite.AsText(before[middle:]); strings.Count(got, `"seq"`) == 0 || got != want {
		t.Errorf("after a restart the stream resumed with\n%s\nwant\n%s", got, want)
	}
	if status, _ := seat.Try(http.MethodGet, "/api/v1/events?after=99999", nil); status != http.StatusBadRequest {
		t.Errorf("resuming from the future: got %d", status)
	}
}
