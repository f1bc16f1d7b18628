package demo

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

func TestTheClustersTrainingPageHasTheGuardsOfEveryOtherPage(t *testing.T) {
	lobby := new(servers).lobby(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	for _, c := range []struct {
		method, address, fetchSite string
		status                     int
	}{
		{http.MethodGet, "127.0.0.1/training", "none", http.StatusOK},
		{http.MethodGet, "127.0.0.1/static/js/training.js", "same-origin", http.StatusOK},
		{http.MethodGet, "127.0.0.1/", "none", http.StatusServiceUnavailable},
		{http.MethodPost, "127.0.0.1/training", "same-origin", http.StatusOK},
		{http.MethodPost, "127.0.0.1/training", "cross-site", http.StatusForbidden},
	} {
		request, reply := httptest.NewRequestWithContext(t.Context(), c.method, "http://"+c.address, nil), httptest.NewRecorder()
		request.Header.Set("Sec-Fetch-Site", c.fetchSite)
		lobby.ServeHTTP(reply, request)
		if policy := reply.Header().Get("Content-Security-Policy"); reply.Code != c.status || !strings.HasPrefix(policy, "default-src 'self';") {
			t.Errorf("%+v: got %d with the policy %q", c, reply.Code, policy)
		}
	}
}
