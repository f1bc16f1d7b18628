package web

import (
	"strings"
	"testing"

	"github.com/answerpoint/answerpoint/internal/parts/testkit"
)

func TestOpeningACallIsAuditedOnceForEachPerson(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	call := "GET /calls/" + psap.abandonedCall()
	for _, who := range []string{"calltaker", "calltaker", supervisorRole, "calltaker"} {
		psap.expect(200, who, call, "")
	}
	psap.expect(200, "calltaker", call+"/print", "")
	var trail string
	testkit.Eventually(t, "the last entry", func() bool {
		trail = psap.expect(200, supervisorRole, "GET /logs/audit", "").body
		return strings.Contains(trail, "record to print")
	})
	for _, who := range []string{"01 calltaker", "02 supervisor"} {
		if count := strings.Count(trail, who+"</td><td>Opened the call&#39;s record</td>"); count != 1 {
			t.Errorf("%s has %d entries", who, count)
		}
	}
	if strings.Contains(psap.expect(200, "calltaker", call, "").body, "02 supervisor") {
		t.Error("a call taker sees that a supervisor looked, which could give a monitor away")
	}
}
