package calls

import (
	"testing"
	"time"
)

func TestACallThatHasJustEndedWithNoAddressIsAskedAboutWhenALinkReturns(t *testing.T) {
	for outage, want := range map[time.Duration]ALIStatus{time.Second: ALIPending, keyReuseAfter: ALIFailed} {
		r := newRoom(t, nil)
		r.talk("sip")
		r.report(ALIAnswer{"a", ALI{Status: ALIFailed}})
		r.act(1, Release{Call: "a"})
		r.wait(outage)
		r.report(RetryALI{})
		equal(t, "after "+outage.String(), r.Calls["a"].ALI.Status, want)
	}
}
