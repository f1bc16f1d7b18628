package site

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

// ActorOf is who made a request that has been admitted.
func ActorOf(r *http.Request) calls.Actor {
	actor, _ := r.Context().Value(actorKey{}).(calls.Actor)
	return actor
}

// TokenOf is the sign-in or the key that a request shows.
func TokenOf(r *http.Request) string {
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return token
	}
	if cookie, err := r.Cookie(sessionCookie); err == nil {
		return cookie.Value
	}
	return ""
}

// Person says whose sign-in this is, if it is still good.
func (s *Site) Person(token string) (calls.Actor, bool) {
	actor, found := s.Sessions.Actor(token)
	return actor, found && s.Board.Floor().Admits(actor)
}

// Holder is Person for a socket that is already open, which an API key may hold too.
func (s *Site) Holder(token string) (calls.Actor, bool) {
	if actor, good := s.Person(token); good {
		return actor, true
	}
	actor, _, found := s.Sessions.Key(token)
	return actor, found
}

// SignedIn admits people, and no key.
func (s *Site) SignedIn(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		actor, good := s.Person(TokenOf(r))
		if good {
			s.admit(w, r, actor, next)
			return
		}
		switch _, _, isKey := s.Sessions.Key(TokenOf(r)); {
		case !isAPI(r) && r.Header.Get("Upgrade") == "" && r.URL.Path != "/metrics": // a machine would take the sign-in page for success
			http.Redirect(w, r, "/sign-in", http.StatusSeeOther)
		case isKey:
			s.Fail(w, r, errOutOfScope)
		default:
			s.Fail(w, r, errSignInFirst)
		}
	})
}

func (s *Site) admit(w http.ResponseWriter, r *http.Request, actor calls.Actor, next http.Handler) {
	s.Sessions.Recognize(AddressIn(r.RemoteAddr))
	r = r.WithContext(context.WithValue(r.Context(), actorKey{}, actor))
	done, err := s.limits.begin(actor)
	if err == nil {
		defer done()
	}
	if err == nil && r.Method != http.MethodGet {
		err = s.AllowChange(actor)
	}
	if err != nil {
		s.Fail(w, r, err)
		return
	}
	next.ServeHTTP(w, r)
}

// Only admits those of the people who have one of the roles.
func (s *Site) Only(roles ...calls.Role) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if !slices.Contains(roles, ActorOf(r).Role) {
				s.Fail(w, r, errWrongRole)
				return
			}
			next.ServeHTTP(w, r)
		})
	}
}

// KeyOr admits an API key that has the scope, or a person with one of the roles.
func (s *Site) KeyOr(scope settings.Scope, roles ...calls.Role) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		people := s.SignedIn(s.Only(roles...)(next))
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if actor, scopes, _ := s.Sessions.Key(TokenOf(r)); slices.Contains(scopes, scope) {
				s.admit(w, r, actor, next)
			} else {
				people.ServeHTTP(w, r)
			}
		})
	}
}

// MachineOrSupervisor admits a token from the configuration file, a key with the scope, a supervisor or an admin.
func (s *Site) MachineOrSupervisor(token string, scope settings.Scope) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		others := s.KeyOr(scope, calls.Supervisor, calls.Admin)(next)
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if token != "" && subtle.ConstantTimeCompare([]byte(TokenOf(r)), []byte(token)) == 1 {
				s.admit(w, r, calls.Actor{}, next)
			} else {
				others.ServeHTTP(w, r)
			}
		})
	}
}
