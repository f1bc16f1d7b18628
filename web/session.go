package web

import (
	"errors"
	"net/http"
	"strconv"
	"strings"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/web/views"
)

const sessionCookie = "answerpoint"

type credentials struct {
	Username string         `json:"username"`
	Password string         `json:"password"`
	Position calls.Position `json:"position"`
	Code     string         `json:"code"`
}

func (s *server) verify(r *http.Request, given credentials) (auth.Proof, error) {
	proof, err := s.Sessions.Verify(r.Context(), addressIn(r.RemoteAddr), strings.TrimSpace(given.Username), given.Password)
	proof.Position = given.Position
	return proof, err
}

func (s *server) signIn(r *http.Request, proof auth.Proof, code string) (token string, err error) {
	if token, err = s.Sessions.Start(proof, code); err != nil {
		return "", err
	}
	s.Sessions.Recognize(addressIn(r.RemoteAddr))
	if proof.Position == 0 {
		s.Audit(proof.Actor, "Signed in with no position")
	}
	return token, nil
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
	s.showSignIn(w, r, views.SignInForm{}, nil)
}

func (s *server) showSignIn(w http.ResponseWriter, r *http.Request, form views.SignInForm, refusal error) {
	form.Floor, form.Hint = s.Board.Floor(), s.options.SignInHint
	page, status := s.formPage(r, "Sign in", refusal)
	render(w, r, status, views.SignIn(page, form))
}

func (s *server) askForCode(w http.ResponseWriter, r *http.Request, ticket string, refusal error) {
	page, status := s.formPage(r, "Sign in", refusal)
	render(w, r, status, views.SignInCode(page, ticket))
}

func (s *server) signInForm(w http.ResponseWriter, r *http.Request) {
	if err := readForm(w, r); err != nil {
		s.fail(w, r, err)
		return
	}
	position, _ := strconv.Atoi(r.PostFormValue("position"))
	given := credentials{Username: r.PostFormValue("username"), Password: r.PostFormValue("password"), Position: calls.Position(position)}
	proof, err := s.verify(r, given)
	if err == nil {
		err = s.signInBrowser(w, r, proof, "")
	}
	if errors.Is(err, auth.ErrCodeNeeded) {
		s.askForCode(w, r, s.Sessions.Park(proof), nil)
	} else if err != nil {
		s.showSignIn(w, r, views.SignInForm{Username: given.Username, Position: given.Position}, err)
	}
}

func (s *server) signInCodeForm(w http.ResponseWriter, r *http.Request) {
	if err := readForm(w, r); err != nil {
		s.fail(w, r, err)
		return
	}
	ticket := r.PostFormValue("ticket")
	proof, found := s.Sessions.Parked(ticket)
	if !found {
		s.showSignIn(w, r, views.SignInForm{}, badInput("That sign-in has lapsed. Start again."))
	} else if err := s.signInBrowser(w, r, proof, r.PostFormValue("code")); err != nil {
		s.askForCode(w, r, ticket, err)
	}
}

// signInBrowser answers the request, unless it gives an error.
func (s *server) signInBrowser(w http.ResponseWriter, r *http.Request, proof auth.Proof, code string) error {
	token, err := s.signIn(r, proof, code)
	if err == nil {
		setSessionCookie(w, r, token, 0)
		http.Redirect(w, r, "/#sound-check", http.StatusSeeOther)
	}
	return err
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
