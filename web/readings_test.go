package web

import (
	"strings"
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestOpeningACallIsAuditedOnceForEachPerson(t *testing.T) {
	site := startGuardedSite(t, Options{})
	call := "GET /calls/" + site.abandonedCall()
	for _, who := range []string{"calltaker", "calltaker", supervisor, "calltaker"} {
		site.expect(200, who, call, "")
	}
	site.expect(200, "calltaker", call+"/print", "")
	var trail string
	testkit.Eventually(t, "the last entry", func() bool {
		trail = site.expect(200, supervisor, "GET /logs/audit", "").body
		return strings.Contains(trail, "record to print")
	})
	for _, who := range []string{"01 calltaker", "02 supervisor"} {
		if count := strings.Count(trail, who+"</td><td>Opened the call&#39;s record</td>"); count != 1 {
			t.Errorf("%s has %d entries", who, count)
		}
	}
	if strings.Contains(site.expect(200, "calltaker", call, "").body, "02 supervisor") {
		t.Error("a call taker sees that a supervisor looked, which could give a monitor away")
	}
}

func TestAReadingIsAuditedAgainAfterItsSpan(t *testing.T) {
	var lately readings
	began, played := time.Now(), reading{calls.Actor{User: "dana"}, "call", listening}
	for _, step := range []struct {
		after time.Duration
		want  bool
	}{{0, true}, {listening.span - 1, false}, {listening.span, true}} {
		if got := lately.isNew(played, began.Add(step.after)); got != step.want {
			t.Errorf("after %v: got %v", step.after, got)
		}
	}
}
