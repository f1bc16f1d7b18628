package site

import (
	"testing"
	"time"

	"github.com/answerpoint/answerpoint/internal/calls"
)

func TestAReadingIsAuditedAgainAfterItsSpan(t *testing.T) {
	var lately readings
	began, played := time.Now(), reading{calls.Actor{User: "dana"}, "call", Listening}
	for _, step := range []struct {
		after time.Duration
		want  bool
	}{{0, true}, {Listening.span - 1, false}, {Listening.span, true}} {
		if got := lately.isNew(played, began.Add(step.after)); got != step.want {
			t.Errorf("after %v: got %v", step.after, got)
		}
	}
}
