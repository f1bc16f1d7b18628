package web

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"github.com/go-chi/chi/v5"

	"github.com/answerpoint/answerpoint/internal/auth"
	"github.com/answerpoint/answerpoint/internal/calls"
	"github.com/answerpoint/answerpoint/internal/store"
	"github.com/answerpoint/answerpoint/web/views"
)

const usersPath = "/admin/users"

func (a adminPages) userRoutes(r chi.Router) {
	r.Get(usersPath, func(w http.ResponseWriter, r *http.Request) { a.showUsers(w, r, store.User{}, nil) })
	r.Post(usersPath, a.form(a.addUser))
	r.Get(usersPath+"/{name}", func(w http.ResponseWriter, r *http.Request) { a.showUser(w, r, nil, nil) })
	r.Post(usersPath+"/{name}", a.form(a.changeUser))
}

func (a adminPages) showUsers(w http.ResponseWriter, r *http.Request, typed store.User, refusal error) {
	users, err := a.Store.Users(r.Context())
	if err != nil {
		a.fail(w, r, err)
		return
	}
	a.show(w, r, "Users", refusal, views.AdminUsers(users, a.Board.Floor(), typed))
}

func (a adminPages) addUser(w http.ResponseWriter, r *http.Request) {
	typed := store.User{Name: strings.TrimSpace(r.PostFormValue("name")), Role: calls.Role(r.PostFormValue("role"))}
	password, err := confirmedPassword(r)
	if err == nil {
		err = auth.AddUser(r.Context(), a.Store, typed.Name, typed.Role, password)
	}
	if err != nil {
		a.showUsers(w, r, typed, err)
		return
	}
	a.done(w, r, fmt.Sprintf("Added the user %s as %s", typed.Name, typed.Role), usersPath, "saved")
}

func confirmedPassword(r *http.Request) (string, error) {
	if r.PostFormValue("password") != r.PostFormValue("again") {
		return "", badInput("The two passwords differ.")
	}
	return r.PostFormValue("password"), nil
}

// accountOf finds the account that the path names. The router leaves an escaped @ as it is.
func (a adminPages) accountOf(r *http.Request) (store.User, error) {
	name, _ := url.PathUnescape(chi.URLParam(r, "name"))
	return a.Store.User(r.Context(), name)
}

// showUser shows an account's form, as it was typed if it has been refused.
func (a adminPages) showUser(w http.ResponseWriter, r *http.Request, typed *auth.UserChange, refusal error) {
	user, err := a.accountOf(r)
	if err != nil {
		a.fail(w, r, err)
		return
	}
	if typed == nil {
		typed = &auth.UserChange{Role: user.Role, Disabled: user.Disabled}
	}
	if refusal == nil || wasOvertaken(refusal) {
		typed.Revision = auth.Revision(user)
	}
	a.show(w, r, "User "+user.Name, refusal, views.AdminUser(user, a.Board.Floor(), *typed))
}

func (a adminPages) changeUser(w http.ResponseWriter, r *http.Request) {
	user, err := a.accountOf(r)
	typed := auth.UserChange{
		Name: user.Name, Revision: r.PostFormValue("revision"), Role: calls.Role(r.PostFormValue("role")), Disabled: r.PostForm.Has("disabled"),
	}
	var what string
	if err == nil {
		typed.Password, err = confirmedPassword(r)
	}
	if err == nil {
		what, err = auth.ChangeUser(r.Context(), a.Store, typed)
	}
	if err != nil {
		a.showUser(w, r, &typed, err)
		return
	}
	if what == "" {
		http.Redirect(w, r, usersPath, http.StatusSeeOther)
		return
	}
	if err := a.Sessions.Revoke(user.Name); err != nil {
		a.fail(w, r, err)
		return
	}
	a.done(w, r, fmt.Sprintf("Changed the user %s: %s", user.Name, what), usersPath, "saved")
}
