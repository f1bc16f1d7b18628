package web

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/e2e/rig"
	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/center"
	"github.com/answerpoint/answerpoint/internal/center/switchboard"
	"github.com/answerpoint/answerpoint/internal/config"
	"github.com/answerpoint/answerpoint/internal/settings"
)

// guardedSite is a real center behind the real listener, with one user and one position for each role.
type guardedSite struct {
	*center.Center
	t      *testing.T
	router chi.Router
	url    string
	tokens map[string]string // by role or scope
}

func startGuardedSite(t *testing.T, options Options) *guardedSite {
	t.Helper()
	cfg, err := config.Parse(strings.NewReader(fmt.Sprintf(`data_dir = %q
sip = {listen = "127.0.0.1:%d"}
media = {webrtc_port = %d}
trunk_group = [{name = "911", peers = ["127.0.0.1"], kind = "sip", trunks = "1-4"}]
position = [{number = 1}, {number = 2}, {number = 3}]
`, t.TempDir(), rig.FreePort(t), rig.FreePort(t))))
	rig.Must(t, err)
	s := &guardedSite{t: t, tokens: map[string]string{}}
	s.Center, err = center.Start(t.Context(), cfg)
	rig.Must(t, err)
	listener, url, err := Listen("127.0.0.1:0", nil)
	rig.Must(t, err)
	s.router, s.url = New(s.Center, options), url
	served := make(chan error)
	go func() { served <- Serve(t.Context(), listener, s.router) }()
	t.Cleanup(func() {
		rig.Must(t, <-served)
		rig.Must(t, s.Close())
	})
	for _, role := range auth.Roles() {
		rig.Must(t, auth.AddUser(context.Background(), s.Store, string(role), role, rig.Password))
	}
	for _, scope := range auth.Scopes() {
		_, s.tokens[string(scope)], err = s.Sessions.AddKey(t.Context(), "admin", string(scope), []settings.Scope{scope})
		rig.Must(t, err)
	}
	return s
}

// token is that of a role, signed in afresh if need be, or of a scope. Anyone else has a made-up one.
func (s *guardedSite) token(who string) string {
	s.t.Helper()
	for index, role := range auth.Roles() {
		if _, good := s.Sessions.Actor(s.tokens[who]); string(role) == who && !good {
			var session struct{ Token string }
			reply := s.send("", "POST /api/v1/session", fmt.Sprintf(`{"username": %q, "password": %q, "position": %d}`, who, rig.Password, index+1))
			rig.Must(s.t, json.Unmarshal([]byte(reply.body), &session))
			s.tokens[who] = session.Token
		}
	}
	if token, has := s.tokens[who]; has || who == "" {
		return token
	}
	return "MADEUP"
}

type siteReply struct {
	status int
	header http.Header
	body   string
}

// send makes a request such as "GET /history". headers are names and values in turn.
func (s *guardedSite) send(who, route, body string, headers ...string) siteReply {
	s.t.Helper()
	method, path, _ := strings.Cut(route, " ")
	request, err := http.NewRequest(method, s.url+path, strings.NewReader(body))
	rig.Must(s.t, err)
	request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	if who != "" {
		request.Header.Set("Authorization", "Bearer "+s.token(who))
	}
	for index := 0; index < len(headers); index += 2 {
		request.Header.Set(headers[index], headers[index+1])
	}
	request.Host = request.Header.Get("Host")
	reply, err := http.DefaultTransport.RoundTrip(request)
	rig.Must(s.t, err)
	defer reply.Body.Close()
	data, err := io.ReadAll(reply.Body)
	rig.Must(s.t, err)
	return siteReply{reply.StatusCode, reply.Header, string(data)}
}

func (s *guardedSite) expect(status int, who, route, body string, headers ...string) siteReply {
	s.t.Helper()
	reply := s.send(who, route, body, headers...)
	if reply.status != status {
		s.t.Fatalf("%s as %q with %.80q: got %d, want %d: %.900s", route, who, headers, reply.status, status, reply.body)
	}
	return reply
}

// routes lists what is served, such as "GET /calls/{id}".
func (s *guardedSite) routes() (routes []string) {
	rig.Must(s.t, chi.Walk(s.router, func(method, path string, _ http.Handler, _ ...func(http.Handler) http.Handler) error {
		routes = append(routes, method+" "+path)
		return nil
	}))
	return routes
}

// abandonedCall makes a call that nobody has handled, and that no action can make theirs.
func (s *guardedSite) abandonedCall() string {
	id := switchboard.NewCallID()
	rig.Must(s.t, s.Board.Do(calls.Arrive{Call: id, Group: "911", ANI: calls.FailedANI()}))
	rig.Must(s.t, s.Board.Do(calls.PartyProgress{Call: id, Party: calls.Caller, State: calls.PartyEnded}))
	return string(id)
}
