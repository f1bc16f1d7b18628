package admin

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/web/admin/views"
	"github.com/answerpoint/answerpoint/web/site"
)

const usersPath = "/admin/users"

func (s *Server) userRoutes(r chi.Router) {
	r.Get(usersPath, func(w http.ResponseWriter, r *http.Request) { s.showUsers(w, r, views.Account{}, nil) })
	r.Post(usersPath, s.Form(s.addUser))
	r.Get(usersPath+"/{name}", func(w http.ResponseWriter, r *http.Request) { s.showUser(w, r, nil, nil) })
	r.Post(usersPath+"/{name}", s.Form(s.changeUser))
}

func (s *Server) showUsers(w http.ResponseWriter, r *http.Request, typed views.Account, refusal error) {
	users, err := s.Store.Users(r.Context())
	if err != nil {
		s.Fail(w, r, err)
		return
	}
	accounts := make([]views.Account, len(users))
	for index, user := range users {
		accounts[index] = shownAccount(user)
	}
	s.show(w, r, "Users", refusal, views.Users(accounts, s.Board.Floor(), accountForm(typed, "")))
}

func shownAccount(user store.User) views.Account {
	return views.Account{Name: user.Name, Role: user.Role, Disabled: user.Disabled}
}

func accountForm(typed views.Account, revision string) views.AccountForm {
	return views.AccountForm{Account: typed, Revision: revision, Roles: auth.Roles(), MinPassword: auth.MinPassword}
}

func (s *Server) addUser(w http.ResponseWriter, r *http.Request) {
	typed := views.Account{Name: strings.TrimSpace(r.PostFormValue("name")), Role: calls.Role(r.PostFormValue("role"))}
	password, err := confirmedPassword(r)
	if err == nil {
		err = auth.AddUser(r.Context(), s.Store, typed.Name, typed.Role, password)
	}
	if err != nil {
		s.showUsers(w, r, typed, err)
		return
	}
	s.done(w, r, fmt.Sprintf("Added the user %s as %s", typed.Name, typed.Role), usersPath, "saved")
}

func confirmedPassword(r *http.Request) (string, error) {
	if r.PostFormValue("password") != r.PostFormValue("again") {
		return "", site.BadInput("The two passwords differ.")
	}
	return r.PostFormValue("password"), nil
}

// accountOf finds the account that the path names. The router leaves an escaped @ as it is.
func (s *Server) accountOf(r *http.Request) (store.User, error) {
	name, _ := url.PathUnescape(chi.URLParam(r, "name"))
	return s.Store.User(r.Context(), name)
}

// showUser shows an account's form, as it was typed if it has been refused.
func (s *Server) showUser(w http.ResponseWriter, r *http.Request, typed *auth.UserChange, refusal error) {
	user, err := s.accountOf(r)
	if err != nil {
		s.Fail(w, r, err)
		return
	}
	if typed == nil {
		typed = &auth.UserChange{Role: user.Role, Disabled: user.Disabled}
	}
	if refusal == nil || wasOvertaken(refusal) {
		typed.Revision = auth.Revision(user)
	}
	form := accountForm(views.Account{Role: typed.Role, Disabled: typed.Disabled}, typed.Revision)
	s.show(w, r, "User "+user.Name, refusal, views.User(shownAccount(user), s.Board.Floor(), form))
}

func (s *Server) changeUser(w http.ResponseWriter, r *http.Request) {
	user, err := s.accountOf(r)
	typed := auth.UserChange{
		Name: user.Name, Revision: r.PostFormValue("revision"), Role: calls.Role(r.PostFormValue("role")), Disabled: r.PostForm.Has("disabled"),
	}
	var what string
	if err == nil {
		typed.Password, err = confirmedPassword(r)
	}
	if err == nil {
		what, err = auth.ChangeUser(r.Context(), s.Store, typed)
	}
	if err != nil {
		s.showUser(w, r, &typed, err)
		return
	}
	if what == "" {
		http.Redirect(w, r, usersPath, http.StatusSeeOther)
		return
	}
	if err := s.Sessions.Revoke(user.Name); err != nil {
		s.Fail(w, r, err)
		return
	}
	s.done(w, r, fmt.Sprintf("Changed the user %s: %s", user.Name, what), usersPath, "saved")
}
