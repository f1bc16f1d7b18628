package web

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/web/views"
)

const sessionCookie = "answerpoint"

var errSignInFirst = calls.Refusal{Cause: calls.NotSignedIn, Message: "Sign in first."}

type actorKey struct{}

// actorOf is who made a request that has passed signedIn.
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

// holder says whose token this is, if it is still good.
func (s *server) holder(token string) (calls.Actor, bool) {
	actor, found := s.Sessions.Actor(token)
	return actor, found && s.Board.Floor().Admits(actor)
}

func (s *server) signedIn(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		actor, good := s.holder(tokenOf(r))
		switch {
		case good:
			next.ServeHTTP(w, r.WithContext(context.WithValue(r.Context(), actorKey{}, actor)))
		case isAPI(r) || r.Header.Get("Upgrade") != "":
			s.fail(w, r, errSignInFirst)
		default:
			http.Redirect(w, r, "/sign-in", http.StatusSeeOther)
		}
	})
}

func (s *server) only(roles ...calls.Role) func(http.Handler) http.Handler {
	return func(next http.Handler) http.Handler {
		return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if !slices.Contains(roles, actorOf(r).Role) {
				s.fail(w, r, calls.Refusal{Cause: calls.WrongRole, Message: "Your role does not allow that."})
				return
			}
			next.ServeHTTP(w, r)
		})
	}
}

type credentials struct {
	Username string         `json:"username"`
	Password string         `json:"password"`
	Position calls.Position `json:"position"`
}

func (s *server) signIn(ctx context.Context, given credentials) (token string, err error) {
	actor, err := s.Sessions.Verify(ctx, strings.TrimSpace(given.Username), given.Password)
	if err != nil {
		return "", err
	}
	actor.Position = given.Position
	switch {
	case actor.Position != 0:
		err = s.Board.Do(calls.SignIn{Actor: actor})
	case actor.Role == calls.CallTaker:
		err = badInput("Choose your position.")
	default:
		s.Audit(actor, "Signed in with no position")
	}
	if err != nil {
		return "", err
	}
	return s.Sessions.Start(actor), nil
}

func (s *server) signOut(r *http.Request) error {
	actor := actorOf(r)
	if actor.Position == 0 {
		s.Sessions.End(tokenOf(r))
		return nil
	}
	if err := s.Board.Do(calls.Act{By: actor, Action: calls.SignOut{}}); err != nil && !errors.Is(err, calls.ErrNotSignedIn) {
		return err
	}
	s.Sessions.EndWhere(func(other calls.Actor) bool { return other == actor })
	return nil
}

func (s *server) signInPage(w http.ResponseWriter, r *http.Request) {
	s.showSignIn(w, r, http.StatusOK, views.SignInForm{})
}

func (s *server) showSignIn(w http.ResponseWriter, r *http.Request, status int, form views.SignInForm) {
	form.Floor, form.Hint = s.Board.Floor(), s.options.SignInHint
	render(w, r, status, views.SignIn(s.page(r, "Sign in"), form))
}

func (s *server) signInForm(w http.ResponseWriter, r *http.Request) {
	if err := readForm(w, r); err != nil {
		s.fail(w, r, err)
		return
	}
	position, _ := strconv.Atoi(r.PostFormValue("position"))
	given := credentials{r.PostFormValue("username"), r.PostFormValue("password"), calls.Position(position)}
	token, err := s.signIn(r.Context(), given)
	if err != nil {
		status, message := explain(err)
		s.showSignIn(w, r, status, views.SignInForm{Username: given.Username, Position: given.Position, Problem: message})
		return
	}
	setSessionCookie(w, r, token, 0)
	http.Redirect(w, r, "/#sound-check", http.StatusSeeOther)
}

func (s *server) signOutForm(w http.ResponseWriter, r *http.Request) {
	if err := s.signOut(r); err != nil {
		s.fail(w, r, err)
		return
	}
	setSessionCookie(w, r, "", -1)
	http.Redirect(w, r, "/sign-in", http.StatusSeeOther)
}

func setSessionCookie(w http.ResponseWriter, r *http.Request, token string, maxAge int) {
	http.SetCookie(w, &http.Cookie{
		Name: sessionCookie, Value: token, Path: "/", MaxAge: maxAge,
		HttpOnly: true, Secure: r.TLS != nil, SameSite: http.SameSiteStrictMode,
	})
}
