package web

import (
	"context"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/web/site"
)

func TestAnErrorPageHasATitleInPlainWords(t *testing.T) {
	psap := startGuardedSite(t, Options{})
	psap.expect(403, "calltaker", "GET /board", "").find(t, "<title>(You cannot do that here) ·")

	pages := &site.Site{Settings: psap.Settings}
	for err, want := range map[error]string{
		site.BadInput("No."):                        "That did not work",
		calls.Refusal{Cause: calls.NotSignedIn}:     "You are not signed in",
		calls.Refusal{Cause: calls.WrongRole}:       "You cannot do that here",
		calls.Refusal{Cause: calls.WrongState}:      "That cannot be done right now",
		site.ErrNoSuchPage:                          "There is nothing here",
		&http.MaxBytesError{Limit: site.MaxRequest}: "That is too large",
		site.ErrTooManyChanges:                      "Too much at once",
		context.Canceled:                            "Try again in a moment",
		io.ErrUnexpectedEOF:                         "Something went wrong",
	} {
		reply := httptest.NewRecorder()
		pages.Fail(reply, httptest.NewRequest(http.MethodGet, "/", nil), err)
		if got := (siteReply{body: reply.Body.String()}).find(t, "<h1[^>]*>(.*?)</h1>"); got != want {
			t.Errorf("a page of status %d is headed %q, want %q", reply.Code, got, want)
		}
	}
}
