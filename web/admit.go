package web

import (
	"context"
	"crypto/subtle"
	"net/http"
	"slices"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/settings"
)

var (
	errSignInFirst = calls.Refusal{Cause: calls.NotSignedIn, Message: "Sign in first."}
	errWrongRole   = calls.Refusal{Cause: calls.WrongRole, Message: "Your role does not allow that."}
	errOutOfScope  = calls.Refusal{Cause: calls.WrongRole, Message: "This key does not allow that."}
)

type actorKey struct{}

// actorOf is who made a request that has been admitted.
func actorOf(r *http.Request) calls.Actor {
	actor, _ := r.Context().Value(actorKey{}).(calls.Actor)
	return actor
}

func tokenOf(r *http.Request) string {
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return token
	}
	if cookie, err := r.Cookie(sessionCookie); err == nil {
		return cookie.Value
	}
	return ""
}

// person says whose sign-in this is, if it is still good.
func (s *server) person(token string) (calls.Actor, bool) {
	actor, found := s.Sessions.Actor(token)
	return actor, found && s.Board.Floor().Admits(actor)
}

// holder is person for a socket that is already open, which an API key may hold too.
func (s *server) holder(token string) (calls.Actor, bool) {
	if actor, good := s.person(token); good {
		return actor, true
	}
	actor, _, found := s.Sessions.Key(token)
	return actor, found
}

// signedIn admits people, and no key.
func (s *server) signedIn(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		actor, good := s.person(tokenOf(r))
		if good {
			s.admit(w, r, actor, next)
			return
		}
		switch _, _, isKey := s.Sessions.Key(tokenOf(r)); {
		case !isAPI(r) && r.Header.Get("Upgrade") == "" && r.URL.Path != "/metrics": // a machine would take the sign-in page for success
			http.Redirect(w, r, "/sign-in", http.StatusSeeOther)
		case isKey:
			s.fail(w, r, errOutOfScope)
		default:
			s.fail(w, r, errSignInFirst)
		}
	})
}

func (s *server) admit(w http.ResponseWriter, r *http.Request, actor calls.Actor, next http.Handler) {
	s.Sessions.Recognize(addressIn(r.RemoteAddr))
	r = r.WithContext(context.WithValue(r.Context(), actorKey{}, actor))
	done, err := s.limits.begin(actor)
	if err == nil {
		defer done()
	}
	if err == nil && r.Method != http.MethodGet {
		err = s.limits.allowChange(actor)
	}
	if err != nil {
		s.fail(w, r, err)
		return
	}
	next.ServeHTTP(w, r)
}

func (s *server) only(roles ...calls.Role) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if !slices.Contains(roles, actorOf(r).Role) {
				s.fail(w, r, errWrongRole)
				return
			}
			next.ServeHTTP(w, r)
		})
	}
}

// keyOr admits an API key that has the scope, or a person with one of the roles.
func (s *server) keyOr(scope settings.Scope, roles ...calls.Role) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		people := s.signedIn(s.only(roles...)(next))
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if actor, scopes, _ := s.Sessions.Key(tokenOf(r)); slices.Contains(scopes, scope) {
				s.admit(w, r, actor, next)
			} else {
				people.ServeHTTP(w, r)
			}
		})
	}
}

// machineOrSupervisor admits a token from the configuration file, a key with the scope, a supervisor or an admin.
func (s *server) machineOrSupervisor(token string, scope settings.Scope) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		others := s.keyOr(scope, calls.Supervisor, calls.Admin)(next)
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if token != "" && subtle.ConstantTimeCompare([]byte(tokenOf(r)), []byte(token)) == 1 {
				s.admit(w, r, calls.Actor{}, next)
			} else {
				others.ServeHTTP(w, r)
			}
		})
	}
}
